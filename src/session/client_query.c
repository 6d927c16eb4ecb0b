/*
 * client_query.c
 *	  Does for parameters that arrive in a record what the protocol's Parse and Bind messages do.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "tcop/tcopprot.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "session/client_query.h"

/* As in the protocol. */
#define MAX_PARAMETERS PG_UINT16_MAX

static void
add_column(List **columns, Oid type, Datum value, bool isnull)
{
	ParamExternData *column = palloc(sizeof(ParamExternData));

	if (list_length(*columns) == MAX_PARAMETERS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a query can have at most %d parameters", MAX_PARAMETERS));
	*column = (ParamExternData){value, isnull, PARAM_FLAG_CONST, type};
	*columns = lappend(*columns, column);
}

static void
add_record(List **columns, HeapTupleHeader record)
{
	TupleDesc descriptor = lookup_rowtype_tupdesc_copy(HeapTupleHeaderGetTypeId(record),
													   HeapTupleHeaderGetTypMod(record));
	HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(record), .t_data = record};
	Datum *values = palloc(descriptor->natts * sizeof(Datum));
	bool *nulls = palloc(descriptor->natts * sizeof(bool));

	check_stack_depth();
	heap_deform_tuple(&tuple, descriptor, values, nulls);
	for (int i = 0; i < descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(descriptor, i);

		if (attribute->attisdropped)
			continue;
		if (attribute->atttypid == RECORDOID && !nulls[i])
			add_record(columns, DatumGetHeapTupleHeader(values[i]));
		else
			add_column(columns, attribute->atttypid, values[i], nulls[i]);
	}
}

static bool
is_untyped(const ParamExternData *parameter)
{
	return parameter->ptype == TEXTOID || parameter->ptype == UNKNOWNOID;
}

/* A null is read too, since a domain may refuse it. */
static void
read_as(ParamExternData *parameter, Oid type)
{
	char *string = NULL;
	Oid input;
	Oid ioparam;

	if (!parameter->isnull)
		string = parameter->ptype == TEXTOID ? TextDatumGetCString(parameter->value)
											 : DatumGetCString(parameter->value);
	getTypeInputInfo(type, &input, &ioparam);
	parameter->value = OidInputFunctionCall(input, string, ioparam, -1);
	parameter->ptype = type;
}

void
client_query_infer_types(const char *sql, Oid *types, int count)
{
	List *commands = pg_parse_query(sql);
	Oid *inferred = memcpy(palloc(count * sizeof(Oid)), types, count * sizeof(Oid));
	int ninferred = count;

	if (list_length(commands) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR), errmsg("the SQL must be one command"));
	pg_analyze_and_rewrite_varparams(linitial(commands), sql, &inferred, &ninferred, NULL);
	if (ninferred > count)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
				errmsg("there is no parameter $%d", ninferred));
	memcpy(types, inferred, count * sizeof(Oid));
}

ParamListInfo
client_query_bind(const char *sql, HeapTupleHeader record)
{
	List *columns = NIL;
	ParamListInfo parameters;
	Oid *types;
	bool any_untyped = false;

	add_record(&columns, record);
	parameters = makeParamList(list_length(columns));
	types = palloc(parameters->numParams * sizeof(Oid));
	for (int i = 0; i < parameters->numParams; i++)
	{
		ParamExternData *parameter = &parameters->params[i];

		*parameter = *(ParamExternData *) list_nth(columns, i);
		types[i] = is_untyped(parameter) ? UNKNOWNOID : parameter->ptype;
		any_untyped |= is_untyped(parameter);
	}
	if (any_untyped)
		client_query_infer_types(sql, types, parameters->numParams);
	for (int i = 0; i < parameters->numParams; i++)
		if (is_untyped(&parameters->params[i]))
			read_as(&parameters->params[i], types[i]);
	return parameters;
}
