/*
 * column_values.h
 *	  The values that a mapping makes of a column.  Private to this folder.
 */
#ifndef PGBATIS_COLUMN_VALUES_H
#define PGBATIS_COLUMN_VALUES_H

#include "analyze/variant.h"
#include "describe/value_type.h"
#include "resultset/column_reader.h"

/* The tables, as in ColumnFacts, that have a row wherever the reader gives a value. */
extern uint64 column_implied_tables(const ResultColumns *columns, const ColumnReader *reader);

/* Wherever those tables have a row. */
extern bool column_is_never_null(const ResultColumns *columns, const ColumnReader *reader,
								 uint64 tables);

/* These add the values other than null.  The second is for a column of any type. */
extern void column_add_values(ValueType *type, const ResultColumns *columns,
							  const ColumnReader *reader);
extern void handling_add_values(ValueType *type, Handling handling);

#endif
