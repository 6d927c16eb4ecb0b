/*
 * to_datum.c
 *	  Converts a value to the SQL type that a statement asks for.
 *
 * The catalog is read once for each type into a Target, so a long array of composites pays for
 * its look-ups once.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "compat.h"
#include "util/limit.h"
#include "value/cast.h"
#include "value/coerce.h"
#include "value/property_path.h"
#include "value/scalar_forms.h"
#include "value/to_datum.h"

typedef enum TargetKind
{
	TARGET_SCALAR, /* which no list or object can stand for */
	TARGET_OTHER,
	TARGET_STRING,
	TARGET_JSON,
	TARGET_HSTORE,
	TARGET_ARRAY,
	TARGET_COMPOSITE
} TargetKind;

typedef struct Target
{
	Oid type;
	Conversion *conversion;
	void *domain_cache;

	/* The rest describes the type under any domains. */
	Oid base;
	int32 typmod;
	TargetKind kind;
	int16 length;
	bool by_value;
	char alignment;
	FmgrInfo input;
	Oid input_parameter;
	struct Target *element;		/* of an array */
	TupleDesc descriptor;		/* of a composite */
	struct Target **attributes; /* NULL for a dropped one */
} Target;

/* An array being filled, in row-major order. */
typedef struct ArrayShape
{
	int ndims;
	int dims[MAXDIM];
	Datum *datums;
	bool *nulls;
	int filled;
} ArrayShape;

static Datum convert(Value *value, Target *target, int depth, bool *isnull);

static TargetKind
classify(Form_pg_type form)
{
	if (form->oid == JSONOID || form->oid == JSONBOID)
		return TARGET_JSON;
	if (form->typtype == TYPTYPE_COMPOSITE)
		return TARGET_COMPOSITE;

	/* int2vector and oidvector look like arrays, but have rules of their own. */
	if (IsTrueArrayType(form) && get_array_type(form->typelem) == form->oid)
		return TARGET_ARRAY;
	if (strcmp(NameStr(form->typname), "hstore") == 0)
		return TARGET_HSTORE;
	switch (form->typcategory)
	{
		case TYPCATEGORY_STRING:
			return TARGET_STRING;
		case TYPCATEGORY_BOOLEAN:
		case TYPCATEGORY_DATETIME:
		case TYPCATEGORY_ENUM:
		case TYPCATEGORY_NUMERIC:
		case TYPCATEGORY_PSEUDOTYPE:
		case TYPCATEGORY_TIMESPAN:
			return TARGET_SCALAR;
		default:
			return form->oid == BYTEAOID ? TARGET_SCALAR : TARGET_OTHER;
	}
}

static Target *
make_target(Oid type, int32 typmod, Conversion *conversion)
{
	Target *target = palloc0(sizeof(Target));
	HeapTuple tuple;
	Form_pg_type form;
	Oid input;

	check_stack_depth();
	target->type = type;
	target->conversion = conversion;
	target->typmod = typmod;
	target->base = getBaseTypeAndTypmod(type, &target->typmod);
	tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(target->base));
	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for type %u", target->base);
	form = (Form_pg_type) GETSTRUCT(tuple);
	target->kind = classify(form);
	target->length = form->typlen;
	target->by_value = form->typbyval;
	target->alignment = form->typalign;
	ReleaseSysCache(tuple);
	getTypeInputInfo(target->base, &input, &target->input_parameter);
	fmgr_info(input, &target->input);
	return target;
}

static Datum
parse_text(char *text, Target *target)
{
	return InputFunctionCall(&target->input, text, target->input_parameter, target->typmod);
}

static Datum
convert_json(Value *value, Target *target)
{
	Jsonb *jsonb = value_to_jsonb(value);

	if (target->base == JSONBOID)
		return JsonbPGetDatum(jsonb);
	return CStringGetTextDatum(JsonbToCString(NULL, &jsonb->root, (int) VARSIZE(jsonb)));
}

static void
append_hstore_string(StringInfo out, Value *value)
{
	appendStringInfoChar(out, '"');
	for (const char *next = value_literal_text(value); *next; next++)
	{
		if (*next == '"' || *next == '\\')
			appendStringInfoChar(out, '\\');
		appendStringInfoChar(out, *next);
	}
	appendStringInfoChar(out, '"');
}

static Datum
convert_hstore(Value *map, Target *target)
{
	StringInfoData out;

	initStringInfo(&out);
	for (int i = 0; i < map->map.count; i++)
	{
		ValueEntry *entry = &map->map.entries[i];

		if (i > 0)
			appendStringInfoChar(&out, ',');
		append_hstore_string(&out, entry->key);
		appendStringInfoString(&out, "=>");
		if (entry->value->kind == VALUE_NULL)
			appendStringInfoString(&out, "NULL");
		else
			append_hstore_string(&out, entry->value);
	}
	return parse_text(out.data, target);
}

