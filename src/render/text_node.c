/*
 * text_node.c
 *	  Writes a statement's text, with its #{} and ${}, as MyBatis' TextSqlNode does.
 *
 * Each text node or attribute is appended as a whole, through the elements around it.  At the top,
 * texts are joined by a space.  In a <trim> they are joined by nothing before MyBatis 3.6.  A
 * <foreach> puts its separator before the first text of an item that is not blank.  Mappers rely on
 * all of that.
 */
#include "postgres.h"

#include "mapper/placeholder.h"
#include "render/sql_token.h"
#include "render/text_node.h"
#include "util/words.h"

/* Appends what the enclosing elements put before a text. */
static void
append_separators(DynamicContext *dynamic, NodeFrame *frame, bool blank)
{
	for (; frame != NULL; frame = frame->outer)
	{
		if (frame->node->kind == SCRIPT_TRIM)
		{
			if (dynamic->scope->statement->config->mybatis_version >= MYBATIS_3_6 &&
				dynamic->marked->text.len > frame->origin)
				appendStringInfoChar(&dynamic->marked->text, ' ');
			return;
		}
		if (frame->has_text || blank)
			continue;
		frame->has_text = true;
		if (frame->separator != NULL)
			text_node_apply(dynamic, frame->outer, frame->separator);
		else
			append_separators(dynamic, frame->outer, true);
	}
	if (dynamic->started)
		appendStringInfoCharMacro(&dynamic->marked->text, ' ');
	dynamic->started = true;
}

void
text_node_flush(DynamicContext *dynamic, NodeFrame *frame, int start)
{
	StringInfo pending = &dynamic->pending;

	append_separators(dynamic, frame, words_blank(pending->data + start, pending->len - start));
	dynamic_append(dynamic, &dynamic->marked->text, pending->data + start, pending->len - start);
	pending->len = start;
}

static void
append_marker(DynamicContext *dynamic, Marker marker)
{
	char bytes[MARKER_SIZE];

	marked_sql_add(dynamic->marked, marker, bytes, dynamic->scope->context->memory);
	dynamic_append(dynamic, &dynamic->pending, bytes, MARKER_SIZE);
}

/*
 * A caller's empty text must not let its neighbors meet as a comment mark, a dollar tag, an escape
 * or the like, so between two of them it is a marker, which the guard sees.  Beside white space it
 * is nothing, and so it leaves blank text blank.  At either end of a text the other neighbor is not
 * known, and this one decides.  "following" is NUL there.
 */
static void
settle_empty_text(DynamicContext *dynamic, char following)
{
	const StringInfoData *pending = &dynamic->pending;
	const Place *place = dynamic->empty_text;
	bool at_start = pending->len == dynamic->text_start;
	char before = (char) (at_start ? '\0' : pending->data[pending->len - 1]);
	char known = (char) (at_start ? following : before);

	dynamic->empty_text = NULL;
	if (!at_start && (before == '\0' || words_is_space(before)))
		return;
	if (at_start || following == '\0' ? known != '\0' && strchr("-/*$\\", known) != NULL
									  : !words_is_space(following))
		append_marker(dynamic, (Marker){.text = "", .place = place});
}

static inline void
add_authors_text(DynamicContext *dynamic, const char *text, int length)
{
	if (unlikely(dynamic->empty_text != NULL) && length > 0)
		settle_empty_text(dynamic, text[0]);
	dynamic_append(dynamic, &dynamic->pending, text, length);
}

/* A marker keeps the text on its two sides apart by itself. */
static inline void
add_marker(DynamicContext *dynamic, Marker marker)
{
	dynamic->empty_text = NULL;
	append_marker(dynamic, marker);
}

/* The item or index of an enclosing <foreach> that has this name, or NULL. */
static inline Value *
find_item(const NodeFrame *frame, const char *name)
{
	Value *item = NULL;

	for (; frame != NULL && item == NULL; frame = frame->outer)
	{
		if (frame->node->name != NULL && strcmp(frame->node->name, name) == 0)
			item = frame->item;
		else if (frame->node->index != NULL && strcmp(frame->node->index, name) == 0)
			item = frame->index;
	}
	return item;
}

/*
 * MyBatis 3.5 reads an item as it is now, and any other name when all the dynamic SQL has been
 * applied.  3.6 reads every placeholder now.
 */
static void
add_placeholder(DynamicContext *dynamic, const NodeFrame *frame, const Placeholder *placeholder)
{
	Value *value = NULL;

	if (placeholder->fault == NULL && !scope_reads_at_once(dynamic->scope))
		value = find_item(frame, placeholder->path->steps[0].name);
	else if (placeholder->fault == NULL && placeholder->mode != PARAMETER_OUT)
	{
		dynamic->where->place = &placeholder->place;
		value = scope_path(dynamic->scope, placeholder->path);
	}
	dynamic->marked->has_placeholders = true;
	add_marker(dynamic, (Marker){.placeholder = placeholder, .value = value});
}

/* Spaces are left in the open, so that a blank substitution counts as blank. */
static void
add_callers_text(DynamicContext *dynamic, const char *text, int length, const Place *place)
{
	bool guarded = false;

	for (int i = 0; i < length && !guarded; i++)
		guarded = text[i] != ' ';
	dynamic->marked->has_callers_text |= guarded;
	if (guarded)
		add_marker(dynamic, (Marker){.text = text, .length = length, .place = place});
	else if (length > 0)
		add_authors_text(dynamic, text, length);
	else
		dynamic->empty_text = place;
}

