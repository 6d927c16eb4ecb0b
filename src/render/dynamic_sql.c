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

static void run_nodes(DynamicContext *dynamic, NodeFrame *frame, List *nodes);

static void
check_limits(DynamicContext *dynamic)
{
	CHECK_FOR_INTERRUPTS();
	if (++dynamic->work % ITEMS_BETWEEN_CHECKS == 0)
		limit_check_memory(dynamic->scope->context->memory, 0);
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
run_trim(DynamicContext *dynamic, NodeFrame *outer, const ScriptNode *node)
{
	StringInfo text = &dynamic->marked->text;
	NodeFrame frame = {outer, node, .origin = text->len};
	int start = dynamic->pending.len;
	List *outer_values = scope_enter(dynamic->scope);
	const char *body;
	int length;

	run_nodes(dynamic, &frame, node->children);
	scope_leave(dynamic->scope, outer_values);
	body = text->data + frame.origin;
	length = text->len - frame.origin;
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
			text_node_write(dynamic, outer, node->open);
			appendStringInfoChar(&dynamic->pending, ' ');
		}
		dynamic_append(dynamic, &dynamic->pending, body + front, Max(length - front - back, 0));
		if (node->close != NULL)
		{
			appendStringInfoChar(&dynamic->pending, ' ');
			text_node_write(dynamic, outer, node->close);
		}
	}
	text->len = frame.origin;
	text->data[frame.origin] = '\0';
	text_node_flush(dynamic, outer, start);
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
binding_for(DynamicContext *dynamic, const char *name, Binding *unnamed)
{
	return name ? scope_binding(dynamic->scope, name, (int) strlen(name)) : unnamed;
}

static void
run_foreach(DynamicContext *dynamic, NodeFrame *outer, const ScriptNode *node)
{
	const Value *collection = dynamic_evaluate(dynamic, node, &node->formula, &node->place);
	int count = count_items(node, collection);
	Binding unnamed;
	Binding *item = binding_for(dynamic, node->name, &unnamed);
	Binding *index = binding_for(dynamic, node->index, &unnamed);
	bool any_text = false;

	if (count == 0)
	{
		dynamic->marked->empty_loops =
			list_append_unique_ptr(dynamic->marked->empty_loops, unconstify(ScriptNode *, node));
		return;
	}
	text_node_apply(dynamic, outer, node->open);

	/* An expression in the body can change the collection. */
	for (int position = 0; position < Min(count, count_items(node, collection)); position++)
	{
		ValueEntry entry = item_at(node, collection, position);
		NodeFrame frame = {outer, node, entry.value, entry.key, any_text ? node->separator : NULL};
		List *outer_values = scope_enter(dynamic->scope);

		check_limits(dynamic);
		index->value = entry.key;
		item->value = entry.value;
		run_nodes(dynamic, &frame, node->children);
		scope_leave(dynamic->scope, outer_values);
		any_text |= frame.has_text;
	}
	text_node_apply(dynamic, outer, node->close);
	if (!scope_is_nested(dynamic->scope))
		item->value = index->value = NULL;
}

static inline bool
passes_test(DynamicContext *dynamic, const ScriptNode *node)
{
	if (unlikely(dynamic->guide != NULL))
		return dynamic_evaluate(dynamic, node, &node->formula, &node->place)->boolean;
	if (node->formula.fault != NULL)
		fault_raise(node->formula.fault, dynamic->where);
	dynamic->where->place = &node->place;
	return node->formula.expression == NULL ||
		   expr_test(node->formula.expression, &dynamic->scope->names);
}

static bool
run_if(DynamicContext *dynamic, NodeFrame *frame, const ScriptNode *node)
{
	if (!passes_test(dynamic, node))
		return false;
	run_nodes(dynamic, frame, node->children);
	return true;
}

static void
run_node(DynamicContext *dynamic, NodeFrame *frame, const ScriptNode *node)
{
	Value *value;
	ListCell *cell;

	switch (node->kind)
	{
		case SCRIPT_TEXT:
			text_node_apply(dynamic, frame, node->text);
			break;
		case SCRIPT_IF:
			run_if(dynamic, frame, node);
			break;
		case SCRIPT_CHOOSE:
			foreach(cell, node->children)
				if (run_if(dynamic, frame, lfirst(cell)))
					break;
			break;
		case SCRIPT_TRIM:
			run_trim(dynamic, frame, node);
			break;
		case SCRIPT_FOREACH:
			run_foreach(dynamic, frame, node);
			break;
		case SCRIPT_BIND:
			value = dynamic_evaluate(dynamic, node, &node->formula, &node->place);
			scope_binding(dynamic->scope, node->name, (int) strlen(node->name))->value = value;
			check_limits(dynamic);
			break;
		case SCRIPT_FAULT:
			fault_raise(node->fault, dynamic->where);
	}
}

static void
run_nodes(DynamicContext *dynamic, NodeFrame *frame, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
		run_node(dynamic, frame, lfirst(cell));
}

void
dynamic_sql_apply(Scope *scope, MarkedSql *marked)
{
	DynamicContext dynamic = {scope, marked, scope->context->where, scope->context->guide};

	marked_sql_init(marked);
	initStringInfo(&dynamic.pending);
	run_nodes(&dynamic, NULL, scope->statement->script);
	pfree(dynamic.pending.data);
}
