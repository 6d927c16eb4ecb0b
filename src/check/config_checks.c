/*
 * config_checks.c
 *	  Finds the parts of a config that change results in Java and do not run here.
 */
#include "postgres.h"

#include "check/config_checks.h"
#include "store/tables.h"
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

void
check_config(Findings *findings)
{
	const char *source = store_config().source;
	ListCell *section;
	ListCell *cell;

	foreach(section, source ? xml_read(source)->children : NIL)
		foreach(cell, ((XmlNode *) lfirst(section))->children)
			if (xml_is(lfirst(cell), "plugin"))
				check_plugin(findings, lfirst(cell));
}
