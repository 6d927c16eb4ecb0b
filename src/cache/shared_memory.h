/*
 * shared_memory.h
 *	  The shared memory of the shared cache.
 */
#ifndef PGBATIS_SHARED_MEMORY_H
#define PGBATIS_SHARED_MEMORY_H

/* Call it once, while preloading.  The server then makes the memory, and each module attaches. */
extern void shared_memory_request(void);

#endif
