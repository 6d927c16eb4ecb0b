/*
 * key_router.h
 *	  Finds the keys that a row of a batch belongs to, by the operators that selected it.
 *
 * Keys that differ in their bytes can be equal, as 1.0 and 1.00 are, and then get the same rows.
 * A router is in the current memory context.
 */
#ifndef PGBATIS_KEY_ROUTER_H
#define PGBATIS_KEY_ROUTER_H

#include "executor/query_run.h"
#include "planner/any_query.h"

typedef struct KeyRouter KeyRouter;

/* For each key, "parameters" has a ParamListInfo, and "results" gets up to "limit" rows. */
extern KeyRouter *key_router_create(List *conditions, List *parameters, List *results, int64 limit);

/* The values that the keys have for one condition. */
extern Datum key_router_array(const KeyRouter *router, int condition);

/* For QueryRun.  The last columns of the row are those of the conditions. */
extern const Route *key_router_route(void *arg, const TupleTableSlot *row);

/* The keys that have got no row.  The router is of no use after this. */
extern Route *key_router_unused(KeyRouter *router);

#endif
