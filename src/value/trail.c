/*
 * trail.c
 *	  Writes a trail as a property path.
 */
#include "postgres.h"

#include "util/words.h"
#include "value/trail.h"

char *
trail_text(const Trail *trail)
{
	const char *outer = trail->outer ? trail_text(trail->outer) : "";

	if (trail->key == NULL)
		return psprintf("%s[%d]", outer, trail->index);
	return psprintf("%s%s%s", outer, *outer ? "." : "",
					words_excerpt(value_to_cstring(trail->key)));
}
