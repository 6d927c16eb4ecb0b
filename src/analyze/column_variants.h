/*
 * column_variants.h
 *	  Lists the different result sets that a statement can return, in all its variants.
 */
#ifndef PGBATIS_COLUMN_VARIANTS_H
#define PGBATIS_COLUMN_VARIANTS_H

#include "analyze/variant.h"

/*
 * Each member is a List of ResultColumns, one for each result set of a variant, and so may be NIL.
 * Returns NIL if the columns cannot be known.  In the current memory context.
 */
extern List *column_variants_of(const Statement *statement);

#endif
