/*
 * text_line.h
 *	  Writes lines of values as the protocol's text format has them, with a tab before each value.
 *
 * Tabs, newlines and backslashes are escaped as COPY escapes them, and a null is \N.
 */
#ifndef PGBATIS_TEXT_LINE_H
#define PGBATIS_TEXT_LINE_H

#include "lib/stringinfo.h"

typedef struct LineWriter
{
	StringInfoData text;

	/* The rest is private. */
	MemoryContext memory;
	MemoryContext value_memory;
	struct OutputFunction *outputs; /* for each position in a line, that of the last type there */
	int noutputs;
	int position;
} LineWriter;

/* It allocates in the memory context that is current now. */
extern void line_writer_init(LineWriter *writer);

/* These add to "text", which the caller empties when it likes. */
extern void line_begin(LineWriter *writer, char tag);
extern void line_add_string(LineWriter *writer, const char *string);
extern void line_add_integer(LineWriter *writer, int64 integer);
extern void line_add_datum(LineWriter *writer, Oid type, Datum datum, bool isnull);
extern void line_end(LineWriter *writer);

#endif
