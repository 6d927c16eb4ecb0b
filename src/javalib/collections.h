/*
 * collections.h
 *	  Operations on whole lists.  Items pass into a new list unchanged.
 */
#ifndef PGBATIS_COLLECTIONS_H
#define PGBATIS_COLLECTIONS_H

#include "value/utf16.h"

/* Each returns a new list or string. */
extern Value *list_copy_range(const Value *list, int start, int end);
extern Value *list_distinct(const Value *list, bool as_set);
extern Value *list_sorted(const Value *list);
extern Value *list_join(const Value *list, Utf16 separator);

/* An Optional is a list of at most one item. */
extern Value *list_optional(Value *value);

/* These raise an error for an index that is out of range. */
extern void list_check_index(const Value *list, int index, int first, int last);
extern Value **list_item_slot(const Value *list, int index);

/* The keys, values or entries of a map as a new list. */
typedef enum MapView
{
	MAP_KEYS,
	MAP_VALUES,
	MAP_ENTRIES
} MapView;

extern Value *map_view(const Value *map, MapView view);

#endif
