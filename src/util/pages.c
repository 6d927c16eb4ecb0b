/*
 * pages.c
 *	  Asks for transparent huge pages, where the system has them and leaves it to programs to ask.
 */
#include "postgres.h"

#include <sys/mman.h>
#include <unistd.h>

#include "util/pages.h"

#define LARGE_SIZE ((Size) 4 * 1024 * 1024)
#define MAPPED_SIZE ((Size) 32 * 1024 * 1024) /* glibc maps anything of this size */

Size
pages_round_up(Size size)
{
	return size > LARGE_SIZE ? Max(size, MAPPED_SIZE) : size;
}

void
pages_will_fill(void *start, Size size)
{
#ifdef MADV_HUGEPAGE
	if (size >= MAPPED_SIZE)
	{
		/* Advice for part of a mapping would split it, and then realloc would have to copy. */
		Size lead = (uintptr_t) start % (Size) sysconf(_SC_PAGESIZE);

		(void) madvise((char *) start - lead, lead + size, MADV_HUGEPAGE);
	}
#endif
}
