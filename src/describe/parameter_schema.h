/*
 * parameter_schema.h
 *	  The JSON Schema of the parameter that a statement takes.
 */
#ifndef PGBATIS_PARAMETER_SCHEMA_H
#define PGBATIS_PARAMETER_SCHEMA_H

#include "describe/json_schema.h"
#include "mapper/model.h"

/* A self-contained one, in the current memory context.  It analyses the statement. */
extern Value *parameter_schema(const Statement *statement);

#endif
