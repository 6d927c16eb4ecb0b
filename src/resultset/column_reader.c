/*
 * column_reader.c
 *	  The conversions of javaType and of type handlers.
 *
 * They follow the JDBC driver, which converts from a value's text: a fraction is cut off, a
 * number out of range is an error, and 1 and 0 are booleans.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "resultset/column_reader.h"
#include "store/registry.h"
#include "store/routine.h"
#include "util/words.h"
#include "value/scalar_forms.h"

static bool
is_integer(const DatumType *type)
{
	return type->format == FORMAT_INT2 || type->format == FORMAT_INT4 ||
		   type->format == FORMAT_INT8;
}

/* The SQL type that holds the Java type, or InvalidOid if the column is as good as that. */
static Oid
converted_type(JavaType java_type, const DatumType *source)
{
	Oid base = source->base;

	switch (java_type)
	{
		case JAVA_STRING:
			return source->format == FORMAT_TEXT ? InvalidOid : TEXTOID;
		case JAVA_CHARACTER:
		case JAVA_BYTES:
			return TEXTOID;
		case JAVA_BOOLEAN:
			return base == BOOLOID ? InvalidOid : BOOLOID;
		case JAVA_BYTE:
			return INT2OID;
		case JAVA_SHORT:
			return base == INT2OID ? InvalidOid : INT2OID;
		case JAVA_INT:
			return base == INT2OID || base == INT4OID ? InvalidOid : INT4OID;
		case JAVA_LONG:
			return is_integer(source) ? InvalidOid : INT8OID;
		case JAVA_BIG_INTEGER:
			return is_integer(source) ? InvalidOid : NUMERICOID;
		case JAVA_DECIMAL:
			return is_integer(source) || base == NUMERICOID ? InvalidOid : NUMERICOID;
		case JAVA_FLOAT:
			return base == FLOAT4OID ? InvalidOid : FLOAT4OID;
		case JAVA_DOUBLE:
			return base == FLOAT8OID ? InvalidOid : FLOAT8OID;
		case JAVA_TIMESTAMP:
			return base == DATEOID || source->format == FORMAT_TEXT ? TIMESTAMPOID : InvalidOid;
		case JAVA_DATE:
			return base == DATEOID ? InvalidOid : DATEOID;
		case JAVA_TIME:
			return base == TIMEOID || base == TIMETZOID ? InvalidOid : TIMEOID;
		default:
			return InvalidOid;
	}
}

static Oid
use_handler(ColumnReader *reader, const TypeHandler *handler)
{
	Oid *argument_types;
	int nargs;
	Oid result_type;

	if (registry_handles_json_text(handler, reader->source.oid))
	{
		reader->java_type = JAVA_NATIVE;
		return JSONBOID;
	}
	registry_require_handler(handler, reader->source.oid);
	if (handler->from_sql == NULL)
		return InvalidOid;

	reader->from_sql = handler->from_sql;
	result_type = get_func_signature(routine_function(handler->from_sql), &argument_types, &nargs);
	if (!IsBinaryCoercible(reader->source.oid, argument_types[0]))
		reader->argument_type = argument_types[0];
	return result_type;
}

ColumnReader
column_reader(TupleDesc descriptor, int column, Handling handling, const Place *place)
{
	Form_pg_attribute attribute = TupleDescAttr(descriptor, column);
	ColumnReader reader = {.column = column, .place = place, .java_type = handling.type};
	Oid type;

	reader.label = NameStr(attribute->attname);
	reader.source = reader.type = datum_type(attribute->atttypid);
	reader.has_handler = handling.handler != NULL;
	if (handling.handler != NULL)
		type = use_handler(&reader, handling.handler);
	else if (handling.storage != NULL)
		type = (reader.forms = forms_index(handling.storage, &reader.source))->type;
	else
		type = converted_type(handling.type, &reader.source);
	reader.direct = !OidIsValid(type);
	if (!reader.direct)
	{
		Oid output;
		bool is_varlena;

		reader.type = datum_type(type);
		reader.type.is_base64 =
			handling.type == JAVA_BYTES && !handling.handler && !handling.storage;
		getTypeOutputInfo(reader.source.oid, &output, &is_varlena);
		reader.output = palloc(sizeof(FmgrInfo));
		fmgr_info(output, reader.output);
	}
	return reader;
}

char *
column_text(Datum datum, Oid type)
{
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(type, &output, &is_varlena);
	return OidOutputFunctionCall(output, datum);
}

static Datum
from_text(char *text, Oid type)
{
	Oid input;
	Oid parameter;

	getTypeInputInfo(type, &input, &parameter);
	return OidInputFunctionCall(input, text, parameter, -1);
}

static Datum
whole_numeric(char *text)
{
	return DirectFunctionCall2(numeric_trunc, from_text(text, NUMERICOID), Int32GetDatum(0));
}

static inline Datum
narrow_integer(int64 value, JavaType type)
{
	if (!javatype_holds(type, value))
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("%lld is out of range", (long long) value));
	return type == JAVA_LONG  ? Int64GetDatum(value)
		   : type == JAVA_INT ? Int32GetDatum((int32) value)
							  : Int16GetDatum((int16) value);
}

/* The text of a time depends on DateStyle.  The result is null for the time of day of infinity. */
static NullableDatum
cast_time(Oid cast, Datum datum)
{
	LOCAL_FCINFO(fcinfo, 1);
	FmgrInfo function;

	fmgr_info(cast, &function);
	InitFunctionCallInfoData(*fcinfo, &function, 1, InvalidOid, NULL, NULL);
	fcinfo->args[0] = (NullableDatum){datum};
	datum = FunctionCallInvoke(fcinfo);
	return (NullableDatum){datum, fcinfo->isnull};
}

