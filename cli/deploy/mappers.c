/*
 * mappers.c
 *	  Replaces the mappers in the database by those of the files.
 *
 * Every old version goes before any new one comes, so a statement can move between files.
 *
 * Spring's mapper-locations cannot be a filter, since MyBatis also loads the file that lies beside
 * a mapper's interface.  They only settle which file gives way when two have the same statement.
 */
#include "postgres_fe.h"

#include "deploy/mappers.h"
#include "project/naming.h"
#include "server/database.h"
#include "util/message.h"
#include "util/text.h"

#define SQLSTATE_DUPLICATE_OBJECT "42710"

typedef struct Loader
{
	const Plan *plan;
	Map namespace_of; /* by the name of each mapper that is stored */
	int done;
} Loader;

void
mappers_fit_names(Sources *sources)
{
	SourceFile *mapper;

	foreach(mapper, &sources->mappers)
		if (!database_can_store(mapper->name))
		{
			sources_name_mapper(sources, mapper, naming_escape(mapper->name));
			say("the database's encoding cannot hold the name of \"%s\", so it is named \"%s\"",
				mapper->path, mapper->name);
		}
}

Map
mappers_drop_old(const Plan *plan, Outcome *outcome)
{
	PGresult *stored =
		database_query("SELECT name, namespace FROM pgbatis.mapper_files ORDER BY name", NO_PARAMS);
	Vector doomed = {0};
	Map before = {0};

	for (int row = 0; row < PQntuples(stored); row++)
	{
		const char *name = pg_strdup(PQgetvalue(stored, row, 0));
		bool replaced = map_get(&plan->sources.mapper_named, name) != NULL;

		map_put(&before, name, pg_strdup(PQgetvalue(stored, row, 1)));
		if (replaced || plan->request->prune)
			vector_add(&doomed, name);
		if (!replaced && plan->request->prune)
			vector_add(&outcome->lines, psprintf("dropped %s", name));
	}
	PQclear(stored);
	database_execute("SELECT count(pgbatis.drop_mapper(name)) FROM pgbatis.mapper_files "
					 "WHERE name = ANY ($1::text::text[])",
					 PARAMS(database_array(&doomed)));
	return before;
}

/* The name of the mapper that has the id already, if that is what the error is about. */
static const char *
rival_of(const PGresult *error)
{
	const char *detail = PQresultErrorField(error, PG_DIAG_MESSAGE_DETAIL);
	const char *start = detail ? strchr(detail, '"') : NULL;

	if (!database_failed_with(error, SQLSTATE_DUPLICATE_OBJECT) || start == NULL ||
		start == strrchr(detail, '"'))
		return NULL;
	return pnstrdup(start + 1, strrchr(detail, '"') - start - 1);
}

static const char *
advice_for(const Loader *loader, const SourceFile *mapper, const char *rival)
{
	if (rival == NULL || strcmp(rival, mapper->name) == 0)
		return NULL;
	if (map_get(&loader->namespace_of, rival) == NULL)
		return psprintf("\"%s\" is in the database, but not among these files; if it has been "
						"renamed, use --prune",
						rival);
	return "if the two files are for different databases, leave one out with --exclude or "
		   "--include, as in --exclude mysql or --include '*_pg.xml'";
}

static void
store_mapper(Loader *loader, const SourceFile *mapper, bool gives_way)
{
	const Plan *plan = loader->plan;
	PGresult *result;
	const char *rival;

	progress_show("Loading mappers", ++loader->done, plan->sources.mappers.count);
	if (gives_way)
		database_execute("SAVEPOINT mapper", NO_PARAMS);
	result = database_try("SELECT pgbatis.load_mapper($1::bytea, $2::text, $3::text::boolean)",
						  PARAMS(mapper->content, bytes_of(mapper->name),
								 bytes_of(plan->request->raw_substitution ? "true" : "false")));
	rival = rival_of(result);
	if (!database_failed(result))
		map_put(&loader->namespace_of, mapper->name, pg_strdup(PQgetvalue(result, 0, 0)));
	else if (gives_way && rival != NULL && map_get(&loader->namespace_of, rival) != NULL &&
			 !plan_is_outside_locations(plan, map_get(&plan->sources.mapper_named, rival)))
	{
		say("skipping \"%s\", which is outside Spring's mapper-locations and has an id of \"%s\"",
			mapper->path, rival);
		database_execute("ROLLBACK TO mapper", NO_PARAMS);
	}
	else
		database_fail(result, advice_for(loader, mapper, rival));
	PQclear(result);
	if (gives_way)
		database_execute("RELEASE mapper", NO_PARAMS);
}

static void
store_all(Loader *loader)
{
	const Plan *plan = loader->plan;
	Vector outside = {0};
	Vector stored_outside = {0};
	const SourceFile *mapper;

	foreach(mapper, &plan->sources.mappers)
		if (plan_is_outside_locations(plan, mapper))
			vector_add(&outside, mapper);
		else
			store_mapper(loader, mapper, false);
	foreach(mapper, &outside)
	{
		store_mapper(loader, mapper, true);
		if (map_get(&loader->namespace_of, mapper->name) != NULL)
			vector_add(&stored_outside, mapper->path);
	}
	if (stored_outside.count > 0)
		say("taking %s from outside Spring's mapper-locations, such as \"%s\"; --exclude leaves "
			"files out",
			text_count(stored_outside.count, "mapper"), (char *) stored_outside.items[0]);
}

Vector
mappers_store(const Plan *plan, const Map *before, Outcome *outcome)
{
	Loader loader = {plan};
	Vector namespaces = {0};
	const SourceFile *mapper;

	store_all(&loader);
	foreach(mapper, &plan->sources.mappers)
	{
		const char *namespace = map_get(&loader.namespace_of, mapper->name);
		const char *former = map_get(before, mapper->name);

		if (namespace == NULL)
		{
			if (former != NULL)
				vector_add(&outcome->lines, psprintf("dropped %s", mapper->name));
			continue;
		}
		vector_add(&outcome->lines, psprintf("loaded  %s (%s%s)", mapper->name, namespace,
											 former && strcmp(former, namespace) != 0
												 ? psprintf(", replacing %s", former)
												 : ""));
		vector_add_new_string(&namespaces, namespace);
		outcome->mappers++;
	}
	return namespaces;
}
