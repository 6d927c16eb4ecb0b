/*
 * column_values.c
 *	  Follows the conversions of resultset/column_reader.c.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"

#include "describe/column_values.h"

static inline bool
is_null_form(const Value *given)
{
	return given == NULL || given->kind == VALUE_NULL;
}

static bool
storage_reads_null(const Storage *storage, bool column_may_be_null)
{
	return (column_may_be_null && is_null_form(storage->when_null)) ||
		   (storage->when_unknown != NULL && is_null_form(storage->when_unknown));
}

uint64
column_implied_tables(const ResultColumns *columns, const ColumnReader *reader)
{
	bool reads_null = reader->from_sql != NULL ||
					  (reader->forms != NULL && !is_null_form(reader->forms->storage->when_null));

	return reads_null ? 0 : columns->facts[reader->column].implies;
}

bool
column_is_never_null(const ResultColumns *columns, const ColumnReader *reader, uint64 tables)
{
	const ColumnFacts *facts = &columns->facts[reader->column];
	bool never_null = facts->is_never_null || (facts->needs & tables) != 0;

	if (reader->forms != NULL)
		return !storage_reads_null(reader->forms->storage, !never_null);
	if (reader->from_sql != NULL || reader->fault != NULL)
		return false;

	/* An empty text is no character and no JSON, and infinity has no time of day. */
	return never_null &&
		   (reader->direct || (reader->java_type != JAVA_CHARACTER &&
							   reader->java_type != JAVA_TIME && reader->type.oid != JSONBOID));
}

static inline void
add_type(ValueType *type, Oid oid)
{
	value_type_add_scalar(type, (ScalarType){{oid, -1}});
}

static void
add_forms(ValueType *type, const Storage *storage)
{
	List *constants = NIL;
	ListCell *cell;

	foreach(cell, storage->forms)
		constants = lappend(constants, ((StoredForm *) lfirst(cell))->given);
	if (constants != NIL && ((Value *) linitial(constants))->kind == VALUE_BOOL)
	{
		add_type(type, BOOLOID);
		return;
	}
	if (!is_null_form(storage->when_null))
		constants = lappend(constants, storage->when_null);
	if (!is_null_form(storage->when_unknown))
		constants = lappend(constants, storage->when_unknown);
	value_type_add_scalar(type, (ScalarType){{TEXTOID, -1}, .constants = constants});
}

/* A column that is narrower than its Java type stays as it is. */
void
handling_add_values(ValueType *type, Handling handling)
{
	if (handling.storage != NULL && handling.handler == NULL)
	{
		add_forms(type, handling.storage);
		return;
	}
	switch (handling.handler == NULL ? handling.type : JAVA_NATIVE)
	{
		case JAVA_BYTES:
			value_type_add_scalar(type, (ScalarType){{TEXTOID, -1}, .is_base64 = true});
			break;
		case JAVA_STRING:
		case JAVA_CHARACTER:
			add_type(type, TEXTOID);
			add_type(type, BPCHAROID);
			break;
		case JAVA_BOOLEAN:
			add_type(type, BOOLOID);
			break;
		case JAVA_BYTE:
		case JAVA_SHORT:
		case JAVA_INT:
			add_type(type, INT4OID);
			break;
		case JAVA_LONG:
			add_type(type, INT4OID);
			add_type(type, INT8OID);
			break;
		case JAVA_BIG_INTEGER:
		case JAVA_DECIMAL:
			add_type(type, INT4OID);
			add_type(type, NUMERICOID);
			break;
		case JAVA_FLOAT:
			add_type(type, FLOAT4OID);
			break;
		case JAVA_DOUBLE:
			add_type(type, FLOAT8OID);
			break;
		case JAVA_DATE:
			add_type(type, DATEOID);
			break;
		case JAVA_TIME:
			add_type(type, TIMEOID);
			add_type(type, TIMETZOID);
			break;
		default:
			type->is_open = true;
			break;
	}
}

void
column_add_values(ValueType *type, const ResultColumns *columns, const ColumnReader *reader)
{
	const ColumnFacts *facts = &columns->facts[reader->column];
	SqlType sql = {reader->type.oid, -1};

	if (reader->fault != NULL)
		return;
	if (reader->forms != NULL)
		add_forms(type, reader->forms->storage);
	else if (!facts->has_fixed_type && reader->from_sql == NULL)
		handling_add_values(type,
							(Handling){reader->has_handler ? JAVA_NATIVE : reader->java_type});
	else
	{
		if (reader->direct)
		{
			sql.typmod = TupleDescAttr(columns->descriptor, reader->column)->atttypmod;
			sql.is_flat = facts->is_flat;
		}
		value_type_add_scalar(type, (ScalarType){sql, reader->type.is_base64});
	}
}
