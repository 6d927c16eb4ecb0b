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
append_hole(Runner *runner, Hole hole)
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

/*
 * A caller's empty text must not let its neighbors meet as a comment mark, a dollar tag, an escape
 * or the like, so between two of them it is a hole, which the guard sees.  Beside white space it is
 * nothing, and so it leaves blank text blank.  At either end of a text the other neighbor is not
 * known, and this one decides.  "following" is NUL there.
 */
static void
settle_empty_text(Runner *runner, char following)
{
	const StringInfoData *piece = &runner->piece;
	const Place *place = runner->empty_text;
	bool at_start = piece->len == runner->text_start;
	char before = (char) (at_start ? '\0' : piece->data[piece->len - 1]);
	char known = (char) (at_start ? following : before);

	runner->empty_text = NULL;
	if (!at_start && (before == '\0' || words_is_space(before)))
		return;
	if (at_start || following == '\0' ? known != '\0' && strchr("-/*$\\", known) != NULL
									  : !words_is_space(following))
		append_hole(runner, (Hole){.text = "", .place = place});
}

static inline void
add_authors_text(Runner *runner, const char *text, int length)
{
	if (unlikely(runner->empty_text != NULL) && length > 0)
		settle_empty_text(runner, text[0]);
	runner_append(runner, &runner->piece, text, length);
}

/* A hole keeps the text on its two sides apart by itself. */
static inline void
add_hole(Runner *runner, Hole hole)
{
	runner->empty_text = NULL;
	append_hole(runner, hole);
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

/* Spaces are left in the open, so that a blank substitution counts as blank. */
static void
add_callers_text(Runner *runner, const char *text, int length, const Place *place)
{
	bool guarded = false;

	for (int i = 0; i < length && !guarded; i++)
		guarded = text[i] != ' ';
	if (guarded)
		add_hole(runner, (Hole){.text = text, .length = length, .place = place});
	else if (length > 0)
		add_authors_text(runner, text, length);
	else
		runner->empty_text = place;
}

/* The bytes of a string from "start" to "limit", which are partly the author's. */
static void
add_mixed_text(Runner *runner, const Value *string, int start, int limit, const Place *place)
{
	const char *text = string->string.data;
	const bool *authored = string->string.authored;

	for (int end; start < limit; start = end)
	{
		end = start + 1;
		while (end < limit && authored[end] == authored[start] &&
			   !value_has_empty_part_at(string, end))
			end++;
		if (value_has_empty_part_at(string, start))
			add_callers_text(runner, "", 0, place);
		if (authored[start])
			add_authors_text(runner, text + start, end - start);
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
add_substituted(Runner *runner, const Frame *frame, const Value *string, const Place *place)
{
	TokenScanner scanner = {string->string.data, string->string.length, '#',
							string->string.authored};
	Token token;

	if (!string->authored && scanner.authored == NULL)
	{
		add_callers_text(runner, scanner.text, scanner.length, place);
		return;
	}
	while (tokens_next(&scanner, &token))
	{
		if (token.content != NULL)
		{
			check_inside_placeholder(&scanner, &token);
			add_placeholder(runner, frame,
							placeholder_parse(runner->scope->statement, token.content, *place));
		}
		else if (scanner.authored == NULL)
			add_authors_text(runner, scanner.text + token.start, token.length);
		else
			add_mixed_text(runner, string, token.start, token.start + token.length, place);
	}
	if (value_has_empty_part_at(string, scanner.length))
		add_callers_text(runner, "", 0, place);
}

/* What a trusted ${} gives counts as the author's. */
static Value *
piece_string(Runner *runner, const Piece *piece)
{
	Value *value;

	if (piece->kind == PIECE_TEXT)
		return value_authored(value_string(piece->text, piece->length));
	value = runner_evaluate(runner, NULL, &piece->substitution, &piece->place);
	value = value->kind == VALUE_NULL ? value_string("", 0) : value_to_string(value);
	return runner->scope->statement->raw_substitution ? value_authored(value) : value;
}

static void
add_rescanned(Runner *runner, const Frame *frame, List *pieces)
{
	Value **parts = palloc(list_length(pieces) * sizeof(Value *));
	ListCell *cell;

	foreach(cell, pieces)
		parts[foreach_current_index(cell)] = piece_string(runner, lfirst(cell));
	add_substituted(runner, frame, value_concat(parts, list_length(pieces)),
					&((Piece *) linitial(pieces))->place);
}

static inline void
add_pieces(Runner *runner, const Frame *frame, List *pieces)
{
	ListCell *cell;

	foreach(cell, pieces)
	{
		const Piece *piece = lfirst(cell);

		if (piece->kind == PIECE_TEXT)
			add_authors_text(runner, piece->text, piece->length);
		else if (piece->kind == PIECE_PLACEHOLDER)
			add_placeholder(runner, frame, piece->placeholder);
		else
			add_substituted(runner, frame, piece_string(runner, piece), &piece->place);
	}
}

void
piece_add_text(Runner *runner, const Frame *frame, const SqlText *text)
{
	const StringInfoData *added = &runner->piece;

	runner->text_start = added->len;
	if (text->rescan)
		add_rescanned(runner, frame, text->pieces);
	else
		add_pieces(runner, frame, text->pieces);
	if (unlikely(runner->empty_text != NULL))
		settle_empty_text(runner, '\0');
	if (added->len > runner->text_start && added->data[added->len - 1] == '\0')
		runner->draft->holes[runner->draft->nholes - 1].ends_text = true;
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
