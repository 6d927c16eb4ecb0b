/*
 * batch.c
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

#include "executor/query_run.h"
#include "executor/timeout.h"
#include "loader/batch.h"
#include "util/settings.h"
#include "util/subxact.h"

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

typedef struct BatchWork
{
	Call *call;
	const Batch *batch;
	const char *sql;
	PreparedPlan *plan;
} BatchWork;

static void
acquire_wrapper(void *arg)
{
	BatchWork *work = arg;

	work->plan = plan_acquire_generic(work->call, work->sql, RECORDARRAYOID);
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

typedef struct Labels
{
	bool of_keys;  /* a parameter that is an output column has got the name of its key column */
	bool are_read; /* by ORDER BY or GROUP BY, or as part of a whole row, as in to_jsonb(s) */
} Labels;

static bool
find_visible_labels(Node *node, Labels *labels)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
	{
		labels->are_read |= ((Query *) node)->sortClause != NIL ||
							((Query *) node)->groupClause != NIL ||
							((Query *) node)->distinctClause != NIL;
		return query_tree_walker((Query *) node, find_visible_labels, labels, 0);
	}
	if (IsA(node, Var))
		labels->are_read |= ((Var *) node)->varattno == 0 && ((Var *) node)->vartype == RECORDOID;
	else if (IsA(node, TargetEntry) && ((TargetEntry *) node)->resname != NULL)
		labels->of_keys |=
			strncmp(((TargetEntry *) node)->resname, KEY_PREFIX, strlen(KEY_PREFIX)) == 0;
	return (labels->of_keys && labels->are_read) ||
		   expression_tree_walker(node, find_visible_labels, labels);
}

/* Whether the names of our key columns could change a result. */
static bool
shows_key_names(const PreparedPlan *wrapper)
{
	const Query *query = linitial(wrapper->source->query_list);

	return range_table_walker(query->rtable, find_visible_labels, &(Labels){0}, 0);
}

/*
 * Some selects mean something else with a column in place of a parameter, and the server refuses
 * them: sum($1) would belong to the outer query.  Returns false for those.
 */
static bool
find_wrapper(BatchWork *work)
{
	const BoundSql *model = &work->batch->model;
	PreparedPlan *select = model->plan;

	if (select->batch_failed || select->parameters.count == 0)
		return false;
	if (select->batch_sql != NULL)
	{
		work->sql = select->batch_sql;
		acquire_wrapper(work);
	}
	else
	{
		work->sql = wrap_select(&model->rendering.commands[0], &select->parameters);
		select->batch_failed =
			subxact_try(acquire_wrapper, work, false) != NULL || shows_key_names(work->plan);
		if (select->batch_failed)
			return false;
		select->batch_sql = MemoryContextStrdup(select->lru.memory, work->sql);
	}
	return returns_the_same(work->plan, select);
}

static Datum
make_keys(const Batch *batch)
{
	const ParameterTypes *types = &batch->model.plan->parameters;
	TupleDesc descriptor = CreateTemplateTupleDesc(types->count + 1);
	Datum *values = palloc0(descriptor->natts * sizeof(Datum));
	bool *nulls = palloc0(descriptor->natts * sizeof(bool));
	Datum *records = palloc(list_length(batch->loaders) * sizeof(Datum));
	ListCell *cell;

	for (int i = 0; i <= types->count; i++)
		TupleDescInitEntry(descriptor, (AttrNumber) (i + 1), "key",
						   i == 0 ? INT4OID : types->types[i - 1], -1, 0);
	BlessTupleDesc(descriptor);

	foreach(cell, batch->parameters)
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
	return PointerGetDatum(construct_array(records, list_length(batch->loaders), RECORDOID, -1,
										   false, TYPALIGN_DOUBLE));
}

static void
run_together(void *arg)
{
	const BatchWork *work = arg;
	const Batch *batch = work->batch;
	Statement *statement = batch->model.statement;
	ParamListInfo keys = makeParamList(1);
	QueryRun run;
	ListCell *cell;

	keys->params[0] = (ParamExternData){make_keys(batch), false, PARAM_FLAG_CONST, RECORDARRAYOID};
	run_init(&run, work->call, statement, work->plan, keys);
	run_fold_into(&run, linitial(statement->result_maps), NULL);
	run.batched_plan = batch->model.plan;
	run.batch = palloc(list_length(batch->loaders) * sizeof(Results *));
	foreach(cell, batch->loaders)
		run.batch[foreach_current_index(cell)] = &((ResultLoader *) lfirst(cell))->results;
	run_execute(&run);
}

void
batch_run(Call *call, const Batch *batch)
{
	BatchWork work = {call, batch};
	BoundSql single = batch->model;
	ListCell *loader;
	ListCell *parameters;

	call_blame(call, single.statement);
	if (settings.batch_nested_selects && list_length(batch->loaders) > 1 && find_wrapper(&work))
	{
		timeout_run(single.statement, list_length(batch->loaders), run_together, &work);
		return;
	}
	forboth(loader, batch->loaders, parameters, batch->parameters)
	{
		CHECK_FOR_INTERRUPTS();
		single.parameters = lfirst(parameters);
		loader_run(call, &single, lfirst(loader));
	}
}
