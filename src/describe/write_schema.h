/*
 * write_schema.h
 *	  The JSON Schema of the row that pgbatis.execute returns, with the keys that come back in it.
 */
#ifndef PGBATIS_WRITE_SCHEMA_H
#define PGBATIS_WRITE_SCHEMA_H

#include "describe/json_schema.h"
#include "describe/result_model.h"

/* In the current memory context, and without references. */
extern Value *write_schema(ResultModel *model, const Statement *statement);

#endif
