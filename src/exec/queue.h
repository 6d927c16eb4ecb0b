/*
 * queue.h
 *	  Loads the nested selects that folding has asked for, a level at a time.
 */
#ifndef PGBATIS_QUEUE_H
#define PGBATIS_QUEUE_H

#include "exec/call.h"

/* Gives results to each pending Request of the graph, and to those that their rows add. */
extern void queue_drain(Call *call);

/* The same, for lazy Requests.  Nothing may write while they are loaded. */
extern void queue_load_lazy(Call *call, List *requests);

#endif
