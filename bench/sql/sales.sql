-- An array of sales to insert, and the loop that execute_batch competes with.
CREATE SCHEMA sales;
SET search_path = sales;

CREATE TABLE sale (id int PRIMARY KEY, track_id int, buyer text, price numeric(10, 2));

CREATE TABLE input (sales jsonb);
ALTER TABLE input ALTER sales SET STORAGE EXTERNAL;
INSERT INTO input
SELECT jsonb_agg(jsonb_build_object(
    'id', n, 'track', n % 7919, 'buyer', 'Buyer ' || n, 'price', 0.49 + n % 3 * 0.5))
FROM generate_series(1, ${sales}) n;

CREATE FUNCTION sell_in_a_loop(sales jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    s jsonb;
BEGIN
    FOR s IN SELECT jsonb_array_elements(sales) LOOP
        INSERT INTO sale (id, track_id, buyer, price)
        VALUES ((s->'id')::int, (s->'track')::int, s->>'buyer', (s->'price')::numeric);
    END LOOP;
END
$$;
