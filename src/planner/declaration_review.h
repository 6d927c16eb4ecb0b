/*
 * declaration_review.h
 *	  Finds the numbers that are better off without the type that jdbcType or javaType names.
 */
#ifndef PGBATIS_DECLARATION_REVIEW_H
#define PGBATIS_DECLARATION_REVIEW_H

#include "nodes/parsenodes.h"

/* Sets needless[i] for each parameter $i+1 of the analysed query whose type can only do harm. */
extern void declaration_review(Query *query, bool *needless, int count);

#endif
