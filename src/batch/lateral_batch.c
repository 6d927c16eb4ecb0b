/*
 * lateral_batch.c
 *	  Wraps a select so that it runs once for each element of an array of keys.
 *
 *	  SELECT rows.*, keys.position
 *	  FROM unnest($1) AS keys (position, value...), LATERAL (SELECT * FROM (select) s OFFSET 0) rows
 *
 * Each $n of the select becomes a column of the keys.  OFFSET 0 keeps the planner from merging the
 * select with the join, so it is run for each key by itself, with its own LIMIT, order and
 * aggregates.  The keys are records, so that a value can have any type, arrays included.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "batch/lateral_batch.h"

/* Names that no query will have a use for. */
#define KEYS "\"pgbatis keys\""
#define KEY_PREFIX "pgbatis "
#define KEY_COLUMN "\"" KEY_PREFIX "%d\""

static char *
wrap_select(const SqlCommand *command, const ParameterTypes *parameters)
{
	StringInfoData sql;
	int copied = 0;

	initStringInfo(&sql);
	appendStringInfo(&sql,
					 "SELECT r.*, " KEYS "." KEY_COLUMN " FROM pg_catalog.unnest($1) AS " KEYS
					 " (" KEY_COLUMN " pg_catalog.int4",
					 0, 0);
	for (int i = 0; i < parameters->count; i++)
		appendStringInfo(
			&sql, ", " KEY_COLUMN " %s", i + 1,
			format_type_extended(parameters->types[i], -1,
								 FORMAT_TYPE_TYPEMOD_GIVEN | FORMAT_TYPE_FORCE_QUALIFY));
	appendStringInfoString(&sql, "), LATERAL (SELECT * FROM (\n");
	for (int i = 0; i < command->narguments; i++)
	{
		const Argument *argument = &command->arguments[i];

		appendBinaryStringInfo(&sql, command->sql + copied, argument->offset - copied);
		appendStringInfo(&sql, " " KEYS "." KEY_COLUMN, i + 1);
		copied = argument->offset + argument->length;
	}
	appendStringInfo(&sql, "%s\n) s OFFSET 0) r", command->sql + copied);
	return sql.data;
}

static bool
returns_the_same(const PreparedPlan *wrapper, const PreparedPlan *select)
{
	TupleDesc wrapped = wrapper->source->resultDesc;
	TupleDesc plain = select->source->resultDesc;

	if (!plan_is_intact(select) || wrapped->natts != plain->natts + 1)
		return false;
	for (int i = 0; i < plain->natts; i++)
		if (TupleDescAttr(wrapped, i)->atttypid != TupleDescAttr(plain, i)->atttypid)
			return false;
	return true;
}

static bool
has_key_label(List *targets)
{
	ListCell *cell;

	foreach(cell, targets)
	{
		const char *label = ((TargetEntry *) lfirst(cell))->resname;

		if (label != NULL && strncmp(label, KEY_PREFIX, strlen(KEY_PREFIX)) == 0)
			return true;
	}
	return false;
}

static bool
has_inner_key_label(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return has_key_label(((Query *) node)->targetList) ||
			   query_tree_walker((Query *) node, has_inner_key_label, context, 0);
	return expression_tree_walker(node, has_inner_key_label, context);
}

static Query *
last_subquery(const Query *query)
{
	return ((RangeTblEntry *) llast(query->rtable))->subquery;
}

/*
 * A parameter that is an output column without an alias has another label here than in the select.
 * That is harmless only in the select's own columns, and only if no clause can name those.
 */
static bool
shows_key_labels(const PreparedPlan *wrapper)
{
	Query *select = last_subquery(last_subquery(plan_query(wrapper)));
	bool names_columns =
		select->sortClause != NIL || select->groupClause != NIL || select->distinctClause != NIL;

	return (names_columns && has_key_label(select->targetList)) ||
		   query_tree_walker(select, has_inner_key_label, NULL, 0);
}

