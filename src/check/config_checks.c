/*
 * config_checks.c
 *	  Finds the parts of a config and the options that have no effect.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/config_checks.h"
#include "store/tables.h"
#include "util/words.h"
#include "xml/xnode.h"

static void
check_plugin(Findings *findings, const XmlNode *plugin)
{
	const char *class_name = xml_attribute(plugin, "interceptor");

	findings_add(findings, SEVERITY_WARNING, "missing-interceptor",
				 (Place){CONFIG_NAME, plugin->line},
				 psprintf("plugin \"%s\" does not run", class_name ? class_name : ""),
				 "Do its work in the database: filter tenants with row-level security, fill audit "
				 "columns with defaults or triggers, and page with skip and take.  Then add "
				 "missing-interceptor to the option checkIgnore.");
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
	ListCell *section;
	ListCell *cell;

	foreach(cell, stored.options)
		if (strcmp(((StoredOption *) lfirst(cell))->name, "checkIgnore") == 0)
			check_ignored_codes(findings, lfirst(cell));
	foreach(section, stored.source ? xml_read(stored.source)->children : NIL)
		foreach(cell, ((XmlNode *) lfirst(section))->children)
			if (xml_is(lfirst(cell), "plugin"))
				check_plugin(findings, lfirst(cell));
}
