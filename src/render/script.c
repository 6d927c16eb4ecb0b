/*
 * script.c
 *	  Runs <if>, <choose>, <trim>, <foreach>, <bind> and ${}, and writes a Draft.
 *
 * Text goes into the draft a piece at a time, through the elements around it.  At the top, pieces
 * are joined by a space; in a <trim>, by nothing; and a <foreach> puts its separator before the
 * first piece of an item that is not blank.  That is how MyBatis does it, and mappers rely on it.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "mapper/placeholder.h"
#include "render/script.h"
#include "util/limit.h"
#include "util/words.h"

#define ITEMS_BETWEEN_CHECKS 256

/* The <trim> or the item of a <foreach> that text is going through; NULL at the top. */
typedef struct Frame
{
	struct Frame *outer;
	const ScriptNode *node;

	/* Of a FOREACH. */
	Value *item;
	Value *index;
	const SqlText *separator; /* that is due before this item, or NULL */
	bool has_text;
} Frame;

typedef struct Runner
{
	Scope *scope;
	Draft *draft;
	Whereabouts *where;
	RenderGuide *guide;
	StringInfoData piece; /* a stack: each user gives back what it added */
	bool started;
	int work;
} Runner;

static void run_nodes(Runner *runner, Frame *frame, List *nodes);
static void emit_text(Runner *runner, Frame *frame, const SqlText *text);

static void
check_limits(Runner *runner)
{
	CHECK_FOR_INTERRUPTS();
	if (++runner->work % ITEMS_BETWEEN_CHECKS == 0)
		limit_check_memory(runner->scope->context->memory, 0);
}

static inline void
append_bytes(Runner *runner, StringInfo buffer, const char *bytes, int length)
{
	if (unlikely(length >= buffer->maxlen - buffer->len))
	{
		limit_check_memory(runner->scope->context->memory, length);
		enlargeStringInfo(buffer, length);
	}
	memcpy(buffer->data + buffer->len, bytes, length);
	buffer->len += length;
	buffer->data[buffer->len] = '\0';
}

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
			emit_text(runner, frame->outer, frame->separator);
		else
			announce_piece(runner, frame->outer, true);
	}
	if (runner->started)
		appendStringInfoCharMacro(&runner->draft->text, ' ');
	runner->started = true;
}

