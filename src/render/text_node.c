/*
 * text_node.c
 *	  Writes text, placeholders and ${} into a Draft.
 *
 * Text goes into the draft a piece at a time, through the elements around it.  At the top, pieces
 * are joined by a space; in a <trim>, by nothing; and a <foreach> puts its separator before the
 * first piece of an item that is not blank.  That is how MyBatis does it, and mappers rely on it.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "mapper/placeholder.h"
#include "render/text_node.h"
#include "util/words.h"

/* Does what the frames do before they let a piece through. */
static void
announce_piece(Runner *runner, Frame *frame, bool blank)
{
	for (; frame != NULL; frame = frame->outer)
	{
		if (frame->node->kind == SCRIPT_TRIM)
			return;
		if (frame->has_text || blank)
			continue;
		frame->has_text = true;
		if (frame->separator != NULL)
			piece_emit_text(runner, frame->outer, frame->separator);
		else
			announce_piece(runner, frame->outer, true);
	}
	if (runner->started)
		appendStringInfoCharMacro(&runner->draft->text, ' ');
	runner->started = true;
}

void
piece_emit(Runner *runner, Frame *frame, int start)
{
	StringInfo piece = &runner->piece;

	announce_piece(runner, frame, words_blank(piece->data + start, piece->len - start));
	runner_append(runner, &runner->draft->text, piece->data + start, piece->len - start);
	piece->len = start;
}

static void
add_hole(Runner *runner, Hole hole)
{
	Draft *draft = runner->draft;
	char marker[HOLE_SIZE];

	if (draft->nholes == draft->capacity)
	{
		draft->capacity *= 2;
		limit_check_memory(runner->scope->context->memory, draft->nholes * sizeof(Hole));
		if (!AllocSizeIsValid(draft->capacity * sizeof(Hole)))
			ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
					errmsg("statement has more values than the limit of %d", draft->nholes));
		draft->holes = repalloc(draft->holes, draft->capacity * sizeof(Hole));
	}
	hole_write(marker, draft->nholes);
	draft->holes[draft->nholes++] = hole;
	runner_append(runner, &runner->piece, marker, HOLE_SIZE);
}

/* An item is read as it is now.  Any other name is read when the script has ended. */
static void
add_placeholder(Runner *runner, const Frame *frame, const Placeholder *placeholder)
{
	const char *name = placeholder->fault ? "" : placeholder->path->steps[0].name;
	Value *item = NULL;

	for (; frame != NULL && item == NULL; frame = frame->outer)
	{
		if (frame->node->name != NULL && strcmp(frame->node->name, name) == 0)
			item = frame->item;
		else if (frame->node->index != NULL && strcmp(frame->node->index, name) == 0)
			item = frame->index;
	}
	runner->draft->has_placeholders = true;
	add_hole(runner, (Hole){.placeholder = placeholder, .value = item});
}

static bool
is_callers_empty_text(const Runner *runner, const Value *string)
{
	return string->string.length == 0 && !string->authored &&
		   !runner->scope->statement->raw_substitution;
}

/* It is a hole where the text on its two sides might join into a comment, a tag or an escape. */
static void
add_empty_text(Runner *runner, char following, const Place *place)
{
	const StringInfoData *piece = &runner->piece;
	char before = (char) (piece->len > 0 ? piece->data[piece->len - 1] : '\0');

	if (following == '$' || (before != '\0' && strchr("-/*$\\", before) != NULL))
		add_hole(runner, (Hole){.text = "", .place = place});
}

/* Spaces are left in the open, so that a blank substitution counts as blank. */
static void
add_callers_text(Runner *runner, const char *text, int length, const Place *place)
{
	bool guarded = false;

	for (int i = 0; i < length && !guarded; i++)
		guarded = text[i] != ' ';
	if (guarded)
		add_hole(runner, (Hole){.text = text, .length = length, .place = place});
	else
		runner_append(runner, &runner->piece, text, length);
}

/*
 * Text that is partly the author's, by the scanner's flags, or all of it if there are none.
 * "after_empty", if given, flags the bytes that come right after a caller's empty text.
 */
static void
add_mixed_text(Runner *runner, const TokenScanner *scanner, const Token *token,
			   const bool *after_empty, const Place *place)
{
	const char *text = scanner->text;
	const bool *authored = scanner->authored;
	int limit = token->start + token->length;

	for (int start = token->start, end; start < limit; start = end)
	{
		end = start + 1;
		while (end < limit && (authored == NULL || authored[end] == authored[start]) &&
			   (after_empty == NULL || !after_empty[end]))
			end++;
		if (after_empty != NULL && after_empty[start])
			add_empty_text(runner, text[start], place);
		if (authored == NULL || authored[start])
			runner_append(runner, &runner->piece, text + start, end - start);
		else
			add_callers_text(runner, text + start, end - start, place);
	}
}

