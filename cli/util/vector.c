/*
 * vector.c
 *	  An array of pointers that grows.
 */
#include "postgres_fe.h"

#include "lib/stringinfo.h"

#include "util/vector.h"

void
vector_add(Vector *vector, const void *item)
{
	if (vector->count == vector->capacity)
	{
		vector->capacity = Max(4, vector->capacity * 2);
		vector->items = pg_realloc(vector->items, vector->capacity * sizeof(void *));
	}
	vector->items[vector->count++] = unconstify(void *, item);
}

void
vector_sort(Vector *vector, int (*compare)(const void *, const void *))
{
	if (vector->count > 1)
		qsort(vector->items, vector->count, sizeof(void *), compare);
}

void
vector_sort_strings(Vector *strings)
{
	vector_sort(strings, pg_qsort_strcmp);
}

int
vector_find_string(const Vector *strings, const char *string)
{
	for (int i = 0; i < strings->count; i++)
		if (strcmp(strings->items[i], string) == 0)
			return i;
	return -1;
}

void
vector_add_new_string(Vector *strings, const char *string)
{
	if (vector_find_string(strings, string) < 0)
		vector_add(strings, string);
}

char *
vector_join(const Vector *strings, const char *separator)
{
	StringInfoData joined;

	initStringInfo(&joined);
	for (int i = 0; i < strings->count; i++)
		appendStringInfo(&joined, "%s%s", i > 0 ? separator : "", (char *) strings->items[i]);
	return joined.data;
}
