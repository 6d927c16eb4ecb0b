/*
 * argument_type.h
 *	  What a placeholder's value says about its SQL type, before the SQL has been looked at.
 */
#ifndef PGBATIS_ARGUMENT_TYPE_H
#define PGBATIS_ARGUMENT_TYPE_H

#include "render/render.h"

/* Values that agree in this share a plan, so it is all that may decide a parameter's type. */
typedef struct ArgumentType
{
	Oid declared; /* to try first; UNKNOWNOID leaves it to the SQL */
	Oid fallback; /* for when the SQL asks for none */
	Oid literal;  /* of a number or a boolean: what it is if nothing is declared; else InvalidOid */
} ArgumentType;

extern ArgumentType prepare_argument_type(const Argument *argument);

/* Whether it is a number that jdbcType or javaType has given another type than its own. */
static inline bool
argument_type_is_declared(const ArgumentType *type)
{
	return OidIsValid(type->literal) && type->literal != type->fallback;
}

/* Whether such a value can be bound as "type", if the SQL needs that. */
extern bool argument_type_converts(const ArgumentType *given, Oid type);

#endif