static Datum
make_keys(const BatchKeys *keys)
{
	const ParameterTypes *types = &keys->plan->parameters;
	TupleDesc descriptor = CreateTemplateTupleDesc(types->count + 1);
	Datum *values = palloc0(descriptor->natts * sizeof(Datum));
	bool *nulls = palloc0(descriptor->natts * sizeof(bool));
	Datum *records = palloc(list_length(keys->parameters) * sizeof(Datum));
	ListCell *cell;

	for (int i = 0; i <= types->count; i++)
		TupleDescInitEntry(descriptor, (AttrNumber) (i + 1), "key",
						   i == 0 ? INT4OID : types->types[i - 1], -1, 0);
	BlessTupleDesc(descriptor);

	foreach(cell, keys->parameters)
	{
		const ParamListInfoData *parameters = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		values[0] = Int32GetDatum(foreach_current_index(cell));
		for (int i = 0; i < types->count; i++)
		{
			values[i + 1] = parameters->params[i].value;
			nulls[i + 1] = parameters->params[i].isnull;
		}
		records[foreach_current_index(cell)] =
			HeapTupleGetDatum(heap_form_tuple(descriptor, values, nulls));
	}
	return PointerGetDatum(construct_array(records, list_length(keys->parameters), RECORDOID, -1,
										   false, TYPALIGN_DOUBLE));
}

static const Route *
route_by_position(void *routes, const TupleTableSlot *row)
{
	return (Route *) routes + DatumGetInt32(row->tts_values[row->tts_nvalid - 1]);
}

/*
 * Returns NULL if it would mean something else.  Where the server refuses a column in place of a
 * parameter, as in sum($1), this raises an error.
 */
static PreparedPlan *
find_wrapper(const BatchKeys *keys)
{
	PreparedPlan *select = keys->plan;
	bool is_new = select->lateral_sql == NULL;
	const char *sql =
		is_new ? wrap_select(keys->command, &select->parameters) : select->lateral_sql;
	PreparedPlan *wrapper = plan_acquire_generic(keys->call, sql, RECORDARRAYOID);

	if (!returns_the_same(wrapper, select) || (is_new && shows_key_labels(wrapper)))
		return NULL;
	if (is_new)
		select->lateral_sql = MemoryContextStrdup(select->lru.memory, sql);
	return wrapper;
}

/* Returns false if the plan costs too much, to run or to keep. */
static bool
use_wrapper(QueryRun *run, const BatchKeys *keys, PreparedPlan *wrapper)
{
	const Plan *join;
	int count;

	if (!run_use_variant(run, wrapper->source))
		return false;
	plan_count_run(wrapper);
	join = planned_statement(run->cached)->planTree;
	count = run->cached == wrapper->source->gplan ? GENERIC_KEYS : list_length(keys->parameters);
	if (plan_is_intact(wrapper) && (wrapper->lru.key != NULL || keys->plan->lru.key == NULL) &&
		join->total_cost <= batch_cost_limit(keys, count))
		return true;
	run_drop_plan(run);
	return false;
}

bool
lateral_batch_run(const BatchKeys *keys)
{
	PreparedPlan *select = keys->plan;
	PreparedPlan *wrapper = select->prunes || select->lateral_declined ? NULL : find_wrapper(keys);
	ParamListInfo array;
	Route *routes;
	QueryRun run;
	ListCell *cell;

	select->lateral_declined = wrapper == NULL;
	if (wrapper == NULL)
		return false;
	array = makeParamList(1);
	array->params[0] = (ParamExternData){make_keys(keys), false, PARAM_FLAG_CONST, RECORDARRAYOID};
	batch_begin_run(&run, keys, array, "LATERAL");
	select->lateral_declined = !use_wrapper(&run, keys, wrapper);
	if (select->lateral_declined)
		return false;

	routes = palloc(list_length(keys->results) * sizeof(Route));
	foreach(cell, keys->results)
		routes[foreach_current_index(cell)] = (Route){lfirst(cell)};
	run.route = route_by_position;
	run.router = routes;
	batch_execute(&run);
	return true;
}
