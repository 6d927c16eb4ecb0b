import pg from "pg";
import type { Statements } from "./shop.js";

type Id = keyof Statements;
type Params<S extends Id> = Statements[S]["parameters"];
type Result<S extends Id> = Statements[S]["result"];

const pool = new pg.Pool();

async function select<S extends Id>(id: S, params: Params<S>): Promise<Result<S>[]> {
  const { rows } = await pool.query("SELECT pgbatis.select_json($1, $2) AS results", [id, JSON.stringify(params)]);
  return rows[0].results;
}

async function execute<S extends Id>(id: S, params: Params<S>): Promise<Result<S>> {
  const { rows } = await pool.query("SELECT to_json(pgbatis.execute($1, $2)) AS result", [id, JSON.stringify(params)]);
  return rows[0].result;
}

const placed = await execute("shop.place", { customer: "Omar", lines: [{ product_id: 1, quantity: 3 }] });
console.log(`placed ${placed.params.id}`);

for (const purchase of await select("shop.search", { customer: "om" })) {
  for (const line of purchase.lines) {
    console.log(`${purchase.id} ${purchase.customer}: ${line.quantity} ${line.name}`);
  }
}
await pool.end();
