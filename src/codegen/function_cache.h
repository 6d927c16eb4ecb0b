/*
 * function_cache.h
 *	  What this connection knows of the functions in the language pgbatis that it has called.
 */
#ifndef PGBATIS_FUNCTION_CACHE_H
#define PGBATIS_FUNCTION_CACHE_H

#include "fmgr.h"

#include "codegen/stored_function.h"

typedef struct CachedFunction
{
	const StoredFunction *stored;
	uint64 library_serial; /* of the latest Library whose statement it was found to match */
	bool passes_null;	   /* without any argument, the parameter is null rather than empty */
} CachedFunction;

/* Raises an error if the function's definition is not valid.  In the current memory context. */
extern StoredFunction *function_read(Oid oid);

/* The same.  The result lasts at least until the end of the transaction. */
extern CachedFunction *function_cache_get(Oid oid);

/*
 * Makes the parameter of the statement from the arguments, in the current memory context.  It is
 * what their JSON would be.  Raises an error if the function does not match the statement.
 */
extern Value *function_parameter(CachedFunction *function, const Statement *statement,
								 FunctionCallInfo fcinfo);

#endif
