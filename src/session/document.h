/*
 * document.h
 *	  The whole result of the statement that was called, as one json or jsonb value.
 */
#ifndef PGBATIS_DOCUMENT_H
#define PGBATIS_DOCUMENT_H

#include "executor/call.h"
#include "session/result_format.h"

/* The value is allocated in "memory".  It is null only for DOCUMENT_ONE. */
extern NullableDatum document_select(Call *call, Value *parameter, const DocumentOptions *options,
									 MemoryContext memory);

/* The number of results. */
extern int64 document_count(Call *call, Value *parameter);

#endif
