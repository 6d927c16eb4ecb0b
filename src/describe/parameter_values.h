/*
 * parameter_values.h
 *	  The JSON Schemas of what a caller passes for an SQL type or for a declared class.
 *
 * They are for values other than null, and in the current memory context.
 */
#ifndef PGBATIS_PARAMETER_VALUES_H
#define PGBATIS_PARAMETER_VALUES_H

#include "describe/json_schema.h"
#include "reflection/java_class.h"

typedef struct ParameterValues
{
	bool quotes_big_numbers; /* results do, and a value from a result can be passed back */
	bool is_intercepted;	 /* an interceptor may supply any key */
	const char *path;		 /* to the part that is being described, for its title */
	Value *definitions;		 /* of the beans that schemas refer to, for schema_document */
	List *beans;			 /* their JavaClasses, in the same order */
} ParameterValues;

/* InvalidOid stands for any value. */
extern Value *parameter_values_of_type(const ParameterValues *values, Oid type);

/* Returns NULL if nothing is known of the class. */
extern Value *parameter_values_of_class(ParameterValues *values, const JavaClass *java_class);

/* A bean or the arguments of a method, written out where the other would refer to it. */
extern Value *parameter_values_of_bean(ParameterValues *values, const JavaClass *bean);

/* Adds the beans that have been referred to to the definitions.  Call it last. */
extern void parameter_values_finish(ParameterValues *values);

#endif
