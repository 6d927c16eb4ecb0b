/*
 * query_stack.h
 *	  ResultLoaders the nested selects that folding has asked for, a level at a time.
 */
#ifndef PGBATIS_QUERY_STACK_H
#define PGBATIS_QUERY_STACK_H

#include "executor/call.h"

/* Gives results to each eager DeferredLoad of "results", and to those that their rows add. */
extern void query_stack_drain(Call *call, const Results *results);

/* The same, for lazy DeferredLoads.  Nothing may write while they are loaded. */
extern void query_stack_load_lazy(Call *call, List *loads);

#endif
