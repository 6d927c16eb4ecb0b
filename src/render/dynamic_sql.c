/*
 * dynamic_sql.c
 *	  Runs <if>, <choose>, <trim>, <foreach> and <bind>.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "render/dynamic_sql.h"
#include "render/text_node.h"
#include "util/words.h"

#define ITEMS_BETWEEN_CHECKS 256

static void run_nodes(Runner *runner, Frame *frame, List *nodes);

static void
check_limits(Runner *runner)
{
	CHECK_FOR_INTERRUPTS();
	if (++runner->work % ITEMS_BETWEEN_CHECKS == 0)
		limit_check_memory(runner->scope->context->memory, 0);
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
			piece_add_text(runner, outer, node->open);
			appendStringInfoChar(&runner->piece, ' ');
		}
		runner_append(runner, &runner->piece, body + front, Max(length - front - back, 0));
		if (node->close != NULL)
		{
			appendStringInfoChar(&runner->piece, ' ');
			piece_add_text(runner, outer, node->close);
		}
	}
	text->len = origin;
	text->data[origin] = '\0';
	piece_emit(runner, outer, start);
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
	const Value *collection = runner_evaluate(runner, node, &node->formula, &node->place);
	int count = count_items(node, collection);
	Binding unnamed;
	Binding *item = binding_for(runner, node->name, &unnamed);
	Binding *index = binding_for(runner, node->index, &unnamed);
	bool any_text = false;

	if (count == 0)
		return;
	piece_emit_text(runner, outer, node->open);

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
	piece_emit_text(runner, outer, node->close);
	item->value = index->value = NULL;
}

static inline bool
passes_test(Runner *runner, const ScriptNode *node)
{
	if (unlikely(runner->guide != NULL))
		return runner_evaluate(runner, node, &node->formula, &node->place)->boolean;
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
			piece_emit_text(runner, frame, node->text);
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
			value = runner_evaluate(runner, node, &node->formula, &node->place);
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
