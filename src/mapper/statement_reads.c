/*
 * statement_reads.c
 *	  Joins the key trees of a statement and of the nested selects that it can reach.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/library.h"
#include "mapper/statement_reads.h"
#include "reflection/object_members.h"

/* In the Library's memory. */
typedef struct StatementReads
{
	ScriptKeys own;

	bool is_joined;	 /* the rest is set */
	List *readers;	 /* the nested selects below it that name _root */
	KeyTree *below;	 /* what those read of it, or NULL */
	KeyTree *nested; /* the same and own.root */
	ScriptKeys call; /* for when its own parameter is _root */
} StatementReads;

static StatementReads *
own_reads(Statement *statement)
{
	if (statement->reads == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(library_memory(statement->library));
		StatementReads *reads = palloc0(sizeof(StatementReads));

		reads->own = script_keys_of(statement);
		MemoryContextSwitchTo(caller);
		statement->reads = reads;
	}
	return statement->reads;
}

static List *
find_readers(Statement *statement)
{
	List *maps = list_concat_copy(statement->result_maps, own_reads(statement)->own.cursor_maps);
	List *readers = NIL;
	ListCell *cell;

	for (int i = 0; i < list_length(maps); i++)
	{
		const ResultMap *map = list_nth(maps, i);

		CHECK_FOR_INTERRUPTS();
		foreach(cell, map->discriminator ? map->discriminator->cases : NIL)
			maps = list_append_unique_ptr(
				maps, unconstify(ResultMap *, ((DiscriminatorCase *) lfirst(cell))->map));
		foreach(cell, map->mappings)
		{
			const Mapping *mapping = lfirst(cell);

			if (mapping->nested != NULL)
				maps = list_append_unique_ptr(maps, unconstify(ResultMap *, mapping->nested));
			if (mapping->select == NULL)
				continue;
			maps = list_concat_unique_ptr(maps, mapping->select->result_maps);
			if (own_reads(mapping->select)->own.root != NULL)
				readers = list_append_unique_ptr(readers, mapping->select);
		}
	}
	list_free(maps);
	return readers;
}

static pg_noinline void
join_reads(Statement *statement)
{
	StatementReads *reads = own_reads(statement);
	List *readers = find_readers(statement);
	MemoryContext caller = MemoryContextSwitchTo(library_memory(statement->library));
	ListCell *cell;

	reads->readers = list_copy(readers);
	foreach(cell, readers)
		reads->below = key_tree_merge(reads->below, ((Statement *) lfirst(cell))->reads->own.root);
	reads->nested = key_tree_merge(key_tree_merge(NULL, reads->below), reads->own.root);
	reads->call = reads->own;
	if (reads->nested != NULL)
		reads->call.parameter =
			key_tree_merge(key_tree_merge(NULL, reads->own.parameter), reads->nested);
	reads->is_joined = true;
	MemoryContextSwitchTo(caller);
}

static inline const StatementReads *
joined_reads(Statement *statement)
{
	if (unlikely(statement->reads == NULL || !statement->reads->is_joined))
		join_reads(statement);
	return statement->reads;
}

const ScriptKeys *
statement_reads_of_call(Statement *statement)
{
	return &joined_reads(statement)->call;
}

const Jsonb *
statement_reads_below(Statement *statement, Value *root, MemoryContext memory)
{
	const KeyTree *below = joined_reads(statement)->below;
	Value *read;
	const Jsonb *part;

	if (below == NULL)
		return NULL;

	/* JSON keeps no classes, so like the keys of a nested select these are stored values. */
	read = key_tree_extract(below, root);
	part = value_to_jsonb(statement->parameter_class ? object_members_as_stored(read) : read);
	return memcpy(MemoryContextAlloc(memory, VARSIZE(part)), part, VARSIZE(part));
}

Value *
statement_reads_of_root(Statement *statement, const Jsonb *root)
{
	const KeyTree *nested = joined_reads(statement)->nested;

	return nested ? key_tree_extract(nested, value_from_jsonb(unconstify(Jsonb *, root))) : NULL;
}

List *
statement_root_readers(const Statement *statement)
{
	return joined_reads(unconstify(Statement *, statement))->readers;
}
