/*
 * pages.h
 *	  Advice to the kernel about large allocations.
 */
#ifndef PGBATIS_PAGES_H
#define PGBATIS_PAGES_H

/*
 * The size to give a growing buffer that needs "size" bytes.  A large one gets so much that malloc
 * maps it by itself: then it grows without being copied, and what is never touched costs nothing.
 */
extern Size pages_round_up(Size size);

/*
 * Says that fresh memory will be filled from its start.  For a large result, taking a fault for
 * every 4 kB costs as much as writing it.  This is only advice, and does nothing for small sizes.
 */
extern void pages_will_fill(void *start, Size size);

#endif
