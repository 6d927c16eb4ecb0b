/*
 * config_checks.c
 *	  Finds the parts of a config, the options and the interceptors that have no effect.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/config_checks.h"
#include "mapper/interceptors.h"
#include "store/extension_rows.h"
#include "util/subxact.h"
#include "util/words.h"
#include "xml/xnode.h"

static void
check_plugin(Findings *findings, const XmlNode *plugin)
{
	const char *class_name = xml_attribute(plugin, "interceptor");

	findings_add(findings, SEVERITY_WARNING, "missing-interceptor",
				 (Place){CONFIG_NAME, plugin->line},
				 psprintf("plugin \"%s\" does not run", class_name ? class_name : ""),
				 MISSING_INTERCEPTOR_HINT
				 "  If none is needed, add missing-interceptor to the option checkIgnore.");
}

static void
find_function(void *interceptor)
{
	interceptor_check(interceptor);
}

/* Whether the function can be found is not known to a role that may not use its schema. */
static void
check_interceptor(Findings *findings, Interceptor *interceptor)
{
	const ErrorData *error = subxact_try(find_function, interceptor, true);

	if (error != NULL && error->sqlerrcode != ERRCODE_INSUFFICIENT_PRIVILEGE)
		findings_add(
			findings, SEVERITY_ERROR, "broken-interceptor", (Place){"interceptors", 1},
			psprintf("interceptor \"%s\" cannot run: %s", interceptor->name, error->message),
			"Its statements fail until it is registered again, or unregistered.");
}

static void
check_ignored_codes(Findings *findings, const StoredOption *option)
{
	ListCell *cell;

	foreach(cell, words_split(option->value, ","))
	{
		const char *code = lfirst(cell);
		const char *closest;

		CHECK_FOR_INTERRUPTS();
		if (words_contain(findings_codes, code))
			continue;
		closest = words_closest(code, words_split(findings_codes, " "));
		findings_add(findings, SEVERITY_WARNING, "unknown-code", (Place){"options", 1},
					 psprintf("checkIgnore for \"%s\" lists \"%s\", which is not a code",
							  option->statements, words_excerpt(code)),
					 closest ? psprintf("Perhaps you meant \"%s\".", closest)
							 : "Use the codes that check_mappers returns in its column \"code\".");
	}
}

void
check_config(Findings *findings)
{
	StoredConfig stored = store_config();
	ListCell *cell;

	foreach(cell, stored.options)
		if (strcmp(((StoredOption *) lfirst(cell))->name, "checkIgnore") == 0)
			check_ignored_codes(findings, lfirst(cell));
	foreach(cell, interceptors_read(stored.interceptors))
		check_interceptor(findings, lfirst(cell));
	if (stored.source != NULL)
		foreach(cell, interceptors_missing(xml_read(stored.source), stored.interceptors))
			check_plugin(findings, lfirst(cell));
}
