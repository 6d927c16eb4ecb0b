/*
 * findings.c
 *	  Keeps and sorts findings.
 */
#include "postgres.h"

#include "check/findings.h"

Report *
report_create(void)
{
	Report *report = palloc0(sizeof(Report));

	report->memory = CurrentMemoryContext;
	report->seen = table_new(CurrentMemoryContext);
	return report;
}

static const char *
copy_text(const char *text)
{
	return text ? pstrdup(text) : NULL;
}

static Finding *
add_finding(Report *report, Finding new, bool shared)
{
	char *key =
		psprintf("%s\n%d\n%s\n%s\n%s", new.place.mapper, new.place.line,
				 shared || new.statement == NULL ? "" : new.statement, new.code, new.message);
	Finding *finding = table_get_name(report->seen, key);

	if (finding == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(report->memory);

		finding = palloc(sizeof(Finding));
		*finding = (Finding){{copy_text(new.place.mapper), new.place.line},
							 copy_text(new.statement),
							 new.severity,
							 new.code,
							 copy_text(new.message),
							 copy_text(new.hint)};
		table_put_name(report->seen, pstrdup(key), finding);
		report->findings = lappend(report->findings, finding);
		MemoryContextSwitchTo(caller);
	}
	pfree(key);
	return finding;
}

Finding *
report_add(Report *report, Severity severity, const char *code, Place place, const char *message,
		   const char *hint)
{
	return add_finding(report, (Finding){place, report->statement, severity, code, message, hint},
					   false);
}

void
report_once(Report *report, Severity severity, const char *code, Place place, const char *message,
			const char *hint)
{
	add_finding(report, (Finding){place, report->statement, severity, code, message, hint}, true);
}

void
report_fault(Report *report, const Fault *fault)
{
	if (fault != NULL)
		report_once(report, SEVERITY_ERROR, fault->code, fault->place, fault->message, fault->hint);
}

static int
compare_findings(const ListCell *first, const ListCell *second)
{
	const Finding *a = lfirst(first);
	const Finding *b = lfirst(second);
	int order = strcmp(a->place.mapper, b->place.mapper);

	if (order == 0)
		order = a->place.line - b->place.line;
	if (order == 0)
		order = strcmp(a->statement ? a->statement : "", b->statement ? b->statement : "");
	if (order == 0)
		order = (int) a->severity - (int) b->severity;
	if (order == 0)
		order = strcmp(a->code, b->code);
	return order != 0 ? order : strcmp(a->message, b->message);
}

List *
report_sorted(Report *report)
{
	list_sort(report->findings, compare_findings);
	return report->findings;
}