static NullableDatum
convert_by_type(const ColumnReader *reader, Datum datum)
{
	bool to_integer = reader->java_type >= JAVA_BYTE && reader->java_type <= JAVA_LONG;
	bool to_number = reader->java_type >= JAVA_BYTE && reader->java_type <= JAVA_DECIMAL;
	char *text;
	Oid cast;

	if (reader->forms != NULL)
		return forms_read(reader->forms, OutputFunctionCall(reader->output, datum),
						  reader->source.format == FORMAT_BOOL);
	if (reader->type.is_base64)
		return (NullableDatum){PointerGetDatum(scalar_form_base64(
			reader->source.base == BYTEAOID
				? datum
				: CStringGetTextDatum(OutputFunctionCall(reader->output, datum))))};
	if (to_integer && reader->source.format == FORMAT_INT8)
		return (NullableDatum){narrow_integer(DatumGetInt64(datum), reader->java_type)};

	if (reader->source.format == FORMAT_DATETIME && reader->java_type >= JAVA_TIMESTAMP &&
		find_coercion_pathway(reader->type.oid, reader->source.base, COERCION_ASSIGNMENT, &cast) ==
			COERCION_PATH_FUNC)
		return cast_time(cast, datum);

	if (to_number && reader->source.format == FORMAT_BOOL)
		text = pstrdup(DatumGetBool(datum) ? "1" : "0");
	else
		text = OutputFunctionCall(reader->output, datum);

	if (to_integer)
		datum =
			narrow_integer(DatumGetInt64(DirectFunctionCall1(numeric_int8, whole_numeric(text))),
						   reader->java_type);
	else if (reader->java_type == JAVA_BIG_INTEGER)
		datum = whole_numeric(text);
	else if ((reader->java_type == JAVA_CHARACTER && *text == '\0') ||
			 (reader->type.oid == JSONBOID && words_blank(text, (int) strlen(text))))
		return (NullableDatum){.isnull = true};
	else if (reader->java_type == JAVA_CHARACTER)
		datum = PointerGetDatum(cstring_to_text_with_len(text, words_char_length(text)));
	else
		datum = from_text(text, reader->type.oid);
	return (NullableDatum){datum};
}

static NullableDatum
convert_by_handler(const ColumnReader *reader, NullableDatum value, RoutineUse *routines)
{
	RoutineCall *call = routine_prepare(reader->from_sql, routines);
	NullableDatum result;

	if (call->result_type != reader->type.oid)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("function of the type handler was replaced during the call"));
	if (OidIsValid(reader->argument_type) && !value.isnull)
		value.value =
			from_text(OutputFunctionCall(reader->output, value.value), reader->argument_type);
	result.value = routine_invoke(call, &value, &result.isnull);
	if (!result.isnull && reader->type.length == -1)
		result.value = PointerGetDatum(PG_DETOAST_DATUM_PACKED(result.value));
	return result;
}

static inline bool
convert_integer(const ColumnReader *reader, int64 number, Datum *result)
{
	const Datum *form;

	if (reader->forms != NULL)
	{
		if ((form = table_get(reader->forms->by_value, &number, sizeof(number))) != NULL)
			*result = *form;
		return form != NULL;
	}
	if (reader->java_type == JAVA_BOOLEAN && (number == 0 || number == 1))
		*result = BoolGetDatum(number == 1);
	else if (reader->java_type >= JAVA_BYTE && reader->java_type <= JAVA_INT &&
			 javatype_holds(reader->java_type, number))
		*result = narrow_integer(number, reader->java_type);
	else
		return false;
	return true;
}

bool
column_convert_quickly(const ColumnReader *reader, NullableDatum *value)
{
	const char *bytes = DatumGetPointer(value->value);
	const Datum *form;

	if (reader->from_sql != NULL || (reader->fault != NULL && !value->isnull))
		return false;
	if (value->isnull)
	{
		*value = reader->forms ? reader->forms->when_null : *value;
		return true;
	}
	if (is_integer(&reader->source))
		return convert_integer(
			reader, datum_word(value->value, &reader->source) >> reader->source.unused_bits,
			&value->value);
	if (reader->forms == NULL || reader->source.format != FORMAT_TEXT ||
		VARATT_IS_EXTERNAL(bytes) || VARATT_IS_COMPRESSED(bytes))
		return false;
	form = table_get(reader->forms->by_value, VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes));
	value->value = form ? *form : value->value;
	return form != NULL;
}

NullableDatum
column_convert(const ColumnReader *reader, NullableDatum value, RoutineUse *routines)
{
	MemoryContext caller = CurrentMemoryContext;
	volatile NullableDatum result = {0};

	if (reader->fault != NULL && !value.isnull)
		fault_raise(reader->fault, NULL);
	if (reader->from_sql != NULL)
		return convert_by_handler(reader, value, routines);
	if (value.isnull)
		return value;
	if (reader->direct)
		return (NullableDatum){PointerGetDatum(PG_DETOAST_DATUM_PACKED(value.value))};

	PG_TRY();
	{
		result = convert_by_type(reader, value.value);
	}
	PG_CATCH();
	{
		error_blame(caller, "column \"%s\" does not fit its Java type", reader->label);
	}
	PG_END_TRY();
	return result;
}

char *
column_case_text(const ColumnReader *reader, NullableDatum value)
{
	Oid base = reader->type.base;

	if (value.isnull)
		return "null";
	if (base == BOOLOID || base == FLOAT4OID || base == FLOAT8OID)
		return value_to_cstring(value_from_datum(value.value, base));
	return column_text(value.value, base);
}
