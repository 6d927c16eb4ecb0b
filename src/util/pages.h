/*
 * pages.h
 *	  Advice to the kernel about large allocations.
 */
#ifndef PGBATIS_PAGES_H
#define PGBATIS_PAGES_H

/*
 * Says that fresh memory will be filled from its start.  For a large result, taking a fault for
 * every 4 kB costs as much as writing it.  This is only advice, and does nothing for small sizes.
 */
extern void pages_will_fill(void *start, Size size);

#endif
