/*
 * compiled_types.h
 *	  The results of a statement whose columns are known.  Private to this folder.
 */
#ifndef PGBATIS_COMPILED_TYPES_H
#define PGBATIS_COMPILED_TYPES_H

#include "describe/model_builder.h"

/* Adds what comes of one variant's result sets, which are ResultColumns. */
extern void compiled_types_add(ModelBuilder *builder, ValueType *result, List *result_sets);

#endif
