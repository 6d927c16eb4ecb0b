/*
 * statement_reads.h
 *	  What a statement and the nested selects below it read of the call's parameter.
 *
 * It is worked out when first needed, and kept with the statement.
 */
#ifndef PGBATIS_STATEMENT_READS_H
#define PGBATIS_STATEMENT_READS_H

#include "mapper/script_keys.h"

/* All that a call of the statement can read of its parameter. */
extern const ScriptKeys *statement_reads_of_call(Statement *statement);

/* What its nested selects need of "root", in "memory".  NULL if none of them names _root. */
extern const Jsonb *statement_reads_below(Statement *statement, Value *root, MemoryContext memory);

/* What it needs as a nested select, for itself and for those below it.  NULL if nothing. */
extern Value *statement_reads_of_root(Statement *statement, const Jsonb *root);

/* The nested selects at any depth that name _root. */
extern List *statement_root_readers(const Statement *statement);

#endif
