/*
 * recording.c
 *	  Keeps the rows of a call as text, grouped by their query and its values.
 *
 * Rows are still folded where that is how their nested selects are found, but no object is
 * written: the client maps the rows itself.  They hang on their Results, in the arena, so a batch
 * that fails takes its rows with it.  Neither cache is used, since those hold no rows.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "compat.h"
#include "emit/text_line.h"
#include "executor/query_run.h"
#include "loader/query_stack.h"
#include "loader/result_loader.h"
#include "monitor/stats.h"
#include "session/client_query.h"
#include "session/recording.h"
#include "util/limit.h"
#include "util/subxact.h"
#include "util/table.h"

/* One line or several. */
typedef struct RecordedRow
{
	struct RecordedRow *next;
	int length;
	char text[FLEXIBLE_ARRAY_MEMBER];
} RecordedRow;

/* A query with one set of values. */
typedef struct RecordedKey
{
	const RecordedRow *values;
	const Results *results;
} RecordedKey;

typedef struct RecordedQuery
{
	const RecordedRow *heading;
	List *keys;
} RecordedQuery;

typedef struct Recording
{
	Recorder recorder;
	Call *call;
	LineWriter writer;
	List *queries;
	Table *nested; /* the same but for the first, by their types and SQL */
} Recording;

static RecordedRow *
take_lines(Recording *recording)
{
	StringInfo written = &recording->writer.text;
	RecordedRow *lines =
		arena_take(&recording->call->graph.arena, offsetof(RecordedRow, text) + written->len);

	lines->next = lines;
	lines->length = written->len;
	memcpy(lines->text, written->data, written->len);
	resetStringInfo(written);
	return lines;
}

static void
add_row(Recording *recording, Results *results, const TupleTableSlot *slot, int ncolumns)
{
	LineWriter *writer = &recording->writer;
	RecordedRow *row;

	/* A batch may have failed in the middle of a line. */
	resetStringInfo(&writer->text);
	line_begin(writer, 'R');
	for (int i = 0; i < ncolumns; i++)
		line_add_datum(writer, TupleDescAttr(slot->tts_tupleDescriptor, i)->atttypid,
					   slot->tts_values[i], slot->tts_isnull[i]);
	line_end(writer);

	row = take_lines(recording);
	if (results->rows != NULL)
	{
		row->next = results->rows->next;
		results->rows->next = row;
	}
	results->rows = row;
}

static void
receive_row(QueryRun *run, const TupleTableSlot *slot)
{
	Route alone = {run->fold.results};

	if (!plan_is_intact(run->plan))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("statement was analysed again while its rows were recorded"));
	for (const Route *route = run->route ? run->route(run->router, slot) : &alone; route != NULL;
		 route = route->next)
	{
		add_row((Recording *) run->call->recorder, route->results, slot,
				run->plan->source->resultDesc->natts);
		run->fold.results = route->results;
		if (run->statement->has_nested_selects)
			fold_row(&run->fold, slot);
	}
}

/* An interceptor is never skipped, and a client that maps rows itself would skip it. */
static void
check_not_intercepted(const Statement *statement)
{
	for (InterceptionPoint point = 0; point < INTERCEPTION_POINTS; point++)
		if (statement_is_intercepted(statement, point))
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
					errmsg("statement \"%s\" has an interceptor", statement->id));
}

/* If the recording fails later, the client runs every query again. */
static void
check_repeatable(const Statement *statement, const PreparedPlan *plan)
{
	if (plan == NULL)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("statement \"%s\" has several commands or result sets, or is CALLABLE",
					   statement->id));
	if (!plan->info.read_only || plan->info.is_volatile)
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("statement \"%s\" writes, locks rows or calls a volatile function",
					   statement->id));
}

/* A function that claims not to be volatile can still write, through one that is. */
static void
check_nothing_written(const Statement *statement)
{
	if (TransactionIdIsValid(GetCurrentTransactionIdIfAny()))
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("statement \"%s\" has written or locked rows through a function",
					   statement->id));
}

typedef struct Inference
{
	const char *sql;
	Oid *types;
	int count;
} Inference;

static void
infer_types(void *arg)
{
	const Inference *inference = arg;

	client_query_infer_types(inference->sql, inference->types, inference->count);
}

