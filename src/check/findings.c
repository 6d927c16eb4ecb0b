/*
 * findings.c
 *	  Keeps the rows that check_mappers returns, drops duplicates and sorts them.
 */
#include "postgres.h"

#include "check/findings.h"
#include "util/words.h"

const char findings_codes[] =
	"assignment-in-test bind-in-foreach broken-interceptor "
	"cache-never-hit cache-unavailable character-literal "
	"dangling-reference duplicate-column empty-foreach first-column-only fragile-sql "
	"invalid-expression invalid-mapper invalid-placeholder invalid-sql limit-cuts-collection "
	"limit-exceeded missing-column missing-handler missing-id missing-interceptor missing-key "
	"missing-method missing-static missing-where needs-java not-checked order-by-placeholder "
	"placeholder-in-quotes raw-substitution setter-needs-java shared-id-column similar-names "
	"stale-function type-names-result-map "
	"undefined-property unknown-code unknown-property zero-is-empty";

Findings *
findings_create(void)
{
	Findings *findings = palloc0(sizeof(Findings));

	findings->memory = CurrentMemoryContext;
	findings->seen = table_new(CurrentMemoryContext);
	findings->ignored = table_new(CurrentMemoryContext);
	return findings;
}

static const char *
copy_text(const char *text)
{
	return text ? pstrdup(text) : NULL;
}

/* Findings with the same key are duplicates. */
static char *
finding_key(const Finding *finding, FindingScope scope)
{
	if (scope == SCOPE_ALL)
		return psprintf("%s\n%s", finding->code, finding->message);
	return psprintf("%s\n%d\n%s\n%s\n%s", finding->place.mapper, finding->place.line,
					scope == SCOPE_STATEMENT && finding->statement ? finding->statement : "",
					finding->code, finding->message);
}

/* What a statement has ignored in a result map does not come back when the map is checked alone. */
static bool
is_ignored(Findings *findings, const Finding *finding, const char *key)
{
	ListCell *cell;

	if (table_get_name(findings->ignored, key) != NULL && finding->statement == NULL)
		return true;
	foreach(cell, findings->ignored_codes)
	{
		if (strcmp(lfirst(cell), finding->code) != 0)
			continue;
		if (table_get_name(findings->ignored, key) == NULL)
			table_put_name(findings->ignored, MemoryContextStrdup(findings->memory, key), findings);
		return true;
	}
	return false;
}

/* Returns the finding or the one that it duplicates, or NULL if it is ignored. */
static Finding *
add_finding(Findings *findings, Finding new, FindingScope scope)
{
	char *key = finding_key(&new, scope);
	Finding *finding = table_get_name(findings->seen, key);

	Assert(words_contain(findings_codes, new.code));
	if (is_ignored(findings, &new, key))
		finding = NULL;
	else if (finding == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(findings->memory);

		finding = palloc(sizeof(Finding));
		*finding = (Finding){{copy_text(new.place.mapper), new.place.line},
							 copy_text(new.statement),
							 new.severity,
							 new.code,
							 copy_text(new.message),
							 copy_text(new.hint)};
		table_put_name(findings->seen, pstrdup(key), finding);
		findings->list = lappend(findings->list, finding);
		MemoryContextSwitchTo(caller);
	}
	pfree(key);
	return finding;
}

void
findings_add(Findings *findings, Severity severity, const char *code, Place place,
			 const char *message, const char *hint)
{
	add_finding(findings, (Finding){place, findings->statement, severity, code, message, hint},
				SCOPE_STATEMENT);
}

void
findings_add_once(Findings *findings, Severity severity, const char *code, Place place,
				  const char *message, const char *hint)
{
	add_finding(findings, (Finding){place, findings->statement, severity, code, message, hint},
				SCOPE_ELEMENT);
}

void
findings_add_shared(Findings *findings, FindingScope scope, const char *code, Place place,
					const char *message, const char *hint)
{
	const char *statement = findings->statement;
	Finding *finding = add_finding(
		findings, (Finding){place, statement, SEVERITY_WARNING, code, message, hint}, scope);

	if (finding == NULL || statement == NULL || finding->latest == statement)
		return;
	finding->nothers += finding->latest != NULL;
	finding->latest = statement;
}

void
findings_add_fault(Findings *findings, const Fault *fault)
{
	if (fault != NULL)
		findings_add_once(findings, SEVERITY_ERROR, fault->code, fault->place, fault->message,
						  fault->hint);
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
findings_sorted(Findings *findings)
{
	ListCell *cell;

	foreach(cell, findings->list)
	{
		Finding *finding = lfirst(cell);

		if (finding->nothers > 0)
			finding->hint = psprintf("%s  The same holds for %d other statement%s.", finding->hint,
									 finding->nothers, finding->nothers > 1 ? "s" : "");
	}
	list_sort(findings->list, compare_findings);
	return findings->list;
}
