"""The kinds of steps. Each takes the generator and a connection, and adds one step or several."""
from contextlib import contextmanager, suppress

from generator import Call, kind
from history import Unfit
from statements import KEYS, STATEMENTS, WAYS

# The connection that may have temporary tables, and so cannot prepare a transaction.
TEMPORARY = "d"


@contextmanager
def reserved(transaction):
    transaction.reserved = True
    try:
        yield
    finally:
        transaction.reserved = False


# Calls


@kind(25, always=True)
def call(g, c, chosen=None):
    chosen = chosen or g.some_call()
    g.claim(c, *chosen.claims())
    g.run(c, f"SELECT {chosen}")


@kind(12, always=True, disruptive=True)
def call_before_and_after(g, c):
    """Whatever comes between the calls, the later ones must not get the first one's answer by mistake."""
    chosen = g.some_call()
    if g.chance(0.5):
        g.in_transaction(c)
    call(g, c, chosen)
    with suppress(Unfit):
        others = [k for k in g.kinds if k.step not in (call, call_before_and_after)]
        g.any_step(c if g.chance(0.6) else g.pick(g.connections), others)
    for connection in g.random.sample([c, g.pick(g.connections)], 2):
        call(g, connection, chosen)


@kind(2)
def call_for_each_row(g, c):
    """After five runs with other values, the server may switch to a generic plan."""
    chosen = g.some_call()
    if chosen.statement.has("wide"):
        raise Unfit
    g.claim(c, *chosen.claims())
    g.run(c, "SELECT " + ", ".join(f"@{chosen.way}({chosen.statement.name}, {key})" for key in range(9, 0, -1)))


@kind(3)
def call_around_write(g, c):
    """A STABLE function does not see what its calling query writes, and any other call does."""
    chosen = g.some_call()
    g.claim(c, *chosen.claims())
    table, key = g.claim_rows(c, chosen)
    g.run(c, f"SELECT {chosen}, bump('{table}', {key}), {chosen}")


def stream(g):
    candidates = [s for s in g.statements if WAYS["rows"].fits(s) and not s.is_volatile()]
    return Call("rows", g.pick(candidates + [STATEMENTS["stream"]] * 4), g.pick(KEYS))


@kind(1.5)
def loop_that_writes(g, c):
    chosen = stream(g)
    g.claim(c, *chosen.claims())
    table, key = g.claim_rows(c, chosen)
    g.run(c, f"SELECT walk($$SELECT {chosen}$$, $$UPDATE {table} SET n = {g.fresh()} WHERE owner = {key}$$)")


@kind(1, disruptive=True)
def cursor_that_stays_open(g, c):
    chosen, name = stream(g), f"c{g.fresh()}"
    transaction = g.in_transaction(c)
    g.claim(c, *chosen.claims())
    with reserved(transaction):
        g.run(c, f"DECLARE {name} NO SCROLL CURSOR FOR SELECT {chosen}; FETCH {name}")
        g.calls.append(g.new_call(chosen.statement))
        for _ in range(2):
            g.generate(3, disruptive=False)
            with suppress(Unfit):
                write(g, c)
            if g.steps[-1].sql.startswith("ROLLBACK"):
                return
            g.run(c, f"FETCH 40 {name}")
        g.run(c, f"CLOSE {name}")


# Writes


@kind(12, always=True)
def write(g, c, call=None):
    table, key = g.claim_rows(c, call)
    n = g.fresh()
    target = f"stock_{key}" if table == "stock" and g.chance(0.4) else table
    g.run(c, g.pick([
        f"UPDATE {target} SET n = {n} WHERE owner = {key}",
        f"INSERT INTO {target} (id, owner, n) VALUES ({n}, {key}, {n})",
        f"DELETE FROM {target} WHERE owner = {key} AND id > 3",
        f"COPY {target} (id, owner, n) FROM STDIN (FORMAT csv);\\n{n},{key},{n}\\n\\.\\n",
        f"WITH w AS (UPDATE {target} SET n = {n} WHERE owner = {key} RETURNING n) SELECT count(*) FROM w",
        f"MERGE INTO {target} USING (SELECT) s ON owner = {key} WHEN MATCHED THEN UPDATE SET n = {n}",
        f"SELECT bump('{target}', {key})",
        f"SELECT @execute(bump_{table}, {key})",
        f"SELECT @batch(bump_{table}, {key})",
    ]))


@kind(2)
def cursor_that_fails(g, c):
    """The first FETCH writes, and that write stays when the second one fails."""
    transaction = g.in_transaction(c)
    table, key = g.claim_rows(c)
    name = f"c{g.fresh()}"
    g.run(c, f"DECLARE {name} CURSOR FOR SELECT bump('{table}', {key}) / g FROM generate_series(1, 0, -1) g; "
             f"FETCH {name}")
    transaction.savepoints += 1
    g.run(c, f"SAVEPOINT s; FETCH {name}")


# Transactions


