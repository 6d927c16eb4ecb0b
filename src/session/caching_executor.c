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

/*
 * A plan goes on using a function or a type that a new one has since hidden.  What is made for
 * other connections must mean what it would mean in a new one.
 */
static void
retire_outdated_plans(void)
{
	static uint64 known;

	if (known != catalog_object_version())
		lru_retire_all();
	known = catalog_object_version();
}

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
	retire_outdated_plans();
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
	if (!caching->wanted)
		return false;
	make_key(&caching->request.key, bound, options);
	caching->request.snapshot = call_snapshot(call);
	if (!shared_cache_find(&caching->request, memory, &found))
		return false;

	stats_of(call->statement)->shared_hits++;
	if (log_is_on())
		log_hit(call, call->statement, "shared");
	*document = (NullableDatum){PointerGetDatum(found), found == NULL};
	return true;
}

/* A cacheable call has written nothing, so it still has the snapshot that it began with. */
void
caching_store(const CachingExecutor *caching, NullableDatum document)
{
	const Call *call = caching->call;

	if (caching->wanted && call->cacheable && !call->routines.mutable && !call->row_security &&
		!call->used_local_cache && !call->declined_sharing)
		shared_cache_store(&caching->request, call->tables,
						   document.isnull ? NULL
										   : (struct varlena *) DatumGetPointer(document.value));
}
