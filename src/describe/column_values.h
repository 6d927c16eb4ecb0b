/*
 * column_values.h
 *	  The values that a mapping makes of a column.  Private to this folder.
 */
#ifndef PGBATIS_COLUMN_VALUES_H
#define PGBATIS_COLUMN_VALUES_H

#include "analyze/variant.h"
#include "describe/value_type.h"
#include "resultset/column_reader.h"

extern bool column_is_never_null(const ResultColumns *columns, const ColumnReader *reader);

/* These add the values other than null.  The second is for a column of any type. */
extern void column_add_values(ValueType *type, const ResultColumns *columns,
							  const ColumnReader *reader);
extern void handling_add_values(ValueType *type, Handling handling);

#endif
