-- Our tables are ordinary ones: what their owner adds to them works, or is refused clearly.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
\set VERBOSITY terse
CREATE ROLE regress_loader;
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA pgbatis TO regress_loader;
CREATE FUNCTION load(namespace text, n int) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pgbatis.load_mapper(format(
    '<mapper namespace="%s"><select id="q" resultType="int">SELECT %s</select></mapper>', namespace, n));
  RETURN pgbatis.select_one(namespace || '.q');
END $$;

-- Indexes of each kind are kept up.
CREATE INDEX words ON pgbatis.mappers USING gin (to_tsvector('simple', source));
CREATE INDEX ON pgbatis.mappers USING hash (namespace);
CREATE INDEX ON pgbatis.mappers USING brin (name);
CREATE INDEX ON pgbatis.mappers (namespace) WHERE raw_substitution;
CREATE UNIQUE INDEX ON pgbatis.mappers (lower(name));
CREATE INDEX ON pgbatis.config (md5(source));
CREATE INDEX ON pgbatis.registrations (upper(name));
SET ROLE regress_loader;
SELECT load('a', 1), load('b', 2), load('a', 33);
SELECT load('A', 1);
SELECT pgbatis.load_config('<configuration/>'), pgbatis.register_type_handler('H');
RESET ROLE;
SET enable_seqscan = off;
SELECT name FROM pgbatis.mappers WHERE to_tsvector('simple', source) @@ '33';
RESET enable_seqscan;

-- Constraints hold: CHECK, a deferred exclusion, and a foreign key, which a reload does not trip.
ALTER TABLE pgbatis.mappers ADD CONSTRAINT no_raw CHECK (NOT raw_substitution),
  ADD CONSTRAINT one_file EXCLUDE USING hash (namespace WITH =) DEFERRABLE INITIALLY DEFERRED;
CREATE TABLE approval (name text COLLATE "C" REFERENCES pgbatis.mappers);
INSERT INTO approval VALUES ('a');
SET ROLE regress_loader;
SELECT pgbatis.load_mapper('<mapper namespace="c"/>', raw_substitution => true);
BEGIN;
SELECT pgbatis.load_mapper('<mapper namespace="b"/>', 'second');
COMMIT;
SELECT load('a', 4);
SELECT pgbatis.drop_mapper('a');
RESET ROLE;
DROP TABLE approval;
ALTER TABLE pgbatis.mappers DROP CONSTRAINT one_file;

-- Triggers, rules, defaults and index expressions run as the caller, with no right of the owner's.
CREATE TABLE audit (entry text);
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO audit VALUES (concat_ws(' ', TG_LEVEL, TG_OP, current_user));
  RETURN NULL;
END $$;
CREATE TRIGGER audit AFTER INSERT OR UPDATE OR DELETE ON pgbatis.mappers FOR EACH ROW EXECUTE FUNCTION audit();
CREATE TRIGGER audit_all AFTER INSERT ON pgbatis.mappers EXECUTE FUNCTION audit();
CREATE RULE tell AS ON DELETE TO pgbatis.mappers DO ALSO NOTIFY mappers;
ALTER TABLE pgbatis.mappers ADD loaded_by name DEFAULT current_user, ADD size int GENERATED ALWAYS AS (length(source)) STORED;
CREATE FUNCTION say_who(text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
  IF $1 = 'c' THEN RAISE NOTICE 'indexed by %', current_user; END IF;
  RETURN $1;
END $$;
CREATE INDEX who ON pgbatis.mappers (say_who(name));
SET ROLE regress_loader;
SELECT load('d', 1);
RESET ROLE;
GRANT INSERT ON audit TO regress_loader;
SET ROLE regress_loader;
SELECT load('c', 1), load('a', 5), pgbatis.drop_mapper('b');
RESET ROLE;
TABLE audit;
SELECT loaded_by, size FROM pgbatis.mappers WHERE name = 'c';
DROP FUNCTION audit, say_who CASCADE;

-- A change that a trigger skips is an error, unless it would have changed nothing.
CREATE TRIGGER same BEFORE UPDATE ON pgbatis.config FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
SELECT pgbatis.load_config('<configuration/>');
CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TRIGGER skip BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.mappers FOR EACH ROW EXECUTE FUNCTION skip();
SELECT load('e', 1);
SELECT load('a', 6);
SELECT pgbatis.drop_mapper('a');
DROP FUNCTION skip CASCADE;

-- Row security hides no mapper, and the rows of a child table are not ours.
ALTER TABLE pgbatis.mappers ENABLE ROW LEVEL SECURITY;
CREATE TABLE history () INHERITS (pgbatis.mappers);
INSERT INTO history VALUES ('a', 'a', false, '{}', 'old');
SET ROLE regress_loader;
SELECT load('a', 7), pgbatis.drop_mapper('a');
RESET ROLE;
SELECT source FROM history;
DROP TABLE history;

-- Our indexes may go, and other things take their names.
ALTER TABLE pgbatis.mappers DROP CONSTRAINT mappers_pkey;
DROP INDEX pgbatis.mappers_namespace_idx;
CREATE INDEX mappers_namespace_idx ON pgbatis.mappers USING gin (statement_ids);
CREATE TABLE pgbatis.mappers_pkey ();
CREATE INDEX ON pgbatis.mappers (namespace DESC);
SELECT load('a', 8), load('c', 9), load('a', 10);
INSERT INTO pgbatis.config TABLE pgbatis.config;
SELECT pgbatis.load_config('<configuration></configuration>');
TABLE pgbatis.config;

-- A column may move, but not go or change its type.
ALTER TABLE pgbatis.mappers DROP statement_ids;
SELECT load('a', 11);
ALTER TABLE pgbatis.mappers ADD statement_ids int;
SELECT load('a', 11);
ALTER TABLE pgbatis.mappers DROP statement_ids, ADD statement_ids text[];
SELECT pgbatis.select_one('q');
SELECT load('a', 11);

-- Nulls, and a registration that does not fit its function.
ALTER TABLE pgbatis.mappers ALTER source DROP NOT NULL, ALTER namespace DROP NOT NULL;
UPDATE pgbatis.mappers SET source = NULL WHERE name = 'c';
INSERT INTO pgbatis.mappers (name, raw_substitution) VALUES ('nowhere', false);
SELECT pgbatis.select_one('c.q');
SELECT pgbatis.select_one('a.q');
SELECT pgbatis.drop_mapper('c'), pgbatis.drop_mapper('nowhere');
INSERT INTO pgbatis.registrations VALUES ('@U@f', 'static', 0, 'pg_catalog.repeat(text,integer)');
SELECT pgbatis.load_mapper('<mapper namespace="s"><select id="q">SELECT ${@U@f()}</select></mapper>');
SELECT pgbatis.select_one('s.q');
ALTER TABLE pgbatis.option_values RENAME TO lost;
SELECT load('a', 12);

DROP OWNED BY regress_loader;
DROP ROLE regress_loader;
