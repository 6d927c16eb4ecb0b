#ifndef PGBATIS_CLI_VECTOR_H
#define PGBATIS_CLI_VECTOR_H

/* All zeroes is an empty one. */
typedef struct Vector
{
	void **items;
	int count;
	int capacity;
} Vector;

/* Sets the pointer "item" to each item in turn, also to those that are added meanwhile. */
#define foreach(item, vector)                                                                      \
	for (int item##_index = 0;                                                                     \
		 item##_index < (vector)->count && ((item) = (vector)->items[item##_index], true);         \
		 item##_index++)

extern void vector_add(Vector *vector, const void *item);

/* The function gets pointers to two items. */
extern void vector_sort(Vector *vector, int (*compare)(const void *, const void *));

/* For vectors of strings. */
extern void vector_sort_strings(Vector *strings);
extern int vector_find_string(const Vector *strings, const char *string); /* or -1 */
extern void vector_add_new_string(Vector *strings, const char *string);
extern char *vector_join(const Vector *strings, const char *separator);

#endif