/* A caller may choose a key or an index inside #{}, and not its options. */
static void
check_inside_placeholder(const TokenScanner *scanner, const Token *token)
{
	for (int i = token->start; scanner->authored != NULL && i < token->start + token->length; i++)
		if (!scanner->authored[i] && strchr("{}[],:=\\", scanner->text[i]) != NULL)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("\"%c\" cannot be substituted by ${} inside #{}", scanner->text[i]),
					errhint("If callers are trusted to write SQL, load the mapper with "
							"raw_substitution => true."));
}

/* The author's part of substituted text may have placeholders of its own. */
static void
add_substituted(Runner *runner, const Frame *frame, const Value *string, const bool *after_empty,
				const Place *place)
{
	const Statement *statement = runner->scope->statement;
	bool trusted = statement->raw_substitution || (string->authored && !string->string.authored);
	TokenScanner scanner = {string->string.data, string->string.length, '#',
							trusted ? NULL : string->string.authored};
	Token token;

	if (!trusted && scanner.authored == NULL)
	{
		add_callers_text(runner, scanner.text, scanner.length, place);
		return;
	}
	while (tokens_next(&scanner, &token))
	{
		if (token.content == NULL)
		{
			add_mixed_text(runner, &scanner, &token, after_empty, place);
			continue;
		}
		check_inside_placeholder(&scanner, &token);
		add_placeholder(runner, frame, placeholder_parse(statement, token.content, *place));
	}
}

static Value *
piece_string(Runner *runner, const Piece *piece)
{
	Value *value;

	if (piece->kind == PIECE_TEXT)
		return value_authored(value_string(piece->text, piece->length));
	value = runner_evaluate(runner, NULL, &piece->substitution, &piece->place);
	return value->kind == VALUE_NULL ? value_string("", 0) : value_to_string(value);
}

static void
add_rescanned(Runner *runner, const Frame *frame, List *pieces)
{
	Value **parts = palloc(list_length(pieces) * sizeof(Value *));
	const Place *place = &((Piece *) linitial(pieces))->place;
	bool *after_empty;
	Size length = 0;
	int offset = 0;
	ListCell *cell;

	foreach(cell, pieces)
	{
		parts[foreach_current_index(cell)] = piece_string(runner, lfirst(cell));
		length += parts[foreach_current_index(cell)]->string.length;
	}
	after_empty = palloc0((length + 1) * sizeof(bool));
	for (int i = 0; i < list_length(pieces); i++)
	{
		/* The flag stands for it from here on. */
		if (is_callers_empty_text(runner, parts[i]))
		{
			after_empty[offset] = true;
			parts[i] = value_authored(parts[i]);
		}
		offset += parts[i]->string.length;
	}
	add_substituted(runner, frame, value_concat(parts, list_length(pieces)), after_empty, place);
	if (after_empty[offset])
		add_empty_text(runner, '\0', place);
	pfree(after_empty);
}

/* "next" is the piece after this one, or NULL. */
static void
add_substitution(Runner *runner, const Frame *frame, const Piece *piece, const Piece *next)
{
	const Value *string = piece_string(runner, piece);
	bool text_follows = next != NULL && next->kind == PIECE_TEXT && next->length > 0;

	if (is_callers_empty_text(runner, string))
		add_empty_text(runner, (char) (text_follows ? next->text[0] : '\0'), &piece->place);
	else
		add_substituted(runner, frame, string, NULL, &piece->place);
}

void
piece_add_text(Runner *runner, const Frame *frame, const SqlText *text)
{
	ListCell *cell;

	if (text->rescan)
	{
		add_rescanned(runner, frame, text->pieces);
		return;
	}
	foreach(cell, text->pieces)
	{
		const Piece *piece = lfirst(cell);
		const ListCell *next = lnext(text->pieces, cell);

		if (piece->kind == PIECE_TEXT)
			runner_append(runner, &runner->piece, piece->text, piece->length);
		else if (piece->kind == PIECE_PLACEHOLDER)
			add_placeholder(runner, frame, piece->placeholder);
		else
			add_substitution(runner, frame, piece, next ? lfirst(next) : NULL);
	}
}

void
piece_emit_text(Runner *runner, Frame *frame, const SqlText *text)
{
	int start = runner->piece.len;

	if (text == NULL)
		return;
	piece_add_text(runner, frame, text);
	piece_emit(runner, frame, start);
}
