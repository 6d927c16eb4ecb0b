/*
 * declared_type.h
 *	  What is known of the Java type that a JSON value stands for.
 *
 * JSON has one kind of number, and neither dates nor bytes.  A declared type says which of those a
 * value is.  It never decides alone: the SQL may need another type, and the declaration may be
 *wrong.
 */
#ifndef PGBATIS_DECLARED_TYPE_H
#define PGBATIS_DECLARED_TYPE_H

#include "catalog/pg_type_d.h"

/* That of a list or an object holds for the scalars in it. */
typedef struct DeclaredType
{
	Oid type;		   /* the SQL type that is the Java type's equal, or InvalidOid */
	bool is_util_date; /* a java.util.Date, which loses its time of day if "type" is date */
	bool is_bytes;	   /* a byte[] of a declared class, which is a bytea whatever the SQL takes */
	bool is_json;	   /* a type handler writes the whole value as JSON text */
} DeclaredType;

static inline bool
type_is_integer(Oid type)
{
	return type == INT2OID || type == INT4OID || type == INT8OID;
}

static inline bool
type_is_number(Oid type)
{
	return type_is_integer(type) || type == NUMERICOID || type == FLOAT4OID || type == FLOAT8OID;
}

static inline bool
type_is_datetime(Oid type)
{
	return type == DATEOID || type == TIMEOID || type == TIMETZOID || type == TIMESTAMPOID ||
		   type == TIMESTAMPTZOID;
}

#endif
