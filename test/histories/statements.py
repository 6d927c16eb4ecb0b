"""The statements that histories call, and the ways of calling them.

A step writes a call as @WAY(STATEMENT, KEY). That becomes SQL for pgbatis or for reference.sql.
"""
import re
from dataclasses import dataclass
from xml.sax.saxutils import escape

TABLES = ("shop", "item", "note", "stock")
KEYS = (1, 2, 3)


@dataclass(frozen=True)
class Statement:
    name: str
    sql: str  # $1 is the key. The column "k" is the key of the nested selects.
    uses: str = ""  # The tables that it locks itself, and "gate".
    locks_rows: str = ""  # The table in which it writes or locks rows.
    one: str | None = None  # An <association select>.
    many: str | None = None  # A <collection select>.
    tags: str = ""  # single: at most one result. wide: several chunks. Also volatile, lazy, cyclic.

    def reaches(self):
        """This statement and its nested selects at every level."""
        found = [self]
        for statement in found:
            nested = (STATEMENTS[name] for name in (statement.one, statement.many) if name)
            found.extend(s for s in nested if s not in found)
        return found

    def has(self, tag):
        return tag in self.tags.split()

    def is_volatile(self):
        return any(s.has("volatile") for s in self.reaches())

    def tables(self):
        return sorted({table for s in self.reaches() for table in s.uses.split()})


SHOP = "SELECT id, n, id AS k FROM shop WHERE id = $1"
SHOPS = "SELECT id, n, id AS k FROM shop WHERE id <= 3 ORDER BY id"
PAD = "repeat('x', 16000) AS pad"

SELECTS = [
    Statement("items", "SELECT * FROM item WHERE owner = $1 ORDER BY id", "item"),
    Statement("notes", "SELECT * FROM note WHERE owner = $1 ORDER BY id", "note"),
    Statement("offers", "SELECT * FROM offer WHERE owner = $1 ORDER BY id", "item"),
    Statement("stocks", "SELECT id, n FROM stock WHERE owner = $1 ORDER BY id", "stock"),
    Statement("all_stocks", "SELECT id, n FROM stock WHERE id >= $1 ORDER BY id", "stock"),
    Statement("partition", "SELECT id, n FROM stock_2 WHERE id >= $1 ORDER BY id", "stock"),
    Statement("sum", "SELECT $1 AS id, sum(n) AS n FROM item WHERE owner = $1", "item", tags="single"),
    Statement("function_rows", "SELECT * FROM items_of($1) ORDER BY id", "item"),
    Statement("labelled", "SELECT id, label(n) AS n FROM note WHERE owner = $1 ORDER BY id", "note"),
    Statement("converted", "SELECT id, 'items'::total FROM shop WHERE id = $1", "shop item", tags="single"),
    Statement("faulty", "SELECT id, n FROM note WHERE CASE WHEN owner = $1 THEN n / (owner - 3) < 9999 END ORDER BY id",
              "note"),
    # Nested selects.
    Statement("shop", SHOP, "shop", one="sum", many="notes", tags="single"),
    Statement("shop_offers", SHOPS, "shop", many="offers"),
    Statement("shop_stocks", SHOPS, "shop", one="sum", many="stocks"),
    Statement("deep", "SELECT id, n, id AS k FROM stock WHERE id <= $1 ORDER BY id", "stock", one="shop"),
    Statement("lazy_shops", SHOPS, "shop", one="shop", many="stocks", tags="lazy"),
    Statement("gated", "SELECT id, n, stable_gate(id) AS k FROM shop WHERE id = $1", "shop gate", many="items"),
    Statement("stream", f"SELECT g AS id, g % 3 + 1 AS k, {PAD} FROM generate_series($1, 90) g", many="items",
              tags="wide"),
    Statement("ring", "SELECT id, n, owner AS k FROM shop WHERE id = $1", "shop", one="ring", tags="single cyclic"),
    Statement("timed", "SELECT id, owner AS k FROM note WHERE id = $1 AND now() IS NOT NULL", "note", one="ring"),
    Statement("tour", "SELECT 0 AS id, $1 AS k", one="ring", many="timed", tags="single"),
    # Selects that write or lock, and then read.
    Statement("visit", "SELECT $1 AS id, bump('item', $1) AS k", "item", "item", "sum", "items", "single volatile"),
    Statement("visit_all", SHOPS, "shop", one="visit"),
    Statement("queued", "SELECT $1 AS id, volatile_gate($1) AS k", "gate", many="notes", tags="single volatile"),
    Statement("locking", f"{SHOP} FOR UPDATE", "shop", "shop", many="stocks", tags="single volatile"),
    Statement("receipts", "SELECT id, n FROM receipt WHERE id * 10 + owner = $1", "receipt"),
    Statement("billing", f"SELECT g AS id, bill(g, $1) AS k, {PAD} FROM generate_series(1, 70) g", "receipt",
              "receipt", many="receipts", tags="wide volatile"),
]
UPDATES = [Statement(f"bump_{table}", f"UPDATE {table} SET n = n + 1 WHERE owner = $1") for table in TABLES]
STATEMENTS = {statement.name: statement for statement in SELECTS + UPDATES}


