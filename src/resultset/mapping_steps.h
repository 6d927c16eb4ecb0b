/*
 * mapping_steps.h
 *	  Turns the mappings of one result map into steps.  Private to this folder.
 */
#ifndef PGBATIS_MAPPING_STEPS_H
#define PGBATIS_MAPPING_STEPS_H

#include "resultset/compiler.h"

/* Returns the slot.  "property" may be NULL. */
extern int steps_add_column(Compiler *compiler, ColumnReader reader, const char *property);
extern int steps_mapping_column(const Compiler *compiler, const Mapping *mapping);
extern void steps_compile_scalar(Compiler *compiler);

/* "arguments" are the AutoColumns of a constructor that is mapped automatically. */
extern void steps_compile_object(Compiler *compiler, List *arguments);

#endif
