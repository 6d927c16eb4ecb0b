/*
 * result_schema.h
 *	  The JSON Schema of one result of a statement.
 */
#ifndef PGBATIS_RESULT_SCHEMA_H
#define PGBATIS_RESULT_SCHEMA_H

#include "describe/json_schema.h"
#include "mapper/model.h"

/* A whole document, in the current memory context.  It runs no statement. */
extern Value *result_schema(const Statement *statement);

#endif