/* Moves the piece that begins at "start" on the stack into the draft. */
static void
emit_piece(Runner *runner, Frame *frame, int start)
{
	StringInfo piece = &runner->piece;

	announce_piece(runner, frame, words_blank(piece->data + start, piece->len - start));
	append_bytes(runner, &runner->draft->text, piece->data + start, piece->len - start);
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
	append_bytes(runner, &runner->piece, marker, HOLE_SIZE);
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

static Value *
evaluate(Runner *runner, const ScriptNode *node, const Formula *formula, const Place *place)
{
	if (unlikely(runner->guide != NULL))
		return runner->guide->evaluate(runner->guide, node, formula, &runner->scope->names);
	if (formula->fault != NULL)
		fault_raise(formula->fault, runner->where);
	runner->where->place = place;
	return expr_evaluate(formula->expression, &runner->scope->names);
}

/*
 * Spaces are left in the open, so that a blank substitution counts as blank.  An empty one is a
 * hole where the text on its two sides might otherwise join into a comment, a tag or an escape.
 */
static void
add_callers_text(Runner *runner, const char *text, int length, const Place *place)
{
	const StringInfoData *piece = &runner->piece;
	char before = (char) (piece->len > 0 ? piece->data[piece->len - 1] : '\0');
	bool guarded = length == 0 && before != '\0' && strchr("-/*$\\", before) != NULL;

	for (int i = 0; i < length && !guarded; i++)
		guarded = text[i] != ' ';
	if (guarded)
		add_hole(runner, (Hole){.text = text, .length = length, .place = place});
	else
		append_bytes(runner, &runner->piece, text, length);
}

/* Text that is partly the author's, by the flags, or all of it if there are none. */
static void
add_mixed_text(Runner *runner, const char *text, const bool *authored, int length,
			   const Place *place)
{
	for (int start = 0, end = 0; start < length; start = end)
	{
		while (end < length && (authored == NULL || authored[end] == authored[start]))
			end++;
		if (authored == NULL || authored[start])
			append_bytes(runner, &runner->piece, text + start, end - start);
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
			add_mixed_text(runner, scanner.text + token.start,
						   scanner.authored ? scanner.authored + token.start : NULL, token.length,
						   place);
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
	value = evaluate(runner, NULL, &piece->substitution, &piece->place);
	return value->kind == VALUE_NULL ? value_string("", 0) : value_to_string(value);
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

/* Puts the text on the stack. */
static void
add_text(Runner *runner, const Frame *frame, const SqlText *text)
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

		if (piece->kind == PIECE_TEXT)
			append_bytes(runner, &runner->piece, piece->text, piece->length);
		else if (piece->kind == PIECE_PLACEHOLDER)
			add_placeholder(runner, frame, piece->placeholder);
		else
			add_substituted(runner, frame, piece_string(runner, piece), &piece->place);
	}
}

static void
emit_text(Runner *runner, Frame *frame, const SqlText *text)
{
	int start = runner->piece.len;

	if (text == NULL)
		return;
	add_text(runner, frame, text);
	emit_piece(runner, frame, start);
}

/* The length of an override without the white space at its ends, and where that begins. */
static int
trim_override(const char **override)
{
	int length;

	while (words_is_space(**override))
		++*override;
	for (length = (int) strlen(*override); length > 0 && words_is_space((*override)[length - 1]);)
		length--;
	return length;
}

static bool
same_letters(const char *text, const char *override, int length)
{
	for (int i = 0; i < length; i++)
		if (pg_ascii_toupper(text[i]) != pg_ascii_toupper(override[i]))
			return false;
	return true;
}

/* A prefix must match with its spaces, which stay; a suffix matches without them. */
static int
prefix_to_cut(const char *body, int length, List *overrides)
{
	ListCell *cell;

	foreach(cell, overrides)
	{
		const char *override = lfirst(cell);
		int whole = (int) strlen(override);

		if (whole <= length && same_letters(body, override, whole))
			return trim_override(&override);
	}
	return 0;
}

static int
suffix_to_cut(const char *body, int length, List *overrides)
{
	ListCell *cell;

	foreach(cell, overrides)
	{
		const char *override = lfirst(cell);
		int trimmed = trim_override(&override);

		if (trimmed <= length && same_letters(body + length - trimmed, override, trimmed))
			return trimmed;
	}
	return 0;
}

static void
run_trim(Runner *runner, Frame *outer, const ScriptNode *node)
{
	StringInfo text = &runner->draft->text;
	Frame frame = {outer, node};
	int origin = text->len;
	int start = runner->piece.len;
	const char *body;
	int length;

	run_nodes(runner, &frame, node->children);
	body = text->data + origin;
	length = text->len - origin;
	for (; length > 0 && words_is_space(*body); length--)
		body++;
	while (length > 0 && words_is_space(body[length - 1]))
		length--;

	if (length > 0)
	{
		int front = prefix_to_cut(body, length, node->prefix_overrides);
		int back = suffix_to_cut(body, length, node->suffix_overrides);

		if (node->open != NULL)
		{
			add_text(runner, outer, node->open);
			appendStringInfoChar(&runner->piece, ' ');
		}
		append_bytes(runner, &runner->piece, body + front, Max(length - front - back, 0));
		if (node->close != NULL)
		{
			appendStringInfoChar(&runner->piece, ' ');
			add_text(runner, outer, node->close);
		}
	}
	text->len = origin;
	text->data[origin] = '\0';
	emit_piece(runner, outer, start);
}

static int
count_items(const ScriptNode *node, const Value *collection)
{
	if (collection->kind == VALUE_LIST)
		return collection->list.count;
	if (collection->kind == VALUE_MAP)
		return collection->map.count;
	if (collection->kind != VALUE_NULL || !node->nullable)
		ereport(ERROR,
				errcode(collection->kind == VALUE_NULL ? ERRCODE_NULL_VALUE_NOT_ALLOWED
													   : ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("collection \"%s\" of <foreach> is %s", expr_text(node->formula.expression),
					   value_kind_name(collection)),
				collection->kind == VALUE_NULL
					? errhint("Pass an array, or let <foreach nullable=\"true\"> skip it.")
					: errhint("Pass an array or an object."));
	return 0;
}

static ValueEntry
item_at(const ScriptNode *node, const Value *collection, int position)
{
	Value *item;

	if (collection->kind == VALUE_MAP)
		return collection->map.entries[position];
	item = collection->list.items[position];
	if (item->kind == VALUE_ENTRY)
		return item->entry;
	return (ValueEntry){node->index ? value_integer(position) : NULL, item};
}

static Binding *
binding_for(Runner *runner, const char *name, Binding *unnamed)
{
	return name ? scope_binding(runner->scope, name, (int) strlen(name)) : unnamed;
}

static void
run_foreach(Runner *runner, Frame *outer, const ScriptNode *node)
{
	const Value *collection = evaluate(runner, node, &node->formula, &node->place);
	int count = count_items(node, collection);
	Binding unnamed;
	Binding *item = binding_for(runner, node->name, &unnamed);
	Binding *index = binding_for(runner, node->index, &unnamed);
	bool any_text = false;

	if (count == 0)
		return;
	emit_text(runner, outer, node->open);

	/* An expression in the body can change the collection. */
	for (int position = 0; position < Min(count, count_items(node, collection)); position++)
	{
		ValueEntry entry = item_at(node, collection, position);
		Frame frame = {outer, node, entry.value, entry.key, any_text ? node->separator : NULL};

		check_limits(runner);
		index->value = entry.key;
		item->value = entry.value;
		run_nodes(runner, &frame, node->children);
		any_text |= frame.has_text;
	}
	emit_text(runner, outer, node->close);
	item->value = index->value = NULL;
}

static inline bool
passes_test(Runner *runner, const ScriptNode *node)
{
	if (unlikely(runner->guide != NULL))
		return evaluate(runner, node, &node->formula, &node->place)->boolean;
	if (node->formula.fault != NULL)
		fault_raise(node->formula.fault, runner->where);
	runner->where->place = &node->place;
	return node->formula.expression == NULL ||
		   expr_test(node->formula.expression, &runner->scope->names);
}

static bool
run_if(Runner *runner, Frame *frame, const ScriptNode *node)
{
	if (!passes_test(runner, node))
		return false;
	run_nodes(runner, frame, node->children);
	return true;
}

static void
run_node(Runner *runner, Frame *frame, const ScriptNode *node)
{
	Value *value;
	ListCell *cell;

	switch (node->kind)
	{
		case SCRIPT_TEXT:
			emit_text(runner, frame, node->text);
			break;
		case SCRIPT_IF:
			run_if(runner, frame, node);
			break;
		case SCRIPT_CHOOSE:
			foreach(cell, node->children)
				if (run_if(runner, frame, lfirst(cell)))
					break;
			break;
		case SCRIPT_TRIM:
			run_trim(runner, frame, node);
			break;
		case SCRIPT_FOREACH:
			run_foreach(runner, frame, node);
			break;
		case SCRIPT_BIND:
			value = evaluate(runner, node, &node->formula, &node->place);
			scope_binding(runner->scope, node->name, (int) strlen(node->name))->value = value;
			check_limits(runner);
			break;
		case SCRIPT_FAULT:
			fault_raise(node->fault, runner->where);
	}
}

static void
run_nodes(Runner *runner, Frame *frame, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
		run_node(runner, frame, lfirst(cell));
}

void
script_run(Scope *scope, Draft *draft)
{
	Runner runner = {scope, draft, scope->context->where, scope->context->guide};

	*draft = (Draft){.capacity = 16};
	draft->holes = palloc(draft->capacity * sizeof(Hole));
	initStringInfo(&draft->text);
	initStringInfo(&runner.piece);
	run_nodes(&runner, NULL, scope->statement->script);
	pfree(runner.piece.data);
}