/* A driver gives numbers and booleans a type, and may send anything else as mere text. */
static bool
may_be_untyped(Oid type)
{
	char category = TypeCategory(type);

	return category != TYPCATEGORY_NUMERIC && category != TYPCATEGORY_BOOLEAN;
}

/* The types that such parameters would get, or NULL if there are none or they would get none. */
static const Oid *
types_when_untyped(const PreparedPlan *plan)
{
	const ParameterTypes *own = &plan->parameters;
	Inference inference = {plan->source->query_string, palloc(own->count * sizeof(Oid)),
						   own->count};
	bool any_untyped = false;

	for (int i = 0; i < own->count; i++)
	{
		inference.types[i] = may_be_untyped(own->types[i]) ? UNKNOWNOID : own->types[i];
		any_untyped |= inference.types[i] == UNKNOWNOID;
	}
	if (!any_untyped || subxact_try(infer_types, &inference, false) != NULL)
		return NULL;
	return inference.types;
}

static void
write_parameters(LineWriter *writer, const PreparedPlan *plan)
{
	const Oid *untyped = types_when_untyped(plan);

	for (int i = 0; i < plan->parameters.count; i++)
	{
		Oid type = plan->parameters.types[i];

		line_begin(writer, 'P');
		line_add_integer(writer, type);
		line_add_integer(writer, untyped && may_be_untyped(type) ? untyped[i] : InvalidOid);
		line_add_string(writer, bms_is_member(i + 1, plan->any_width) ? "t" : "f");
		line_end(writer);
	}
}

/* As the protocol's RowDescription has them. */
static void
write_columns(LineWriter *writer, const PreparedPlan *plan)
{
	TupleDesc columns = plan->source->resultDesc;

	for (int i = 0; i < columns->natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(columns, i);
		const TargetEntry *target = list_nth(plan_query(plan)->targetList, i);
		int32 typmod = column->atttypmod;

		line_begin(writer, 'C');
		line_add_string(writer, NameStr(column->attname));
		line_add_integer(writer, getBaseTypeAndTypmod(column->atttypid, &typmod));
		line_add_integer(writer, column->attlen);
		line_add_integer(writer, typmod);
		line_add_integer(writer, target->resorigtbl);
		line_add_integer(writer, target->resorigcol);
		line_end(writer);
	}
}

/* "sql" is NULL for the client's own query, whose parameters it knows too. */
static RecordedQuery *
add_query(Recording *recording, const Statement *statement, const PreparedPlan *plan,
		  const char *sql)
{
	LineWriter *writer = &recording->writer;
	RecordedQuery *query = palloc0(sizeof(RecordedQuery));

	resetStringInfo(&writer->text);
	line_begin(writer, 'Q');
	line_add_string(writer, statement->id);
	line_add_string(writer, sql);
	line_end(writer);
	if (sql != NULL)
		write_parameters(writer, plan);
	write_columns(writer, plan);
	query->heading = take_lines(recording);
	recording->queries = lappend(recording->queries, query);
	return query;
}

static void
add_key(Recording *recording, RecordedQuery *query, ParamListInfo values, const Results *results)
{
	LineWriter *writer = &recording->writer;
	RecordedKey *key = palloc(sizeof(RecordedKey));

	resetStringInfo(&writer->text);
	line_begin(writer, 'K');
	for (int i = 0; values != NULL && i < values->numParams; i++)
		line_add_datum(writer, values->params[i].ptype, values->params[i].value,
					   values->params[i].isnull);
	line_end(writer);
	*key = (RecordedKey){take_lines(recording), results};
	query->keys = lappend(query->keys, key);
}

static RecordedQuery *
find_query(Recording *recording, const BoundSql *bound)
{
	const ParameterTypes *types = &bound->plan->parameters;
	const SqlCommand *command = &bound->rendering.commands[0];
	StringInfo name = &recording->writer.text;
	RecordedQuery *query;
	void **entry;

	resetStringInfo(name);
	appendBinaryStringInfo(name, (const char *) &bound->statement, sizeof(Statement *));
	appendBinaryStringInfo(name, command->sql, command->length + 1);
	appendBinaryStringInfo(name, (const char *) types->types, (int) (types->count * sizeof(Oid)));
	query = table_get(recording->nested, name->data, name->len);
	if (query != NULL)
		return query;
	entry =
		table_enter(recording->nested, memcpy(palloc(name->len), name->data, name->len), name->len);
	return *entry = add_query(recording, bound->statement, bound->plan, command->sql);
}

