/*
 * caching_executor.c
 *	  Makes the key of a document, and judges whether the call that made it can be repeated.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"

#include "cache/environment.h"
#include "monitor/log.h"
#include "monitor/stats.h"
#include "session/caching_executor.h"
#include "util/catalog_watch.h"

void
caching_begin(CachingExecutor *caching, Call *call)
{
	const Statement *statement = call->statement;

	caching->call = call;
	caching->wanted = statement->cache != NULL && statement->use_cache && !statement->flush_cache &&
					  shared_cache_is_usable(statement->cache);
	if (!caching->wanted)
		return;
	caching->request = (SharedRequest){statement, catalog_version()};
}

/* The type of an anonymous record is a number that only this connection knows. */
static bool
has_portable_key(const BoundSql *bound)
{
	for (int i = 0; i < bound->parameters->numParams; i++)
		if (bound->parameters->params[i].ptype == RECORDOID ||
			bound->parameters->params[i].ptype == RECORDARRAYOID)
			return false;
	return true;
}

static void
add_name(StringInfo key, const char *name)
{
	appendBinaryStringInfo(key, name, (int) strlen(name) + 1);
}

/* With the limits, so that a hit does not get past one that running would meet. */
static void
make_key(StringInfo key, const BoundSql *bound, const DocumentOptions *options)
{
	const int64 numbers[] = {
		MyDatabaseId,		options->kind,			options->page.skip,			 options->page.end,
		settings.max_depth, settings.max_memory_kb, list_length(options->expand)};
	ListCell *cell;

	initStringInfo(key);
	appendBinaryStringInfo(key, (const char *) numbers, sizeof(numbers));
	foreach(cell, options->expand)
		add_name(key, lfirst(cell));
	environment_describe(key);
	add_name(key, bound->statement->id);
	appendBinaryStringInfo(key, bound->key.data + sizeof(Statement *),
						   bound->key.len - (int) sizeof(Statement *));
}

bool
caching_find(CachingExecutor *caching, const BoundSql *bound, const DocumentOptions *options,
			 MemoryContext memory, NullableDatum *document)
{
	Call *call = caching->call;
	struct varlena *found;

	caching->wanted = caching->wanted && bound->plan != NULL && bound->plan->info.cacheable &&
					  !bound->plan->info.row_security && !call->routines.mutable &&
					  has_portable_key(bound);
	if (caching->wanted)
		caching->request.snapshot = snapshot_for_caches(&call->snapshot);
	caching->wanted = caching->wanted && caching->request.snapshot != NULL;
	if (!caching->wanted)
		return false;
	make_key(&caching->request.key, bound, options);
	if (!shared_cache_find(&caching->request, memory, &found))
		return false;

	stats_of(call->statement)->shared_hits++;
	if (log_is_on())
		log_hit(call->level, call->statement, "shared");
	*document = (NullableDatum){PointerGetDatum(found), found == NULL};
	return true;
}

void
caching_store(CachingExecutor *caching, NullableDatum document)
{
	Call *call = caching->call;
	const Dependencies *dependencies = &call->dependencies;

	caching->request.named_tables = dependencies->named_tables;

	/* If it has one snapshot at all, it is the one that it began with. */
	if (caching->wanted && dependencies->repeatable && dependencies->shareable &&
		!call->routines.mutable && snapshot_for_caches(&call->snapshot) != NULL)
		shared_cache_store(&caching->request, dependencies->tables,
						   document.isnull ? NULL
										   : (struct varlena *) DatumGetPointer(document.value));
}
