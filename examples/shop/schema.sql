CREATE EXTENSION pgbatis;

CREATE TABLE product (
    id    serial PRIMARY KEY,
    name  text NOT NULL,
    cents int NOT NULL
);

CREATE TABLE purchase (
    id       serial PRIMARY KEY,
    customer text NOT NULL,
    note     text
);

CREATE TABLE line (
    purchase_id int REFERENCES purchase,
    product_id  int REFERENCES product,
    quantity    int NOT NULL CHECK (quantity > 0),
    PRIMARY KEY (purchase_id, product_id)
);

INSERT INTO product (name, cents) VALUES ('Anise', 250), ('Cumin', 300), ('Saffron', 1200);
INSERT INTO purchase (customer, note) VALUES ('Ines', 'Ring twice'), ('Omar', NULL), ('Ines', NULL);
INSERT INTO line VALUES (1, 1, 2), (1, 2, 1), (2, 3, 1), (3, 2, 4);
