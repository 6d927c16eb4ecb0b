/*
 * read_set.c
 *	  Notices when namespaces were read on both sides of a reload.
 *
 * Namespaces are read one by one, as they are needed, so a load can commit between two of them.
 * Its invalidation message cannot tell us, because that is sent a moment after the commit has
 * become visible.  So we compare the stamps of the rows that were read with those that a single
 * scan of the table finds.  The result of that scan is kept: a namespace that is read later, and
 * still has the stamp that it had then, belongs to the same version.  That takes one look-up.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "mapper/read_set.h"
#include "store/extension_rows.h"

typedef struct NamespaceRead
{
	const char *name;
	uint64 stamp;
} NamespaceRead;

struct ReadSet
{
	MemoryContext memory;
	uint64 config_stamp;
	List *namespaces; /* of NamespaceRead */
	int nconfirmed;	  /* so many of them, and the config, are known to be of one version */

	MemoryContext stamps_memory;
	Table *stamps; /* of all namespaces in that version, or NULL */
};

ReadSet *
read_set_create(MemoryContext memory)
{
	ReadSet *set = MemoryContextAllocZero(memory, sizeof(ReadSet));

	set->memory = memory;
	set->stamps_memory =
		AllocSetContextCreate(memory, "pgbatis stamps", ALLOCSET_START_SMALL_SIZES);
	return set;
}

void
read_set_add_config(ReadSet *set, uint64 stamp)
{
	set->config_stamp = stamp;
}

void
read_set_add_namespace(ReadSet *set, const char *namespace, List *files)
{
	MemoryContext caller = MemoryContextSwitchTo(set->memory);
	NamespaceRead *entry = palloc0(sizeof(NamespaceRead));
	ListCell *cell;

	entry->name = pstrdup(namespace);
	foreach(cell, files)
		entry->stamp += ((const StoredMapper *) lfirst(cell))->stamp;
	set->namespaces = lappend(set->namespaces, entry);
	MemoryContextSwitchTo(caller);
}

void
read_set_invalidate(ReadSet *set)
{
	set->stamps = NULL;
}

static bool
stamps_agree(const ReadSet *set, Table *stamps, int first)
{
	ListCell *cell;

	for_each_from(cell, set->namespaces, first)
	{
		const NamespaceRead *entry = lfirst(cell);
		const uint64 *stamp = table_get_name(stamps, entry->name);

		if (entry->stamp != (stamp ? *stamp : 0))
			return false;
	}
	return true;
}

/* A config that is the same before and after the scan was the same during it. */
static bool
agrees_with_tables(ReadSet *set)
{
	MemoryContext caller;
	Table *stamps;

	set->stamps = NULL;
	MemoryContextReset(set->stamps_memory);
	caller = MemoryContextSwitchTo(set->stamps_memory);
	stamps = store_namespace_stamps();
	MemoryContextSwitchTo(caller);
	if (!stamps_agree(set, stamps, 0) || store_config().stamp != set->config_stamp)
		return false;
	set->stamps = stamps;
	return true;
}

bool
read_set_is_one_version(ReadSet *set)
{
	if (set->nconfirmed == list_length(set->namespaces))
		return true;
	if ((set->stamps == NULL || !stamps_agree(set, set->stamps, set->nconfirmed)) &&
		!agrees_with_tables(set))
		return false;
	set->nconfirmed = list_length(set->namespaces);
	return true;
}