@dataclass(frozen=True)
class Way:
    """In the SQL, {0} stands for both arguments, {s} for the statement's name and {k} for the key."""

    mapped: str
    plain: str = "plain.select_list({0})"
    needs: str = ""  # The tags that the statement must have.
    refuses: str = "wide lazy"  # Those that it must not reach.

    def fits(self, statement):
        reached = {tag for s in statement.reaches() for tag in s.tags.split()}
        return all(map(statement.has, self.needs.split())) and reached.isdisjoint(self.refuses.split())


def gather(value, source):
    return f"(SELECT coalesce(jsonb_agg({value}), '[]') FROM {source} r)"


ELEMENTS = "jsonb_array_elements(plain.select_list({0}))"
NO_EFFECTS = "wide lazy volatile"

# Each of these is an expression of type jsonb.
READS = {
    "list": Way("pgbatis.select_list({0})"),
    "json": Way("pgbatis.select_json({0})::jsonb"),
    "one": Way("pgbatis.select_one({0})", "(plain.select_list({0})->0)", needs="single"),
    "map": Way("pgbatis.select_map({0}, 'id')",
               f"(SELECT coalesce(jsonb_object_agg(r->>'id', r), '{{{{}}}}') FROM {ELEMENTS} r)"),
    "count": Way("to_jsonb(pgbatis.select_count({0}))",
                 "to_jsonb(jsonb_array_length(plain.select_list({0}, nest => false)))", refuses="wide volatile"),
    "first": Way("pgbatis.select_list({0}, take => 1)", "plain.select_list({0}, take => 1)", refuses=NO_EFFECTS),
    "page": Way("pgbatis.select_list({0}, skip => 1, take => 2)", "plain.select_list({0}, 1, 2)", refuses=NO_EFFECTS),
    "cursor": Way(gather("r - 'pad'", "pgbatis.select_cursor({0})"), refuses="lazy"),
    "as": Way(gather("r", "pgbatis.select_as(NULL::whole, {0})"),
              gather("jsonb_populate_record(NULL::whole, r)", ELEMENTS), refuses="cyclic"),
    "resolve": Way("""pgbatis.resolve('{{"statement": "h.{s}", "params": {k}, "many": true}}')""", refuses=NO_EFFECTS),
    "expanded": Way("pgbatis.select_list({0}, '{{*}}')", needs="lazy", refuses=""),
    "expand": Way("pgbatis.expand(pgbatis.select_list({0}))", needs="lazy", refuses=""),
    "stable": Way(gather("r", "api.{s}({k})"), "plain.stable_select({0})", refuses=NO_EFFECTS),
    "volatile": Way(gather("r", "api.{s}({k})"), needs="volatile"),
}
WAYS = READS | {
    # A row for each result, for a select list.
    "rows": Way("pgbatis.select_cursor({0}) - 'pad'", ELEMENTS, refuses="lazy"),
    "execute": Way("(pgbatis.execute({0})).row_count", "plain.execute({0})"),
    "batch": Way("(SELECT sum(row_count) FROM pgbatis.execute_batch('h.{s}', '[{k}, {k}]'))",
                 "(plain.execute({0}) + plain.execute({0}))"),
}


def expand(sql, mapped):
    def call(match):
        way, name, key = WAYS[match[1]], match[2], match[3]
        if mapped:
            return way.mapped.format(f"'h.{name}', '{key}'", s=name, k=key)
        return way.plain.format(f"'{name}', {key}")

    return re.sub(r"@(\w+)\((\w+), (\d+)\)", call, sql)


def text_of(statement):
    # Each statement reads its key, so that each generated function has an argument.
    sql = statement.sql if "$1" in statement.sql else statement.sql.replace("WHERE", "WHERE $1 > 0 AND")
    return escape(sql).replace("$1", "#{key,jdbcType=INTEGER}")


def select_element(statement):
    fetch = 'fetchType="lazy"' if statement.has("lazy") else ""
    one = f'<association property="one" column="k" select="{statement.one}" {fetch}/>' if statement.one else ""
    many = f'<collection property="many" column="k" select="{statement.many}" {fetch}/>' if statement.many else ""
    return (f'<resultMap id="{statement.name}" type="Result"><id property="id" column="id"/>{one}{many}</resultMap>\n'
            f'<select id="{statement.name}" resultMap="{statement.name}">{text_of(statement)}</select>')


def load_mapper(cached):
    elements = ["<cache/>"] if cached else []
    elements += map(select_element, SELECTS)
    elements += (f'<update id="{s.name}">{text_of(s)}</update>' for s in UPDATES)
    xml = "\n".join(elements)
    return f'SELECT FROM pgbatis.load_mapper($xml$<mapper namespace="h">{xml}</mapper>$xml$);'


def load_reference():
    rows = (f"('{s.name}', $q${s.sql}$q$, {s.is_volatile()}, nullif('{s.one or ''}', ''), nullif('{s.many or ''}', ''))"
            for s in STATEMENTS.values())
    return f"INSERT INTO plain.statements VALUES {', '.join(rows)};"
