/*
 * text_line.c
 *	  Calls the output functions of types, and escapes what they give.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "fmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "compat.h"
#include "emit/text_line.h"

#define INITIAL_OUTPUTS 16

typedef struct OutputFunction
{
	Oid type;
	FmgrInfo function;
} OutputFunction;

void
line_writer_init(LineWriter *writer)
{
	*writer = (LineWriter){.memory = CurrentMemoryContext,
						   .value_memory = AllocSetContextCreate(
							   CurrentMemoryContext, "pgbatis line", ALLOCSET_DEFAULT_SIZES),
						   .outputs = palloc0(INITIAL_OUTPUTS * sizeof(OutputFunction)),
						   .noutputs = INITIAL_OUTPUTS};
	initStringInfo(&writer->text);
}

void
line_begin(LineWriter *writer, char tag)
{
	writer->position = 0;
	appendStringInfoCharMacro(&writer->text, tag);
}

void
line_end(LineWriter *writer)
{
	appendStringInfoCharMacro(&writer->text, '\n');
	MemoryContextReset(writer->value_memory);
}

/* No encoding of a database has an ASCII byte inside a character. */
static void
add_bytes(StringInfo line, const char *bytes, int length)
{
	int copied = 0;

	appendStringInfoCharMacro(line, '\t');
	for (int i = 0; i < length; i++)
	{
		char byte = bytes[i];

		if (likely(byte != '\t' && byte != '\n' && byte != '\\'))
			continue;
		appendBinaryStringInfo(line, bytes + copied, i - copied);
		appendStringInfoString(line, byte == '\t' ? "\\t" : byte == '\n' ? "\\n" : "\\\\");
		copied = i + 1;
	}
	appendBinaryStringInfo(line, bytes + copied, length - copied);
}

void
line_add_string(LineWriter *writer, const char *string)
{
	if (string == NULL)
		appendStringInfoString(&writer->text, "\t\\N");
	else
		add_bytes(&writer->text, string, (int) strlen(string));
}

void
line_add_integer(LineWriter *writer, int64 integer)
{
	StringInfo line = &writer->text;

	enlargeStringInfo(line, 1 + MAXINT8LEN);
	line->data[line->len++] = '\t';
	line->len += pg_lltoa(integer, line->data + line->len);
}

static FmgrInfo *
output_function(LineWriter *writer, Oid type)
{
	OutputFunction *output;
	Oid function;
	bool is_varlena;

	if (writer->position >= writer->noutputs)
	{
		writer->noutputs = 2 * writer->position;
		writer->outputs =
			MemoryContextAllocZero(writer->memory, writer->noutputs * sizeof(OutputFunction));
	}
	output = &writer->outputs[writer->position];
	if (output->type != type)
	{
		getTypeOutputInfo(type, &function, &is_varlena);
		fmgr_info_cxt(function, &output->function, writer->memory);
		output->type = type;
	}
	return &output->function;
}

static void
add_as_text(LineWriter *writer, Oid type, Datum datum)
{
	MemoryContext caller = MemoryContextSwitchTo(writer->value_memory);

	if (type == TEXTOID || type == VARCHAROID)
	{
		const text *string = DatumGetTextPP(datum);

		add_bytes(&writer->text, VARDATA_ANY(string), (int) VARSIZE_ANY_EXHDR(string));
	}
	else
		line_add_string(writer, OutputFunctionCall(output_function(writer, type), datum));
	MemoryContextSwitchTo(caller);
}

void
line_add_datum(LineWriter *writer, Oid type, Datum datum, bool isnull)
{
	if (isnull)
		line_add_string(writer, NULL);
	else if (type == INT4OID)
		line_add_integer(writer, DatumGetInt32(datum));
	else if (type == INT8OID)
		line_add_integer(writer, DatumGetInt64(datum));
	else
		add_as_text(writer, type, datum);
	writer->position++;
}
