/*
 * findings.h
 *	  Collects the findings of check_mappers, without duplicates.
 *
 * A finding is copied into the memory that the Report was created in.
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

typedef struct Finding
{
	Place place;
	const char *statement; /* or NULL */
	Severity severity;
	const char *code;
	const char *message;
	const char *hint; /* or NULL */
} Finding;

typedef struct Report
{
	MemoryContext memory;
	const char *statement; /* that is being checked, or NULL */
	List *findings;
	Table *seen;
} Report;

extern Report *report_create(void);

/* About the statement that is being checked. */
extern Finding *report_add(Report *report, Severity severity, const char *code, Place place,
						   const char *message, const char *hint);

/* About an element itself: of the statements that share it, only the first is named. */
extern void report_once(Report *report, Severity severity, const char *code, Place place,
						const char *message, const char *hint);
extern void report_fault(Report *report, const Fault *fault);

/* The Findings by mapper, line, statement, severity, code and message. */
extern List *report_sorted(Report *report);

#endif
