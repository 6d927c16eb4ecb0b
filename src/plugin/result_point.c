/*
 * result_point.c
 *	  Gives interceptors each result as JSON, and puts what they return in its place.
 *
 * The replacement is made of objects again, so the query stack, the caches and the writers need
 * know nothing of interceptors.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "emit/emit.h"
#include "mapper/interceptors.h"
#include "plugin/json_nodes.h"
#include "plugin/replacement.h"
#include "plugin/result_point.h"

typedef struct Interception
{
	Call *call;
	const Statement *statement;
	Writer writer;
	MemoryContext result_memory;
} Interception;

static Jsonb *
write_result(Interception *interception, GraphObject *result)
{
	Content content;
	Datum jsonb;

	view_result(&interception->writer.view, result, NULL, &content);
	snapshot_enter(&interception->call->snapshot);
	jsonb = emit_jsonb(&interception->writer, &content, CurrentMemoryContext);
	snapshot_leave();
	return DatumGetJsonbP(jsonb);
}

/* A null has nothing to mask, and most of jsonb's operators would refuse it. */
static GraphObject *
intercept_result(Interception *interception, GraphObject *result)
{
	const Statement *statement = interception->statement;
	Call *call = interception->call;
	Jsonb *shown;
	Jsonb *returned;
	ListCell *cell;

	replacement_withhold_selects(result);
	returned = shown = write_result(interception, result);
	foreach(cell, statement->interceptors[INTERCEPT_RESULT])
		if (node_root(returned)->type != jbvNull)
			returned = (Jsonb *) DatumGetPointer(interceptor_call(
				lfirst(cell), &call->routines, statement, JsonbPGetDatum(returned), false));
	return replacement_create(&call->graph, statement, result, shown, returned);
}

static void
intercept_list(Interception *interception, Results *results)
{
	ObjectList originals = results_list(results);
	ObjectList replaced = NULL;

	/* Appending a result to the new list takes it out of the old ring. */
	for (GraphObject *next = originals ? originals->next : NULL; next != NULL;)
	{
		GraphObject *result = next;

		CHECK_FOR_INTERRUPTS();
		next = result == originals ? NULL : result->next;
		if (result->shape == &list_shape) /* one of several result sets */
		{
			const DeferredLoad *set = (DeferredLoad *) DatumGetPointer(object_values(result)[0]);

			intercept_list(interception, unconstify(Results *, set->results));
		}
		else
		{
			MemoryContext caller = MemoryContextSwitchTo(interception->result_memory);

			result = intercept_result(interception, result);
			MemoryContextSwitchTo(caller);
			MemoryContextReset(interception->result_memory);
		}
		replaced = object_list_append(replaced, result);
	}
	results->list = PointerGetDatum(replaced);
}

void
intercept_each_result(Call *call, const Statement *statement, Results *results)
{
	Interception interception = {call, statement};
	MemoryContext memory;

	if (results_list(results) == NULL)
		return;
	memory = AllocSetContextCreate(call->scratch, "pgbatis interception", ALLOCSET_DEFAULT_SIZES);
	interception.result_memory =
		AllocSetContextCreate(memory, "pgbatis intercepted result", ALLOCSET_DEFAULT_SIZES);
	writer_init(&interception.writer, memory, call->memory);
	interception.writer.quotes_big_numbers = statement->big_numbers_as_strings;

	call_blame(call, statement);
	intercept_list(&interception, results);
	MemoryContextDelete(memory);
	call_after_routines(call);
}