static bool
is_byte_list(const Value *list, const Target *target)
{
	return target->base == BYTEAOID && list->list.count > 0 && value_is_number(list->list.items[0]);
}

/* The first items give the dimensions, unless a list is itself a fit element. */
static void
measure_array(Value *list, const Target *element, ArrayShape *shape)
{
	bool nests = element->kind != TARGET_JSON && element->kind != TARGET_ARRAY;

	for (;;)
	{
		if (shape->ndims == MAXDIM)
			ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
					errmsg("list is nested deeper than the %d dimensions of an array", MAXDIM));
		shape->dims[shape->ndims++] = list->list.count;
		if (!nests || list->list.count == 0 || list->list.items[0]->kind != VALUE_LIST ||
			is_byte_list(list->list.items[0], element))
			return;
		list = list->list.items[0];
	}
}

static void
fill_array(Value *value, Target *element, ArrayShape *shape, int dimension, int depth)
{
	bool is_list = value->kind == VALUE_LIST;

	if (dimension == shape->ndims && !(is_list && element->kind == TARGET_STRING))
	{
		shape->datums[shape->filled] = convert(value, element, depth, &shape->nulls[shape->filled]);
		shape->filled++;
		return;
	}
	if (dimension == shape->ndims || !is_list || value->list.count != shape->dims[dimension])
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("nested lists do not form an array of %s", format_type_be(element->type)),
				errdetail("The lists at each level must have the same length."));
	for (int i = 0; i < value->list.count; i++)
		fill_array(value->list.items[i], element, shape, dimension + 1, depth);
}

static Datum
convert_array(Value *list, Target *target, int depth)
{
	ArrayShape shape = {0};
	int lower_bounds[MAXDIM];
	Target *element;
	int count;

	if (!target->element)
		target->element =
			make_target(get_element_type(target->base), target->typmod, target->conversion);
	element = target->element;
	measure_array(list, element, &shape);
	count = ArrayGetNItems(shape.ndims, shape.dims);
	shape.datums = value_alloc(count * sizeof(Datum));
	shape.nulls = value_alloc(count * sizeof(bool));
	fill_array(list, element, &shape, 0, depth + 1);
	for (int i = 0; i < shape.ndims; i++)
		lower_bounds[i] = 1;
	return PointerGetDatum(construct_md_array(shape.datums, shape.nulls, shape.ndims, shape.dims,
											  lower_bounds, element->type, element->length,
											  element->by_value, element->alignment));
}

static bool
names_attribute(const Value *key, TupleDesc descriptor)
{
	for (int i = 0; i < descriptor->natts; i++)
	{
		const char *name = NameStr(TupleDescAttr(descriptor, i)->attname);

		if ((int) strlen(name) == key->string.length &&
			memcmp(name, key->string.data, key->string.length) == 0)
			return true;
	}
	return false;
}

/* A key that is exactly an attribute's name goes to that attribute and to no other. */
static Value *
attribute_value(const Value *map, const char *name, TupleDesc descriptor)
{
	Value *exact = value_map_get(map, name, (int) strlen(name));

	if (exact)
		return exact;
	for (int i = 0; i < map->map.count; i++)
	{
		ValueEntry *entry = &map->map.entries[i];

		if (value_is_like_name(entry->key, name) && !names_attribute(entry->key, descriptor))
			return entry->value;
	}
	return value_null();
}

static void
describe_composite(Target *target)
{
	target->descriptor = lookup_rowtype_tupdesc_copy(target->base, -1);
	target->attributes = palloc0(target->descriptor->natts * sizeof(Target *));
	for (int i = 0; i < target->descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(target->descriptor, i);

		if (!attribute->attisdropped)
			target->attributes[i] =
				make_target(attribute->atttypid, attribute->atttypmod, target->conversion);
	}
}

static Datum
convert_composite(Value *map, Target *target, int depth)
{
	TupleDesc descriptor;
	Datum *datums;
	bool *nulls;

	if (!target->descriptor)
		describe_composite(target);
	descriptor = target->descriptor;
	datums = value_alloc(descriptor->natts * sizeof(Datum));
	nulls = value_alloc(descriptor->natts * sizeof(bool));
	for (int i = 0; i < descriptor->natts; i++)
	{
		const char *name = NameStr(TupleDescAttr(descriptor, i)->attname);

		datums[i] = (Datum) 0;
		nulls[i] = true;
		if (target->attributes[i])
			datums[i] = convert(attribute_value(map, name, descriptor), target->attributes[i],
								depth + 1, &nulls[i]);
	}
	return HeapTupleHeaderGetDatum(heap_form_tuple(descriptor, datums, nulls)->t_data);
}

