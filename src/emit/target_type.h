/*
 * target_type.h
 *	  An SQL type that a result, a property or an element is converted to.
 */
#ifndef PGBATIS_TARGET_TYPE_H
#define PGBATIS_TARGET_TYPE_H

#include "nodes/execnodes.h"

typedef enum TargetKind
{
	TARGET_SCALAR,
	TARGET_JSON,
	TARGET_ROW,
	TARGET_ARRAY
} TargetKind;

typedef struct TargetType
{
	TargetKind kind;
	const char *name; /* of the attribute */
	Oid type;
	int32 typmod;
	Oid base; /* under any domains */
	int32 base_typmod;
	void *domain_cache;
	List *casts;
	MemoryContext memory;
	ExprContext *expression_context; /* for the casts; made with the first */

	TupleDesc descriptor;	   /* ROW */
	List *attribute_maps;	   /* kept here by composite.c */
	struct TargetType **parts; /* a ROW's attributes, or an ARRAY's element */

	int16 element_length; /* ARRAY */
	bool element_by_value;
	char element_align;
} TargetType;

/* It lives in "memory", as do its parts.  "name" is that of its attribute, or NULL. */
extern TargetType *target_type_create(MemoryContext memory, const char *name, Oid type,
									  int32 typmod);

/* The attribute of a ROW at this position, or with 0 the element of an ARRAY. */
extern TargetType *target_type_part(TargetType *target, int position);

/* Whether every value of "source" can become one of "type" unchanged.  Neither is a domain. */
extern bool target_type_holds(Oid type, int32 typmod, Oid source);

/* Converts a Datum that is not null, as an assignment in PL/pgSQL does. */
extern Datum target_type_cast(TargetType *target, Datum datum, Oid source, bool *isnull);

#endif
