/*
 * from_datum.c
 *	  Values from columns and function results.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "nodes/makefuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "compat.h"
#include "value/value.h"

/* to_jsonb learns its argument's type from the expression that calls it. */
static Value *
through_to_jsonb(Datum datum, Oid type)
{
	FmgrInfo function;
	List *arguments = list_make1(makeNullConst(type, -1, InvalidOid));

	fmgr_info(F_TO_JSONB, &function);
	fmgr_info_set_expr((Node *) makeFuncExpr(F_TO_JSONB, JSONBOID, arguments, InvalidOid,
											 InvalidOid, COERCE_EXPLICIT_CALL),
					   &function);
	return value_from_jsonb(DatumGetJsonbP(FunctionCall1(&function, datum)));
}

/* A real that prints as 0.1 should equal the literal 0.1, which a plain cast would not. */
static double
widen_float(float4 real)
{
	char text[FLOAT_SHORTEST_DECIMAL_LEN];

	float_to_shortest_decimal_buf(real, text);
	return strtod(text, NULL);
}

static Value *
convert(Datum datum, Oid type)
{
	text *string;
	Oid base;

	switch (type)
	{
		case BOOLOID:
			return value_bool(DatumGetBool(datum));
		case INT2OID:
			return value_integer(DatumGetInt16(datum));
		case INT4OID:
			return value_integer(DatumGetInt32(datum));
		case INT8OID:
			return value_long(DatumGetInt64(datum));
		case FLOAT4OID:
			return value_double(widen_float(DatumGetFloat4(datum)));
		case FLOAT8OID:
			return value_double(DatumGetFloat8(datum));
		case NUMERICOID:
			return value_from_numeric(DatumGetNumeric(datum));
		case TEXTOID:
		case VARCHAROID:
		case BPCHAROID:
			string = DatumGetTextPP(datum);
			return value_string(VARDATA_ANY(string), (int) VARSIZE_ANY_EXHDR(string));
		case NAMEOID:
			return value_cstring(NameStr(*DatumGetName(datum)));
		case JSONBOID:
			return value_from_jsonb(DatumGetJsonbP(datum));
		default:
			base = getBaseType(type);
			return base != type ? convert(datum, base) : through_to_jsonb(datum, type);
	}
}

Value *
value_from_datum(Datum datum, Oid type)
{
	Value *value = convert(datum, type);

	/* These are shared constants. */
	if (value->kind == VALUE_NULL || value->kind == VALUE_BOOL)
		value = memcpy(value_alloc(sizeof(Value)), value, sizeof(Value));
	value->sql_type = type;
	value->sql_datum = datum;
	return value;
}
