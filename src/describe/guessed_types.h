/*
 * guessed_types.h
 *	  The results of a statement whose columns are not known.  Private to this folder.
 */
#ifndef PGBATIS_GUESSED_TYPES_H
#define PGBATIS_GUESSED_TYPES_H

#include "describe/model_builder.h"

/* Adds what the statement's result maps can make of any columns. */
extern void guessed_types_add(ModelBuilder *builder, ValueType *result);

#endif
