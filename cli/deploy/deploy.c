/*
 * deploy.c
 *	  The steps of a load, in their order.
 *
 * Options come before the config, whose settings may use their properties.  Functions are generated
 * before the check, which would find the old ones stale.
 */
#include "postgres_fe.h"

#include "deploy/deploy.h"
#include "deploy/findings.h"
#include "deploy/mappers.h"
#include "deploy/options.h"
#include "server/database.h"
#include "util/message.h"
#include "util/text.h"

static void
store_file(Outcome *outcome, const char *kind, const SourceFile *file, const char *sql)
{
	if (file == NULL)
		return;
	database_on_error(psprintf("the error is in \"%s\"", file->path));
	database_execute(sql, PARAMS(file->content));
	database_on_error(NULL);
	vector_add(&outcome->lines, psprintf("%-7s %s", kind, file->name));
}

static void
update_api(const Request *request, const Vector *namespaces, Outcome *outcome)
{
	const char *functions;

	progress_show("Generating functions", 0, 0);
	database_hold_warnings(request->check ? &outcome->api_warnings : NULL);
	functions = database_value(
		"SELECT count(*) FROM pgbatis.update_api($1::text, $2::text::text[], $3::text)",
		PARAMS(bytes_of(request->api), database_array(namespaces), bytes_of(request->results)));
	database_hold_warnings(NULL);
	vector_add(&outcome->lines,
			   psprintf("api     %s (%s)", request->api,
						text_count((int) strtol(functions, NULL, 10), "function")));
}

Outcome
deploy_begin(Plan *plan)
{
	const Request *request = plan->request;
	Outcome outcome = {.errors = plan->spring.faulty};
	Vector namespaces;
	Map before;

	if (plan->sources.types != NULL)
		database_require_function("load_types", "pgbatis-types.json");
	if (plan->sources.options != NULL)
		database_require_function("set_options", "pgbatis-options.json");
	if (request->assignments.count > 0)
		database_require_function("set_option", "--set");
	if (request->api != NULL)
		database_require_function("update_api", "--api");
	mappers_fit_names(&plan->sources);

	database_begin();
	before = mappers_drop_old(plan, &outcome);
	options_store(plan, &outcome);
	store_file(&outcome, "config", plan->sources.config, "SELECT pgbatis.load_config($1::bytea)");
	store_file(&outcome, "types", plan->sources.types,
			   "SELECT pgbatis.load_types(" JSON_PARAM_1 ")");
	namespaces = mappers_store(plan, &before, &outcome);
	if (request->api != NULL)
		update_api(request, &namespaces, &outcome);
	return outcome;
}

bool
deploy_check(const Plan *plan, const Outcome *outcome)
{
	return findings_print(NULL, &plan->sources, outcome);
}
