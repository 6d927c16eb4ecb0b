/*
 * findings.h
 *	  Collects the findings of check_mappers, without duplicates.
 *
 * A finding is copied into the memory that the Findings was created in.
 */
#ifndef PGBATIS_FINDINGS_H
#define PGBATIS_FINDINGS_H

#include "nodes/pg_list.h"

#include "util/place.h"
#include "util/table.h"

typedef enum Severity
{
	SEVERITY_ERROR,
	SEVERITY_WARNING
} Severity;

/* What a finding is said once for. */
typedef enum FindingScope
{
	SCOPE_STATEMENT,
	SCOPE_ELEMENT,
	SCOPE_ALL
} FindingScope;

typedef struct Finding
{
	Place place;
	const char *statement; /* or NULL */
	Severity severity;
	const char *code;
	const char *message;
	const char *hint; /* or NULL */

	/* If it is shared: how many later statements have it too, and the latest. */
	int nothers;
	const char *latest;
} Finding;

typedef struct Findings
{
	MemoryContext memory;
	const char *statement; /* that is being checked, or NULL */
	List *list;
	Table *seen;
	List *ignored_codes; /* that checkIgnore lists for what is being checked */
	Table *ignored;		 /* the keys of the findings that were left out for that */
} Findings;

extern Findings *findings_create(void);

/* Every code that a finding can have, with spaces between. */
extern const char findings_codes[];

/* About the statement that is being checked. */
extern void findings_add(Findings *findings, Severity severity, const char *code, Place place,
						 const char *message, const char *hint);

/* About an element itself: of the statements that share it, only the first is named. */
extern void findings_add_once(Findings *findings, Severity severity, const char *code, Place place,
							  const char *message, const char *hint);
extern void findings_add_fault(Findings *findings, const Fault *fault);

/*
 * A warning that would be the same for each statement that shares the element, or for all
 * mappers.  The first statement is named, and the hint counts the others.
 */
extern void findings_add_shared(Findings *findings, FindingScope scope, const char *code,
								Place place, const char *message, const char *hint);

/* The Findings by mapper, line, statement, severity, code and message. */
extern List *findings_sorted(Findings *findings);

#endif
