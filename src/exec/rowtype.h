/*
 * rowtype.h
 *	  The programs for a result map and a row type.
 *
 * They are kept apart from plans: the many texts of a dynamic statement mostly have one row type,
 * and objects need their shapes for longer than their query needs its plan.
 */
#ifndef PGBATIS_ROWTYPE_H
#define PGBATIS_ROWTYPE_H

#include "exec/plan.h"
#include "fold/program.h"

/*
 * For rows that "plan" (or NULL) gives, which are the first "natts" columns of the descriptor.  The
 * programs are pinned as long as the call's memory lasts.
 */
extern ProgramSet *rowtype_programs(Call *call, const ResultMap *map, Prepared *plan,
									TupleDesc descriptor, int natts);

#endif