@kind(9, always=True)
def begin_or_end(g, c):
    if g.transaction(c):
        g.end(g.transaction(c))
    else:
        g.begin(c)


@kind(4)
def savepoint(g, c):
    transaction = g.in_transaction(c)
    command = g.pick(["SAVEPOINT s", "ROLLBACK TO s", "RELEASE s"]) if transaction.savepoints else "SAVEPOINT s"
    transaction.savepoints += {"SAVEPOINT s": 1, "RELEASE s": -1}.get(command, 0)
    g.run(c, command)


@kind(3)
def prepare_or_finish(g, c):
    prepared = [t for t in g.transactions if not t.connection]
    transaction = g.transaction(c)
    if transaction and c != TEMPORARY and len(prepared) < 3:
        transaction.connection, transaction.gid = None, f"t{g.fresh()}"
        g.run(c, f"PREPARE TRANSACTION '{transaction.gid}'")
    else:
        g.end(g.pick(prepared))


# Settings and rights


@kind(2)
def setting(g, c):
    g.run(c, g.pick([
        "SET pgbatis.batch_nested_selects = off", "SET pgbatis.batch_nested_selects = on",
        "SET search_path = other, app", "SET search_path = app",
        "SET plan_cache_mode = force_generic_plan", "RESET plan_cache_mode", "DISCARD PLANS",
    ]))


@kind(5, disruptive=True)
def role_or_grant(g, c):
    if g.chance(0.6):
        g.with_role.add(c)
        g.run(c, g.pick(["SET ROLE histories_clerk", "SET ROLE histories_clerk", "RESET ROLE"]))
        return
    table, _ = g.some_rows()
    on = g.pick([f"SELECT ON app.{table}"] * 2 + ["histories_staff"])
    whom = "histories_staff" if "ON" in on else "histories_clerk"
    # To revoke a membership that is not there would put a warning in the server's log.
    revoke = f"; REVOKE {on} FROM {whom}" * (not g.chance(0.6))
    g.administer(c, f"GRANT {on} TO {whom}{revoke}", [table], ["rights", f"pg_class {table}"])


# Interceptors


@kind(4, disruptive=True)
def interceptor(g, c):
    """No pattern fits a statement that writes or is in a cycle."""
    fitting = [s.name for s in g.pick(g.calls[-3:]).statement.reaches() if s.name.endswith("s")]
    pattern = g.pick(["NULL", "'*s'", *(f"'{name}'" for name in fitting * 2)])
    sources = [f"'IMMUTABLE', '{g.fresh()}'", "'STABLE', '(TABLE app.dial)'",
               "'STABLE', $$coalesce(nullif(current_setting('histories.shift', true), '')::int, 0)$$"]
    g.administer(c, f"CALL intercept('{g.pick(['parameters', 'sql', 'result'])}', {pattern}); "
                    f"CALL shift_by({g.pick(sources)})", exclusive=["interceptors"])
    for _ in range(2):
        call(g, c, g.calls[-1])
        g.claim(c, exclusive=["dial"])
        g.run(c, f"UPDATE dial SET n = {g.fresh()}; SET histories.shift = {g.fresh()}")
    call(g, c, g.calls[-1])


# DDL


@kind(2, disruptive=True)
def rewrite(g, c, call=None):
    """Snapshots from before its commit find the table empty."""
    table, key = g.some_rows(call)
    choices = [f"ALTER TABLE app.{table} ALTER spare TYPE int USING {g.fresh()}"]
    if table == "stock":
        choices.append(f"TRUNCATE stock_{key}; CALL fill('stock_{key}', {g.fresh()}, '{{{key}}}')")
    else:
        choices.append(f"TRUNCATE app.{table}; CALL fill('app.{table}', {g.fresh()})")
    g.administer(c, g.pick(choices), exclusive=[table])


@kind(3, disruptive=True)
def alter(g, c, call=None):
    table, key = g.some_rows(call)
    choices = [f"ALTER TABLE app.{table} ADD IF NOT EXISTS extra int DEFAULT {g.fresh()}",
               f"ALTER TABLE app.{table} DROP IF EXISTS extra"]
    if table == "stock":
        choices = [f"CALL attach({key}, true)", f"CALL attach({key}, false)"]
    elif table == "item":
        choices += [f"CREATE OR REPLACE VIEW app.offer AS SELECT id, owner, n + {g.fresh()} AS n FROM item",
                    f"ALTER TABLE item {g.pick(['ENABLE', 'DISABLE'])} ROW LEVEL SECURITY"]
    g.administer(c, g.pick(choices), exclusive=[table])


@kind(2, disruptive=True)
def replace_function(g, c):
    if not any(s.name == "labelled" for s in g.statements):
        raise Unfit
    body = f"RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN $1 + {g.fresh()}; END'"
    g.administer(c, g.pick([f"CREATE OR REPLACE FUNCTION app.label(numeric) {body}",
                            f"CREATE OR REPLACE FUNCTION app.label(int) {body}",
                            "DROP FUNCTION IF EXISTS label(int)"]), exclusive=["label"])


