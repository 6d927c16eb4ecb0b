/*
 * source_location.c
 *	  Matches rendered SQL with the text of the mapper.
 *
 * The renderer keeps no record of where each byte came from, which calls would pay for.  So the
 * source is the text, of the branches taken, that is most like the SQL around the offset.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/source_location.h"
#include "render/sql_lexer.h"

/* How many bytes on each side of an error are compared with the script's text. */
#define MAX_CONTEXT 200

/* Text without its white space, and with each placeholder as one "$". */
typedef struct Squeezed
{
	StringInfoData text;
	List *spans;
} Squeezed;

/* From "start" on, the text is from this line. */
typedef struct Span
{
	int start;
	Place place;
	const Branch *branch;
} Span;

static void
begin_span(Squeezed *source, Place place, const Branch *branch)
{
	Span *span = palloc(sizeof(Span));

	*span = (Span){source->text.len, place, branch};
	source->spans = lappend(source->spans, span);
}

static void
squeeze_piece(const DryRun *run, Squeezed *source, const Piece *piece, const Branch *branch)
{
	const Formula *formula = &piece->substitution;
	const Value *substituted = table_get(run->substituted, &formula, sizeof(void *));
	const char *text = substituted ? substituted->string.data : piece->text;
	int length = substituted ? substituted->string.length : piece->length;
	Place place = piece->place;

	begin_span(source, place, branch);
	if (piece->kind == PIECE_PLACEHOLDER)
	{
		appendStringInfoChar(&source->text, '$');
		return;
	}
	for (int i = 0; i < length; i++)
		if (!sql_is_space(text[i]))
			appendStringInfoChar(&source->text, text[i]);
		else if (text[i] == '\n' && substituted == NULL)
		{
			place.line++;
			begin_span(source, place, branch);
		}
}

static Squeezed
squeeze_script(const DryRun *run)
{
	Squeezed source = {0};
	ListCell *cell;
	ListCell *piece;

	initStringInfo(&source.text);
	foreach(cell, run->script->texts)
	{
		const TextUse *text_use = lfirst(cell);

		if (bms_is_member(text_use->branch->number, run->path->taken))
			foreach(piece, text_use->text->pieces)
				squeeze_piece(run, &source, lfirst(piece), text_use->branch);
	}
	return source;
}

/* Returns where the byte at "offset" has gone, or the last byte if it is past the end. */
static int
squeeze_sql(StringInfo out, const char *sql, int offset)
{
	int position = 0;

	initStringInfo(out);
	for (int i = 0; sql[i] != '\0'; i++)
	{
		if (sql_is_space(sql[i]) ||
			(sql_is_digit(sql[i]) && out->len > 0 && out->data[out->len - 1] == '$'))
			continue;
		if (i <= offset)
			position = out->len;
		appendStringInfoChar(out, sql[i]);
	}
	return position;
}

static int
common_context(const StringInfoData *a, int in_a, const StringInfoData *b, int in_b)
{
	int after = 0;
	int before = 0;

	while (after < MAX_CONTEXT && in_a + after < a->len && in_b + after < b->len &&
		   a->data[in_a + after] == b->data[in_b + after])
		after++;
	while (after > 0 && before < Min(MAX_CONTEXT, Min(in_a, in_b)) &&
		   a->data[in_a - before - 1] == b->data[in_b - before - 1])
		before++;
	return before + after;
}

SourceLocation
source_location_of(const DryRun *run, const char *sql, int offset)
{
	SourceLocation location = {run->script->statement->place, linitial(run->script->branches)};
	Squeezed source;
	StringInfoData command;
	int position;
	int best = -1;
	int longest = 0;
	ListCell *cell;

	if (offset < 0)
		return location;

	source = squeeze_script(run);
	position = squeeze_sql(&command, sql, offset);
	for (int i = 0; i < source.text.len; i++)
	{
		int common = common_context(&source.text, i, &command, position);

		CHECK_FOR_INTERRUPTS();
		if (common > longest)
		{
			best = i;
			longest = common;
		}
	}
	foreach(cell, source.spans)
	{
		const Span *span = lfirst(cell);

		if (span->start > best)
			break;
		location = (SourceLocation){span->place, span->branch};
	}
	return location;
}