/* The bytes of a string from "start" to "limit", which are partly the author's. */
static void
add_mixed_text(DynamicContext *dynamic, const Value *string, int start, int limit,
			   const Place *place)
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
			add_callers_text(dynamic, "", 0, place);
		if (authored[start])
			add_authors_text(dynamic, text + start, end - start);
		else
			add_callers_text(dynamic, text + start, end - start, place);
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
					errhint("If callers are trusted to write SQL, name the expression in the "
							"option rawSubstitution, or load the file with raw_substitution."));
}

/* The author's part of substituted text may have placeholders of its own. */
static void
add_substituted(DynamicContext *dynamic, const NodeFrame *frame, const Value *string,
				const Place *place)
{
	TokenScanner scanner = {string->string.data, string->string.length, '#',
							string->string.authored};
	Token token;

	if (!string->authored && scanner.authored == NULL)
	{
		add_callers_text(dynamic, scanner.text, scanner.length, place);
		return;
	}
	while (tokens_next(&scanner, &token))
	{
		if (token.content != NULL)
		{
			check_inside_placeholder(&scanner, &token);
			add_placeholder(dynamic, frame,
							placeholder_parse(dynamic->scope->statement, token.content, *place));
		}
		else if (scanner.authored == NULL)
			add_authors_text(dynamic, scanner.text + token.start, token.length);
		else
			add_mixed_text(dynamic, string, token.start, token.start + token.length, place);
	}
	if (value_has_empty_part_at(string, scanner.length))
		add_callers_text(dynamic, "", 0, place);
}

static bool
is_trusted(const Statement *statement, const Formula *substitution)
{
	const char *text;
	ListCell *cell;

	if (statement->raw_substitution || statement->trusted_expressions == NIL ||
		substitution->expression == NULL)
		return statement->raw_substitution;
	text = expr_text(substitution->expression);
	text = words_trim(text, (int) strlen(text));
	foreach(cell, statement->trusted_expressions)
		if (strcmp(lfirst(cell), text) == 0)
			return true;
	return false;
}

/* What a trusted ${} gives counts as the author's. */
static Value *
piece_string(DynamicContext *dynamic, const Piece *piece)
{
	Value *value;

	if (piece->kind == PIECE_TEXT)
		return value_authored(value_string(piece->text, piece->length));
	value = dynamic_evaluate(dynamic, NULL, &piece->substitution, &piece->place);
	value =
		value->kind == VALUE_NULL ? value_string("", 0) : value_to_string(value_for_text(value));
	return is_trusted(dynamic->scope->statement, &piece->substitution) ? value_authored(value)
																	   : value;
}

static void
add_rescanned(DynamicContext *dynamic, const NodeFrame *frame, List *pieces)
{
	Value **parts = palloc(list_length(pieces) * sizeof(Value *));
	ListCell *cell;

	foreach(cell, pieces)
		parts[foreach_current_index(cell)] = piece_string(dynamic, lfirst(cell));
	add_substituted(dynamic, frame, value_concat(parts, list_length(pieces)),
					&((Piece *) linitial(pieces))->place);
}

static inline void
add_pieces(DynamicContext *dynamic, const NodeFrame *frame, List *pieces)
{
	ListCell *cell;

	foreach(cell, pieces)
	{
		const Piece *piece = lfirst(cell);

		if (piece->kind == PIECE_TEXT)
			add_authors_text(dynamic, piece->text, piece->length);
		else if (piece->kind == PIECE_PLACEHOLDER)
			add_placeholder(dynamic, frame, piece->placeholder);
		else
			add_substituted(dynamic, frame, piece_string(dynamic, piece), &piece->place);
	}
}

/* Steps over the rest of a name, and the empty texts in it.  Any other marker ends the search. */
static bool
parenthesis_follows(const MarkedSql *marked, const char *at, const char *end)
{
	SqlTokenizer tokenizer = {0};
	SqlToken token;

	for (;; at += MARKER_SIZE)
	{
		at += strcspn(at, "(/- \t\n\v\f\r");
		if (at == end || *at != '\0' || marker_read(marked, at)->placeholder != NULL ||
			marker_read(marked, at)->length > 0)
			break;
	}
	tokenizer.sql = at;
	return sql_token_next(&tokenizer, &token) && token.symbol == '(';
}

/* Only now is it known which parentheses are of the same text as a caller's name. */
static void
note_parentheses(DynamicContext *dynamic, int first_marker)
{
	MarkedSql *marked = dynamic->marked;
	const char *at = dynamic->pending.data + dynamic->text_start;
	const char *end = dynamic->pending.data + dynamic->pending.len;

	for (int i = first_marker; i < marked->nmarkers; i++)
	{
		at += strlen(at) + MARKER_SIZE;
		if (marked->markers[i].length > 0)
			marked->markers[i].before_parenthesis = parenthesis_follows(marked, at, end);
	}
}

void
text_node_write(DynamicContext *dynamic, const NodeFrame *frame, const SqlText *text)
{
	int first_marker = dynamic->marked->nmarkers;

	dynamic->text_start = dynamic->pending.len;
	if (text->rescan)
		add_rescanned(dynamic, frame, text->pieces);
	else
		add_pieces(dynamic, frame, text->pieces);
	if (unlikely(dynamic->empty_text != NULL))
		settle_empty_text(dynamic, '\0');
	if (unlikely(dynamic->marked->has_callers_text))
		note_parentheses(dynamic, first_marker);
}

void
text_node_apply(DynamicContext *dynamic, NodeFrame *frame, const SqlText *text)
{
	int start = dynamic->pending.len;

	if (text == NULL)
		return;
	text_node_write(dynamic, frame, text);
	text_node_flush(dynamic, frame, start);
}
