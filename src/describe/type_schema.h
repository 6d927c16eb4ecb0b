/*
 * type_schema.h
 *	  The JSON Schema of an SQL type's values, as they are written in a result.
 */
#ifndef PGBATIS_TYPE_SCHEMA_H
#define PGBATIS_TYPE_SCHEMA_H

#include "describe/json_schema.h"

typedef struct SqlType
{
	Oid oid;
	int32 typmod;
	bool is_flat; /* if it is an array: it is known to have one dimension at most */
} SqlType;

/* For values other than SQL's null.  In the current memory context, and without references. */
extern Value *type_schema(SqlType type, bool quotes_big_numbers);

#endif
