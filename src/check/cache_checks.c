/*
 * cache_checks.c
 *	  Checks that the server has a shared cache, and that some select may keep its results there.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/statement_summary.h"
#include "cache/shared_cache.h"
#include "check/cache_checks.h"

/* Without its nested selects. */
static const char *
own_obstacle(Table *summaries, const Statement *statement)
{
	if (!statement->use_cache)
		return "has useCache=\"false\"";
	if (statement->flush_cache)
		return "has flushCache=\"true\"";
	return statement_summary_of(summaries, statement)->cache_obstacle;
}

/* Adds the nested selects that run for every result: not lazily, and not for some <case> only. */
static List *
add_certain_selects(List *selects, const Statement *statement)
{
	const ResultMap *map = linitial(statement->result_maps);
	ListCell *cell;

	foreach(cell, map->discriminator ? NIL : map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (mapping->select != NULL && !mapping->lazy)
			selects = list_append_unique_ptr(selects, mapping->select);
	}
	return selects;
}

/* A sentence on why no result of the select is ever cached, or NULL. */
static const char *
find_obstacle(Table *summaries, Statement *select)
{
	List *reached = list_make1(select);

	for (int i = 0; i < list_length(reached); i++)
	{
		const Statement *statement = list_nth(reached, i);
		const char *obstacle = own_obstacle(summaries, statement);

		CHECK_FOR_INTERRUPTS();
		if (obstacle != NULL && i == 0)
			return psprintf("\"%s\" %s.", select->id, obstacle);
		if (obstacle != NULL)
			return psprintf("\"%s\" has the nested select \"%s\", which %s.", select->id,
							statement->id, obstacle);
		reached = add_certain_selects(reached, statement);
	}
	return NULL;
}

/* Other namespaces may share the cache through <cache-ref>. */
static void
check_hits(Findings *findings, LibraryIndex *index, const char *namespace, Place place)
{
	Table *summaries = table_new(CurrentMemoryContext);
	const char *example = NULL;
	ListCell *cell;

	foreach(cell, library_index_statements(index))
	{
		Statement *statement = lfirst(cell);
		const char *obstacle;

		if (statement->kind != STATEMENT_SELECT || statement->cache == NULL ||
			strcmp(statement->cache->namespace, namespace) != 0)
			continue;
		obstacle = find_obstacle(summaries, statement);
		if (obstacle == NULL)
			return;
		example = example ? example : obstacle;
	}
	if (example != NULL)
		findings_add(findings, SEVERITY_WARNING, "cache-never-hit", place,
					 "no select can keep its results in this <cache>",
					 psprintf("For example, %s  Change that, or remove the <cache>.", example));
}

void
check_caches(Findings *findings, LibraryIndex *index, const Config *config, const MapperFile *file)
{
	ListCell *cell;

	foreach(cell, config->cache_enabled ? file->root->children : NIL)
	{
		Place place = {file->name, ((XmlNode *) lfirst(cell))->line};

		if (!xml_is(lfirst(cell), "cache"))
			continue;
		if (!shared_cache_is_available())
			findings_add(findings, SEVERITY_WARNING, "cache-unavailable", place,
						 "results are not cached between transactions, despite <cache>",
						 "Add pgbatis to shared_preload_libraries, and restart the server.");
		check_hits(findings, index, file->namespace, place);
	}
}

void
check_cache_reference(Findings *findings, const Statement *statement)
{
	const Fault *warning = statement->cache_warning;

	if (warning != NULL && statement->config->cache_enabled)
		findings_add_once(findings, SEVERITY_WARNING, warning->code, warning->place,
						  warning->message, warning->hint);
}
