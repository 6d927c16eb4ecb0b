/*
 * big_numbers.c
 *	  Converts each member of an array or a row by itself, and lets the server join the results.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type_d.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "emit/big_numbers.h"
#include "util/limit.h"

static bool
may_hold_big_numbers(Oid type)
{
	Oid base = getBaseType(type);
	Oid element = get_element_type(base);

	check_stack_depth();
	if (OidIsValid(element))
		return may_hold_big_numbers(element);
	return base == INT8OID || base == NUMERICOID || type_is_rowtype(base);
}

static Datum
convert_array(Fallback *fallback, Oid function, ArrayType *array)
{
	Oid json_type = function == F_TO_JSONB ? JSONBOID : JSONOID;
	int16 length;
	bool by_value;
	char align;
	Datum *values;
	bool *nulls;
	int count;

	get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &by_value, &align);
	deconstruct_array(array, ARR_ELEMTYPE(array), length, by_value, align, &values, &nulls, &count);
	for (int i = 0; i < count; i++)
		if (!nulls[i])
			values[i] = big_numbers_convert(fallback, function, values[i], ARR_ELEMTYPE(array));
	array = construct_md_array(values, nulls, ARR_NDIM(array), ARR_DIMS(array), ARR_LBOUND(array),
							   json_type, -1, false, TYPALIGN_INT);
	return fallback_convert(fallback, function, PointerGetDatum(array), get_array_type(json_type));
}

static Datum
convert_row(Fallback *fallback, Oid function, HeapTupleHeader row)
{
	TupleDesc source =
		lookup_rowtype_tupdesc_copy(HeapTupleHeaderGetTypeId(row), HeapTupleHeaderGetTypMod(row));
	HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(row), .t_data = row};
	Datum *values = palloc(source->natts * sizeof(Datum));
	bool *nulls = palloc(source->natts * sizeof(bool));
	TupleDesc converted;
	int count = 0;

	for (int i = 0; i < source->natts; i++)
		count += !TupleDescAttr(source, i)->attisdropped;
	converted = CreateTemplateTupleDesc(count);
	heap_deform_tuple(&tuple, source, values, nulls);
	count = 0;
	for (int i = 0; i < source->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(source, i);

		if (attribute->attisdropped)
			continue;
		nulls[count] = nulls[i];
		if (!nulls[i])
			values[count] = big_numbers_convert(fallback, function, values[i], attribute->atttypid);
		TupleDescInitEntry(converted, (AttrNumber) ++count, NameStr(attribute->attname),
						   function == F_TO_JSONB ? JSONBOID : JSONOID, -1, 0);
	}
	return fallback_convert(
		fallback, function,
		HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(converted), values, nulls)), RECORDOID);
}

Datum
big_numbers_convert(Fallback *fallback, Oid function, Datum datum, Oid type)
{
	Oid base = getBaseType(type);

	CHECK_FOR_INTERRUPTS();
	if (!may_hold_big_numbers(base))
		return fallback_convert(fallback, function, datum, type);
	if (type_is_array(base))
		return convert_array(fallback, function, DatumGetArrayTypeP(datum));
	if (type_is_rowtype(base))
		return convert_row(fallback, function, DatumGetHeapTupleHeader(datum));
	datum = CStringGetTextDatum(
		OidOutputFunctionCall(base == INT8OID ? F_INT8OUT : F_NUMERIC_OUT, datum));
	return fallback_convert(fallback, function, datum, TEXTOID);
}

static Value *
quote_columns(Fallback *fallback, Value *value, int depth)
{
	CHECK_FOR_INTERRUPTS();
	if (OidIsValid(value->sql_type))
	{
		if (value->kind == VALUE_NULL || !may_hold_big_numbers(value->sql_type))
			return value;
		return value_from_jsonb(DatumGetJsonbP(
			big_numbers_convert(fallback, F_TO_JSONB, value->sql_datum, value->sql_type)));
	}
	if (value->kind == VALUE_LIST || value->kind == VALUE_MAP)
		limit_check_depth(++depth, "value");
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		value->list.items[i] = quote_columns(fallback, value->list.items[i], depth);
	for (int i = 0; value->kind == VALUE_MAP && i < value->map.count; i++)
		value->map.entries[i].value = quote_columns(fallback, value->map.entries[i].value, depth);
	return value;
}

Value *
big_numbers_quote_columns(Value *parameter)
{
	return quote_columns(&(Fallback){.memory = CurrentMemoryContext}, parameter, 0);
}