static void
expect_nested_select(Recorder *recorder, const BoundSql *bound, Results *results)
{
	Recording *recording = (Recording *) recorder;
	MemoryContext level = MemoryContextSwitchTo(recording->call->scratch);

	check_not_intercepted(bound->statement);
	check_repeatable(bound->statement, bound->plan);
	add_key(recording, find_query(recording, bound), bound->parameters, results);
	MemoryContextSwitchTo(level);
}

/* Copies a ring of lines to that offset, unless "text" is NULL.  Returns the offset after them. */
static Size
copy_lines(char *text, Size offset, const RecordedRow *last)
{
	for (const RecordedRow *row = last ? last->next : NULL; row != NULL;
		 row = row == last ? NULL : row->next)
	{
		if (text != NULL)
			memcpy(text + offset, row->text, row->length);
		offset += row->length;
	}
	return offset;
}

static Size
copy_queries(char *text, const Recording *recording)
{
	Size offset = 0;
	ListCell *query;
	ListCell *key;

	foreach(query, recording->queries)
	{
		offset = copy_lines(text, offset, ((RecordedQuery *) lfirst(query))->heading);
		foreach(key, ((RecordedQuery *) lfirst(query))->keys)
		{
			CHECK_FOR_INTERRUPTS();
			offset = copy_lines(text, offset, ((RecordedKey *) lfirst(key))->values);
			offset = copy_lines(text, offset, ((RecordedKey *) lfirst(key))->results->rows);
		}
	}
	return offset;
}

/* Conversion to the client's encoding, which comes too late to be refused, needs room too. */
static text *
finish(const Recording *recording)
{
	const Call *call = recording->call;
	Size size = VARHDRSZ + copy_queries(NULL, recording);
	text *result;

	limit_check_memory(call->memory, size);
	if (size > MaxAllocSize / 4)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the rows take more than 256 MB as text"));
	result = MemoryContextAlloc(call->caller, size);
	SET_VARSIZE(result, size);
	copy_queries(VARDATA(result), recording);
	return result;
}

static PreparedPlan *
acquire_plan(Call *call, const char *sql, ParamListInfo parameters)
{
	Oid *types = palloc(parameters->numParams * sizeof(Oid));

	for (int i = 0; i < parameters->numParams; i++)
		types[i] = parameters->params[i].ptype;
	return plan_acquire_typed(call, sql, types, parameters->numParams);
}

text *
recording_make(Call *call, const char *sql, ParamListInfo parameters)
{
	Statement *statement = call->statement;
	Recording *recording = palloc(sizeof(Recording));
	Results *results = palloc0(sizeof(Results));
	PreparedPlan *plan;
	QueryRun run;

	if (statement->fault != NULL)
		fault_raise(statement->fault, &call->where);
	check_not_intercepted(statement);
	plan = acquire_plan(call, sql, parameters);
	check_repeatable(statement, plan);
	stats_count_call(statement);

	*recording = (Recording){.recorder = {expect_nested_select, receive_row},
							 .call = call,
							 .nested = table_new(call->scratch)};
	line_writer_init(&recording->writer);
	call->recorder = &recording->recorder;
	add_key(recording, add_query(recording, statement, plan, NULL), NULL, results);

	run_init(&run, call, statement, plan, parameters);
	run_fold_into(&run, linitial(statement->result_maps), results);
	run_execute(&run);
	query_stack_drain(call, results);
	check_nothing_written(statement);
	return finish(recording);
}

text *
recording_refusal(const ErrorData *error)
{
	LineWriter writer;

	line_writer_init(&writer);
	line_begin(&writer, 'X');
	line_add_string(&writer, unpack_sql_state(error->sqlerrcode));
	line_add_string(&writer, error->message);
	line_end(&writer);
	return cstring_to_text_with_len(writer.text.data, writer.text.len);
}