@kind(1.5, disruptive=True)
def temporary_table(g, _):
    """It hides the permanent table of its name."""
    if TEMPORARY not in g.free_connections():
        raise Unfit
    create = (f"CREATE TEMP TABLE note AS SELECT id, id AS owner, {g.fresh()} AS n FROM generate_series(1, 3) id; "
              "GRANT ALL ON note TO PUBLIC")
    g.administer(TEMPORARY, "DROP TABLE IF EXISTS pg_temp.note" + f"; {create}" * g.chance(0.5))


@kind(1.5)
def vacuum(g, _):
    table, _ = g.some_rows()
    g.claim("z", [table], [f"pg_class {table}"])
    g.run("z", g.pick([f"VACUUM (TRUNCATE false) {table}", f"ANALYZE {table}"]))


# Waiting


def in_background(g, table, preparation, command):
    """Runs a command that has to wait for a reader of the table, while the history goes on."""
    g.claim("x", [table], [f"pg_class {table}", "background"], insist=True)
    g.administer("x", preparation, exclusive=[table])
    reader = g.begin("y", "READ COMMITTED")
    g.claim("y", [table], [f"pg_class {table}", "background"])
    g.run("y", f"LOCK {table} IN ACCESS SHARE MODE")
    with reserved(reader):
        # One snapshot is from just before the command, or from while it waits.
        idle = g.pick(g.free_connections())
        g.leave_transaction(idle)
        if g.chance(0.5):
            g.begin(idle, "REPEATABLE READ")
        g.add("x", "start", command)
        g.run("z", "SELECT FROM pg_current_xact_id()")
        with reserved(g.transaction(idle) or g.begin(idle, "REPEATABLE READ")):
            g.generate(5, disruptive=False)
        g.generate(g.pick([0, 12]), disruptive=False)
    g.claim("y", exclusive=[table], insist=True)
    g.end(reader, "COMMIT")
    g.add("x", "finish")
    g.catch_up()
    for connection in g.random.sample([idle, idle, *g.connections], 4):
        with suppress(Unfit):
            call(g, connection, g.pick(g.calls[-2:]))


@kind(1, disruptive=True)
def vacuum_that_truncates(g, _):
    table, _ = g.some_rows()
    table = "note" if table == "stock" else table
    in_background(g, table, f"BEGIN; INSERT INTO {table} (id) SELECT 0 FROM generate_series(1, 1000); ROLLBACK",
                  f"VACUUM {table}")


@kind(1.5, disruptive=True)
def detach_concurrently(g, _):
    table, key = g.some_rows()
    if table != "stock":
        raise Unfit
    in_background(g, table, f"CALL attach({key}, true)", f"ALTER TABLE stock DETACH PARTITION stock_{key} CONCURRENTLY")


def take_lock(g, holder, chosen):
    """Takes a lock that the call may have to wait for. Returns whether that was by a rewrite."""
    if "gate" in chosen.statement.tables():
        g.run(holder, "SELECT pg_advisory_xact_lock(1)")
    elif chosen.statement.is_volatile():
        table = g.pick(s.locks_rows for s in chosen.statement.reaches() if s.locks_rows)
        g.run(holder, f"UPDATE {table} SET n = {g.fresh()}")
    elif g.chance(0.2):
        alter(g, holder, chosen)
        return False
    elif g.chance(0.2):
        g.run(holder, f"LOCK app.{g.some_rows(chosen)[0]}")
    else:
        rewrite(g, holder, chosen)
        write(g, holder, chosen)
        return True
    write(g, holder, chosen)
    return False


@kind(2.5, always=True, disruptive=True)
def race(g, c):
    """A call meets another transaction's lock, and goes on when that ends."""
    chosen = g.some_call()
    if chosen.way == "expand":  # These are two calls, with a snapshot each.
        raise Unfit
    holder = g.pick(other for other in g.connections if other != c)
    for transaction in list(g.transactions):
        if transaction.shared or transaction.exclusive or transaction.connection == holder:
            g.end(transaction)
    own = g.transaction(c)
    takes_snapshot = not (own and own.level != "READ COMMITTED" or chosen.way == "stable"
                          or chosen.statement.is_volatile())
    if takes_snapshot:
        g.leave_transaction(c)
    transaction = g.begin(holder, "READ COMMITTED")
    if takes_snapshot:
        g.add(c, "note", f"SELECT {chosen}")
        if g.chance(0.3):
            g.begin(c, "READ COMMITTED")
    rewrote = False
    with suppress(Unfit):
        rewrote = take_lock(g, holder, chosen)
    g.add(c, "start", f"SELECT {chosen}")
    if transaction in g.transactions:
        g.end(transaction)
    if not g.add(c, ("finish-after" if rewrote else "finish-either") if takes_snapshot else "finish"):
        g.recover(c)
    g.claim(c, *chosen.claims())
    g.catch_up()
