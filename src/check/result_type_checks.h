/*
 * result_type_checks.h
 *	  Checks the class names in resultType, ofType and javaType.
 */
#ifndef PGBATIS_RESULT_TYPE_CHECKS_H
#define PGBATIS_RESULT_TYPE_CHECKS_H

#include "analyze/coverage.h"
#include "check/findings.h"
#include "check/library_index.h"

/* For a statement or a result map, and the elements inside it. */
extern void check_type_names(Findings *findings, LibraryIndex *index, const Config *config,
							 const Declaration *declaration);

extern void check_object_result(Findings *findings, const Declaration *declaration,
								const Coverage *coverage);

#endif
