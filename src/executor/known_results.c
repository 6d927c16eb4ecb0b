/*
 * known_results.c
 *	  Keeps the table of a call's selects.
 */
#include "postgres.h"

#include "executor/known_results.h"

void
known_add(KnownResults *known, LocalEntry *entry)
{
	if (known->by_key == NULL)
		known->by_key = table_new(known->memory);
	table_put(known->by_key, entry->key, entry->key_length, entry);
}

void
known_add_own(KnownResults *known, LocalEntry *entry)
{
	entry->next = known->own;
	known->own = entry;
}

void
known_forget(KnownResults *known)
{
	if (known->by_key != NULL)
		table_discard(known->by_key);
	known->by_key = NULL;
	known->own = NULL;
	known->incomplete = true;
}
