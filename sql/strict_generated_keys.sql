-- strictParameters allows a keyProperty in each object that can get the key.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE lamp (id serial, name text);
SELECT pgbatis.set_option('strictParameters', 'true');
CREATE FUNCTION add(key_property text, rows text, parameter jsonb) RETURNS jsonb LANGUAGE sql AS $$
  SELECT pgbatis.load_mapper(format('<mapper namespace="k"><insert id="s" useGeneratedKeys="true"
    keyProperty="%s">INSERT INTO lamp (name) VALUES %s</insert></mapper>', key_property, rows));
  SELECT to_jsonb(result) FROM pgbatis.execute('k.s', parameter) result
$$;
\set loop '<foreach collection="list" item="l" separator=",">(#{l.name})</foreach>'
SELECT add('id', :'loop', '[{"id": null, "name": "a"}]');
SELECT add('list.id', :'loop', '[{"id": null, "name": "a"}]');
SELECT add('id', :'loop', '{"list": [{"id": null, "name": "a"}]}');
SELECT add('list.id', :'loop', '{"list": [{"id": null, "name": "a"}]}');
SELECT add('id', '(#{lamp.name})', '{"lamp": {"id": null, "name": "a"}}');

-- Other keys are refused, and so is that one in an object that cannot get it.
SELECT add('id', :'loop', '[{"di": null, "name": "a"}]');
SELECT add('id', '(#{name} || #{maker.name})', '{"name": "a", "maker": {"id": 1, "name": "b"}}');