static Datum
convert_scalar(Value *value, Target *target)
{
	Datum datum;

	if (scalar_form_read(value, target->base, target->typmod, target->conversion, &datum))
		return datum;
	return parse_text(scalar_form_text(value, target->base), target);
}

/* For a list or an object, and a type of which we know nothing, such as vector or geometry. */
static Datum
convert_other(Value *value, Target *target, int depth)
{
	Cast cast;
	bool isnull;

	if (!cast_find(value, target->base, &cast))
		return parse_text(value_literal_text(value), target);
	return cast_apply(
		&cast, convert(value, make_target(cast.source, -1, target->conversion), depth, &isnull),
		target->typmod);
}

static Datum
convert_present(Value *value, Target *target, int depth)
{
	bool is_text = value->kind == VALUE_STRING || value->kind == VALUE_CHAR;
	bool takes_text = target->kind == TARGET_JSON || target->kind == TARGET_STRING;

	if (target->conversion->declared.is_json && depth == 0 && takes_text)
		return parse_text(scalar_form_compact_json(value), target);

	/* A string is JSON text only as a whole parameter; inside another value it is a string. */
	if (target->kind == TARGET_JSON && (depth > 0 || !is_text))
		return convert_json(value, target);
	if (takes_text)
		return parse_text(value_literal_text(value), target);
	if (value->kind < VALUE_LIST || (value->kind == VALUE_LIST && target->base == BYTEAOID))
		return convert_scalar(value, target);
	limit_check_depth(depth, "parameter");
	if (value->kind == VALUE_LIST && target->kind == TARGET_ARRAY)
		return convert_array(value, target, depth);
	if (value->kind == VALUE_MAP && target->kind == TARGET_COMPOSITE)
		return convert_composite(value, target, depth);
	if (value->kind == VALUE_MAP && target->kind == TARGET_HSTORE)
		return convert_hstore(value, target);
	if (target->kind == TARGET_OTHER)
		return convert_other(value, target, depth);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("cannot convert %s to type %s", value_kind_name(value),
				   format_type_be(target->type)));
}

static Datum
convert(Value *value, Target *target, int depth, bool *isnull)
{
	Datum datum = (Datum) 0;

	CHECK_FOR_INTERRUPTS();
	*isnull = value->kind == VALUE_NULL;
	if (!*isnull)
		datum = convert_present(value, target, depth);
	if (target->type != target->base)
		domain_check(datum, *isnull, target->type, &target->domain_cache, CurrentMemoryContext);
	return datum;
}

/* The input functions of some extensions give bad text no SQLSTATE, or that of bad SQL. */
static pg_noinline Datum
convert_by_catalog(Value *value, Oid type, Conversion *conversion, bool *isnull)
{
	MemoryContext caller = CurrentMemoryContext;
	Target *target = make_target(type, -1, conversion);
	volatile Datum datum = (Datum) 0;

	PG_TRY();
	{
		datum = convert(value, target, 0, isnull);
	}
	PG_CATCH();
	{
		ErrorData *error;

		if (geterrcode() != ERRCODE_INTERNAL_ERROR && geterrcode() != ERRCODE_SYNTAX_ERROR)
			PG_RE_THROW();
		MemoryContextSwitchTo(caller);
		error = CopyErrorData();
		FlushErrorState();
		error->sqlerrcode = ERRCODE_INVALID_TEXT_REPRESENTATION;
		ReThrowError(error);
	}
	PG_END_TRY();
	return datum;
}

Datum
value_to_parameter(Value *value, Oid type, Conversion *conversion, bool *isnull)
{
	*isnull = false;
	if (unlikely(conversion->declared.is_json))
		return convert_by_catalog(value, type, conversion, isnull);
	if (value->sql_type == type)
		return value->sql_datum;
	if (value->kind == VALUE_STRING && (type == TEXTOID || type == VARCHAROID))
		return PointerGetDatum(cstring_to_text_with_len(value->string.data, value->string.length));
	if (value->kind == VALUE_INT && type == INT4OID)
		return Int32GetDatum((int32) value->integer);
	if ((value->kind == VALUE_INT || value->kind == VALUE_LONG) && type == INT8OID)
		return Int64GetDatum(value->integer);
	if ((value->kind == VALUE_BIGINT || value->kind == VALUE_DECIMAL) && type == NUMERICOID)
		return NumericGetDatum(value->numeric);
	if (value->kind == VALUE_BOOL && type == BOOLOID)
		return BoolGetDatum(value->boolean);
	return convert_by_catalog(value, type, conversion, isnull);
}

Datum
value_to_datum(Value *value, Oid type, bool *isnull)
{
	return value_to_parameter(value, type, &(Conversion){0}, isnull);
}
