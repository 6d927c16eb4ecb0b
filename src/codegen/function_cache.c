/*
 * function_cache.c
 *	  Reads a function's definition once, compares it with each version of its statement once, and
 *	  turns its arguments into a parameter.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/bytea.h"
#include "utils/datum.h"
#include "utils/float.h"
#include "utils/guc.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "codegen/function_cache.h"
#include "codegen/staleness.h"
#include "compat.h"
#include "mapper/library.h"

static MemoryContext cache_memory;
static Table *functions; /* by OID; NULL once any function has changed */

StoredFunction *
function_read(Oid oid)
{
	HeapTuple tuple = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(oid));
	StoredFunction *function;

	if (!HeapTupleIsValid(tuple))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg("function with OID %u does not exist", oid));
	function = stored_function_of(tuple);
	if (function->statement == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
				errmsg("function \"%s\" is not valid in the language " LANGUAGE_NAME,
					   function->signature.name),
				errdetail("Its body must name a statement and a property for each argument, and it "
						  "must return a set, or a bigint and a jsonb."),
				errhint("Let pgbatis.create_api write it."));
	heap_freetuple(tuple);
	return function;
}

static void
on_function_change(Datum arg, int cache, uint32 hash)
{
	functions = NULL;
}

/* A call that is under way may still use an entry, so the old ones go with the transaction. */
static void
start_over(void)
{
	MemoryContext memory =
		AllocSetContextCreate(TopMemoryContext, "pgbatis functions", ALLOCSET_SMALL_SIZES);

	if (cache_memory == NULL)
		CacheRegisterSyscacheCallback(PROCOID, on_function_change, (Datum) 0);
	else
		MemoryContextSetParent(cache_memory, TopTransactionContext);
	cache_memory = memory;
	functions = table_new(memory);
}

static pg_noinline CachedFunction *
add_function(Oid oid)
{
	Table *table = functions;
	MemoryContext parent = cache_memory;
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis function", ALLOCSET_SMALL_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	CachedFunction *function = palloc0(sizeof(CachedFunction));

	function->stored = function_read(oid);
	MemoryContextSwitchTo(caller);
	MemoryContextSetParent(memory, parent);
	table_put(table, &function->stored->oid, sizeof(Oid), function);
	return function;
}

CachedFunction *
function_cache_get(Oid oid)
{
	CachedFunction *function;

	if (unlikely(functions == NULL))
		start_over();
	function = table_get(functions, &oid, sizeof(Oid));
	return likely(function != NULL) ? function : add_function(oid);
}

/* A statement with a fault raises that, which says more. */
static pg_noinline void
match_statement(CachedFunction *function, const Statement *statement)
{
	const ParameterPart *parameter = parameter_model_untyped(statement);
	const char *difference = stale_fatally(function->stored, statement, parameter);

	if (difference != NULL && statement->fault == NULL)
		stale_raise(function->stored, difference);
	function->passes_null = function->stored->signature.inputs == NIL ||
							(parameter->usage & (USAGE_NULL_TEST | USAGE_FLAG)) != 0;
	function->library_serial = library_serial(statement->library);
}

static void
set_until_undone(const char *name, const char *value)
{
	set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

/* Most types go through their text, which under some settings would read back as another value. */
static Value *
exact_value(Datum datum, Oid type)
{
	Value *value;
	int level;

	if (likely(bytea_output == BYTEA_OUTPUT_HEX && extra_float_digits > 0 &&
			   DateStyle == USE_ISO_DATES))
		return value_from_datum(datum, type);
	level = NewGUCNestLevel();
	set_until_undone("bytea_output", "hex");
	set_until_undone("extra_float_digits", "1");
	set_until_undone("DateStyle", "ISO");
	value = value_from_datum(datum, type);
	AtEOXact_GUC(true, level);
	return value;
}

/* The arguments may be gone before a paused call is, so they are copied. */
static Value *
argument_value(Datum datum, Oid type, bool is_property)
{
	const text *string;
	Value *value;
	int16 length;
	bool by_value;

	switch (type)
	{
		case BOOLOID:
			return value_bool(DatumGetBool(datum));
		case INT4OID:
			return value_integer(DatumGetInt32(datum));
		case INT8OID:
			return value_integer(DatumGetInt64(datum));
		case TEXTOID:
			string = DatumGetTextPCopy(datum);
			return value_string(VARDATA(string), (int) (VARSIZE(string) - VARHDRSZ));
		default:
			get_typlenbyval(type, &length, &by_value);
			value = exact_value(length == -1 ? PointerGetDatum(PG_DETOAST_DATUM_COPY(datum))
											 : datumCopy(datum, by_value, length),
								type);

			/* Where the SQL takes JSON, any other string would be read as JSON text. */
			if (!is_property || value->kind != VALUE_STRING ||
				(type != JSONBOID && type != JSONOID))
				value->sql_type = InvalidOid;
			return value;
	}
}

/* Whether an argument that is NULL was given, and is not its default. */
static bool
is_given(FunctionCallInfo fcinfo, int position)
{
	const Node *call = (const Node *) fcinfo->flinfo->fn_expr;
	List *arguments = call != NULL && IsA(call, FuncExpr) ? ((const FuncExpr *) call)->args : NIL;

	return position < list_length(arguments) && !is_absent_argument(list_nth(arguments, position));
}

Value *
function_parameter(CachedFunction *function, const Statement *statement, FunctionCallInfo fcinfo)
{
	List *inputs = function->stored->signature.inputs;
	Value *parameter;
	ListCell *cell;

	if (unlikely(function->library_serial != library_serial(statement->library)))
		match_statement(function, statement);
	if (inputs_are_whole(inputs))
		return PG_ARGISNULL(0)
				   ? value_null()
				   : argument_value(PG_GETARG_DATUM(0), ((Input *) linitial(inputs))->type, false);

	parameter = value_map();
	foreach(cell, inputs)
	{
		const Input *input = lfirst(cell);
		int i = foreach_current_index(cell);

		/* Under strictParameters, an absent key could not stand for null. */
		if (!PG_ARGISNULL(i) ||
			(input->takes_null ? is_given(fcinfo, i) : statement->strict_parameters))
			value_map_put(parameter, input->property, (int) strlen(input->property),
						  PG_ARGISNULL(i) ? value_null()
										  : argument_value(PG_GETARG_DATUM(i), input->type, true));
	}
	return parameter->map.count == 0 && function->passes_null ? value_null() : parameter;
}
