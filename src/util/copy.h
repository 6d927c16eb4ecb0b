/*
 * copy.h
 *	  memcpy for a few bytes.
 */
#ifndef PGBATIS_COPY_H
#define PGBATIS_COPY_H

/*
 * Most values are short, and for those a call of memcpy costs more than the copying.
 * Two moves that overlap cover any length between their size and twice that.
 */
static inline void
copy_short(char *to, const char *from, Size length)
{
	if (length > 32)
		memcpy(to, from, length);
	else if (length >= 16)
	{
		memcpy(to, from, 16);
		memcpy(to + length - 16, from + length - 16, 16);
	}
	else if (length >= 8)
	{
		memcpy(to, from, 8);
		memcpy(to + length - 8, from + length - 8, 8);
	}
	else if (length >= 4)
	{
		memcpy(to, from, 4);
		memcpy(to + length - 4, from + length - 4, 4);
	}
	else if (length > 0)
	{
		to[0] = from[0];
		to[length / 2] = from[length / 2];
		to[length - 1] = from[length - 1];
	}
}

#endif
