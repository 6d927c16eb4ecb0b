/*
 * column_reader.h
 *	  Reads one column of a row, converted as its mapping asks.
 */
#ifndef PGBATIS_COLUMN_READER_H
#define PGBATIS_COLUMN_READER_H

#include "access/tupdesc.h"
#include "fmgr.h"

#include "graph/shape.h"
#include "reflection/type_handlers.h"
#include "resultset/stored_forms.h"
#include "store/routine.h"

typedef struct ColumnReader
{
	int column;		/* from 0 */
	bool direct;	/* needs no conversion */
	DatumType type; /* of what comes out */
	const Place *place;

	/* The rest is for conversions. */
	const char *label;
	DatumType source;
	bool has_handler;
	Routine *from_sql;		/* or NULL */
	Oid argument_type;		/* of from_sql, if the column must go through text to become that */
	JavaType java_type;		/* JAVA_NATIVE for none */
	FmgrInfo *output;		/* of the source type */
	const FormIndex *forms; /* of an enum or a boolean, or NULL */
	const Fault *fault;		/* if set, there is nowhere to put a value */
} ColumnReader;

/* Allocates in the current memory context. */
extern ColumnReader column_reader(TupleDesc descriptor, int column, Handling handling,
								  const Place *place);

/* The conversions that need no memory and cannot fail.  Returns false for all others. */
extern bool column_convert_quickly(const ColumnReader *reader, NullableDatum *value);

/* Converts any other value, null or not, in the current memory context.  The result is detoasted.
 */
extern NullableDatum column_convert(const ColumnReader *reader, NullableDatum value,
									RoutineUse *routines);

/* What a discriminator compares its cases with: Java's String.valueOf. */
extern char *column_case_text(const ColumnReader *reader, NullableDatum value);

extern char *column_text(Datum datum, Oid type);

#endif
