/*
 * multiple_resultsets.c
 *	  Mappings with resultSet=, whose children come after their parents.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "resultset/current_row.h"
#include "resultset/multiple_resultsets.h"

/* An object whose property waits for a later result set. */
typedef struct Waiter
{
	GraphObject *object;
	int slot;
} Waiter;

/* Result sets are matched by the text of their columns, in the current memory context. */
static StringInfo
link_key(const Fold *fold, const Mapping *mapping, List *columns)
{
	StringInfo key = makeStringInfo();
	ListCell *cell;

	appendStringInfoString(key, mapping->result_set);
	foreach(cell, columns)
	{
		int column = lfirst_int(cell);

		appendStringInfoChar(key, '\0');
		if (!fold->nulls[column])
			appendStringInfo(
				key, "=%s",
				column_text(fold->values[column],
							TupleDescAttr(fold->resultset->descriptor, column)->atttypid));
	}
	return key;
}

void
link_await(Fold *fold, const LinkStep *step, GraphObject *object)
{
	Graph *graph = fold->graph;
	MemoryContext caller = row_enter_memory(fold);
	StringInfo key = link_key(fold, step->mapping, step->columns);
	Waiter *waiter = arena_take(&graph->arena, sizeof(Waiter));
	const Mapping *earlier;
	void **waiters;

	MemoryContextSwitchTo(graph->arena.memory);
	if (graph->waiting == NULL)
	{
		graph->awaited_sets = table_new(CurrentMemoryContext);
		graph->waiting = table_new(CurrentMemoryContext);
	}
	earlier = table_get_name(graph->awaited_sets, step->mapping->result_set);
	if (earlier != NULL && strcmp(earlier->property, step->mapping->property) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("properties \"%s\" and \"%s\" are both mapped to the result set \"%s\"",
					   earlier->property, step->mapping->property, earlier->result_set));
	table_put_name(graph->awaited_sets, step->mapping->result_set,
				   unconstify(Mapping *, step->mapping));

	*waiter = (Waiter){object, step->slot};
	waiters = table_enter(
		graph->waiting, memcpy(arena_take(&graph->arena, key->len), key->data, key->len), key->len);
	*waiters = lappend(*waiters, waiter);
	MemoryContextSwitchTo(caller);
}

void
link_to_waiters(Fold *fold, GraphObject *object)
{
	MemoryContext caller = row_enter_memory(fold);
	StringInfo key = link_key(fold, fold->linked, fold->foreign_columns);
	ListCell *cell;

	MemoryContextSwitchTo(caller);
	foreach(cell, (List *) table_get(fold->graph->waiting, key->data, key->len))
	{
		const Waiter *waiter = lfirst(cell);

		add_stand_in(fold, siblings_of(waiter->object, waiter->slot), &alias_shape, object);
	}
}
