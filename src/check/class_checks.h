/*
 * class_checks.h
 *	  Finds what a declared class needs of a query's columns, and what it needs Java for.
 */
#ifndef PGBATIS_CLASS_CHECKS_H
#define PGBATIS_CLASS_CHECKS_H

#include "access/tupdesc.h"

#include "check/findings.h"
#include "mapper/model.h"

/* A result map over the columns of one variant of a query. */
typedef struct MappedColumns
{
	const Config *config;
	const ResultMap *map;
	const char *prefix;
	bool joins_rows;
	TupleDesc descriptor;
	bool is_complete; /* no call can have other columns than the variants have */
} MappedColumns;

extern void check_class_columns(Findings *findings, const MappedColumns *mapped);

/* Warns that the setter of one property changes another, or its own value. */
extern void check_side_effect(Findings *findings, const JavaClass *bean, const Property *set,
							  const Property *changed, Place place);

#endif
