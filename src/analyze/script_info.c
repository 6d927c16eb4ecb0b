/*
 * script_info.c
 *	  Walks a statement's dynamic SQL once, through every <if>, <choose> and <foreach>.
 *
 * A <bind> is taken to hold from where it is written, even if it is in a branch.  That can make
 * the solver miss a branch, but never claim one: only rendering says which are taken.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/script_info.h"
#include "render/sql_lexer.h"
#include "util/words.h"

typedef struct Walker
{
	ScriptInfo *script;
	const Definition *names;
	const ScriptNode *loop;
} Walker;

static void walk_nodes(Walker *walker, Branch *branch, List *nodes);

static void
note_fault(ScriptInfo *script, const Fault *fault)
{
	if (fault != NULL)
		script->faults = lappend(script->faults, unconstify(Fault *, fault));
}

static VariableRefs *
formula_refs(const Walker *walker, const Formula *formula, ExprNode *part)
{
	ScriptInfo *script = walker->script;

	return variable_refs_of(&script->variables, script->statement, walker->names, formula, part);
}

static FormulaUse *
use_formula(Walker *walker, const Branch *enclosing, const ScriptNode *node, const Formula *formula,
			Place place)
{
	ScriptInfo *script = walker->script;
	FormulaUse *use = palloc(sizeof(FormulaUse));

	*use = (FormulaUse){formula, node, place, formula_refs(walker, formula, NULL), enclosing};
	note_fault(script, formula->fault);
	script->formulas = lappend(script->formulas, use);
	table_put(script->uses, &use->formula, sizeof(void *), use);
	return use;
}

/* A #{} is resolved only at the end, but its name takes its place in the order here. */
static void
note_mention(const Walker *walker, const Placeholder *placeholder)
{
	const char *name = placeholder->path->steps[0].name;

	if (placeholder->mode != PARAMETER_OUT && definition_find(walker->names, name) == NULL)
		variable_of_path(&walker->script->variables, NULL, placeholder->path);
}

static void
use_placeholder(Walker *walker, const Branch *branch, const Placeholder *placeholder)
{
	ScriptInfo *script = walker->script;
	PlaceholderUse *use;

	note_fault(script, placeholder->fault);
	if (placeholder->fault != NULL)
		return;
	use = palloc(sizeof(PlaceholderUse));
	*use = (PlaceholderUse){.placeholder = placeholder, .names = walker->names, .branch = branch};
	script->placeholders = lappend(script->placeholders, use);
	note_mention(walker, placeholder);
	table_put(script->uses, &use->placeholder, sizeof(void *), use);
}

/* With a ${} inside, a #{} is still text.  What comes before the ${} tells what it reads. */
static void
use_unfinished_placeholders(Walker *walker, const Piece *piece)
{
	ParameterTree *variables = &walker->script->variables;
	const char *text = pnstrdup(piece->text, piece->length);

	while ((text = strstr(text, "#{")) != NULL)
	{
		int length;
		const char *problem;
		const PropertyPath *path;
		Variable *variable;

		text += strlen("#{");
		length = (int) strcspn(text, "[,:}");
		path = path_parse(words_trim(text, length), &problem);
		if (path == NULL || text[length] == '\0')
			continue;
		variable =
			variable_of_path(variables, definition_find(walker->names, path->steps[0].name), path);
		if (variable != NULL)
			variable->types_differ = true;
	}
}

static bool
is_listed_raw(const Statement *statement, const Expression *expression)
{
	ListCell *cell;

	foreach(cell, expression ? statement->trusted_expressions : NIL)
		if (strcmp(lfirst(cell), words_trim(expression->text, (int) strlen(expression->text))) == 0)
			return true;
	return false;
}

/* "before" is the text that leads up to the ${}. */
static void
use_substitution(Walker *walker, const Branch *branch, const Piece *piece, const char *before)
{
	FormulaUse *use = use_formula(walker, branch, NULL, &piece->substitution, piece->place);
	const char *open = strrchr(before, '#');

	use->is_listed_raw = is_listed_raw(walker->script->statement, use->formula->expression);
	use->is_like_property =
		open != NULL && open[1] == '{' && strchr(open, '}') == NULL && strchr(open, '=') != NULL;
	if (use->refs->whole != NULL)
		use->refs->whole->is_used_whole = true;
}

static void
walk_text(Walker *walker, const Branch *branch, const SqlText *text)
{
	TextUse *text_use;
	SqlLexer lexer = {0};
	StringInfoData sql;
	ListCell *cell;

	if (text == NULL)
		return;
	text_use = palloc(sizeof(TextUse));
	*text_use = (TextUse){text, branch};
	walker->script->texts = lappend(walker->script->texts, text_use);

	initStringInfo(&sql);
	foreach(cell, text->pieces)
	{
		const Piece *piece = lfirst(cell);

		if (piece->kind == PIECE_SUBSTITUTION)
			use_substitution(walker, branch, piece, text->rescan ? sql.data : "");
		else if (piece->kind == PIECE_PLACEHOLDER && !lexer_in_comment(&lexer))
			use_placeholder(walker, branch, piece->placeholder);
		else if (text->rescan)
			use_unfinished_placeholders(walker, piece);

		for (int i = 0; i < (piece->kind == PIECE_TEXT ? piece->length : 1); i++)
		{
			appendStringInfoChar(&sql, piece->kind == PIECE_TEXT ? piece->text[i] : ' ');
			lexer_step(&lexer, sql.data, sql.len - 1);
		}
	}
	pfree(sql.data);
}

static Branch *
add_branch(ScriptInfo *script, Branch *parent, const ScriptNode *node)
{
	Branch *branch = palloc0(sizeof(Branch));

	branch->number = list_length(script->branches);
	branch->parent = parent;
	branch->node = node;
	branch->place = node ? node->place : script->statement->place;
	script->branches = lappend(script->branches, branch);
	return branch;
}

/* "requirements" reach the test.  Returns those that reach it and make it fail. */
static const Requirement *
walk_if(Walker *walker, Branch *parent, const ScriptNode *node, const Requirement *requirements)
{
	Branch *branch = add_branch(walker->script, parent, node);
	FormulaUse *use = use_formula(walker, parent, node, &node->formula, node->place);

	use->branch = branch;
	branch->requirements = requirements;
	if (node->formula.expression != NULL || node->formula.fault != NULL)
	{
		branch->condition = condition_of_test(&walker->script->variables, walker->script->statement,
											  use->formula, use->refs);
		branch->requirements = requirement_add(branch->condition, OUTCOME_TRUE, requirements);
		requirements = requirement_add(branch->condition, OUTCOME_FALSE, requirements);
	}
	walk_nodes(walker, branch, node->children);
	return requirements;
}

static void
define(Walker *walker, Definition name)
{
	if (name.name == NULL)
		return;
	name.outer = walker->names;
	walker->names = memcpy(palloc(sizeof(Definition)), &name, sizeof(Definition));
}

static void
undefine(Walker *walker, const Definition *before, const char *name)
{
	const Definition *hidden = name ? definition_find(before, name) : NULL;

	define(walker, hidden && hidden->kind != DEFINED_BIND ? *hidden : (Definition){.name = name});
}

/* The variable that stands for the items, or NULL if the script computes them. */
static Variable *
note_collection(ParameterTree *variables, const VariableRefs *refs)
{
	Variable *collection = refs->whole;

	if (collection != NULL && collection->name != NULL && collection->parent != variables->root &&
		words_contain("keys keySet values", collection->name))
		collection->parent->keys_are_read = true;
	if (collection == NULL && refs->owner != NULL)
	{
		collection = refs->owner;
		collection->is_map = collection->keys_are_read = true;
	}
	if (collection == NULL)
		return NULL;
	collection->is_used_whole = true;
	collection->is_map |= collection == variables->root;
	return variable_item(variables, collection);
}

static void
walk_foreach(Walker *walker, Branch *parent, const ScriptNode *node)
{
	Branch *branch = add_branch(walker->script, parent, node);
	FormulaUse *use = use_formula(walker, parent, node, &node->formula, node->place);
	Variable *item = note_collection(&walker->script->variables, use->refs);
	Walker outside = *walker;

	use->branch = branch;
	branch->condition = condition_of_value(use->refs);
	branch->requirements = requirement_add(branch->condition, OUTCOME_ITEMS, parent->requirements);
	parent->own_requirements =
		lappend(parent->own_requirements, requirement_add(branch->condition, OUTCOME_ITEMS, NULL));

	walk_text(walker, branch, node->open);
	define(walker, (Definition){NULL, node->index, DEFINED_INDEX, use->refs, NULL, node});
	define(walker, (Definition){NULL, node->name, DEFINED_ITEM, use->refs, item, node});
	walker->loop = node;
	walk_nodes(walker, branch, node->children);
	walker->loop = outside.loop;
	undefine(walker, outside.names, node->index);
	undefine(walker, outside.names, node->name);
	walk_text(walker, branch, node->separator);
	walk_text(walker, branch, node->close);
}

/* In '%' + name + '%', the name is text whatever the SQL does with the result. */
static void
note_concatenation(const Walker *walker, const Formula *formula)
{
	const ExprNode *sum = formula->expression ? formula->expression->root : NULL;
	bool has_text = false;
	ListCell *cell;

	if (sum == NULL || sum->kind != EXPR_OPERATION)
		return;
	foreach(cell, sum->children)
	{
		const ExprNode *term = lfirst(cell);

		if (term->joined_by != OPERATOR_NONE && term->joined_by != OPERATOR_ADD)
			return;
		has_text |= term->kind == EXPR_LITERAL && foreach_current_index(cell) < 2 &&
					(term->literal->kind == VALUE_STRING || term->literal->kind == VALUE_CHAR);
	}
	foreach(cell, has_text ? sum->children : NIL)
	{
		Variable *variable = formula_refs(walker, formula, lfirst(cell))->whole;

		if (variable != NULL)
			variable->is_concatenated = variable->is_used_whole = true;
	}
}

static void
walk_bind(Walker *walker, Branch *branch, const ScriptNode *node)
{
	const VariableRefs *value =
		use_formula(walker, branch, node, &node->formula, node->place)->refs;

	note_concatenation(walker, &node->formula);
	branch->own_requirements = lappend(
		branch->own_requirements, requirement_add(condition_of_value(value), OUTCOME_VALUE, NULL));
	define(walker,
		   (Definition){NULL, node->name, DEFINED_BIND, value, value->whole, node, walker->loop});
}

static void
walk_node(Walker *walker, Branch *branch, const ScriptNode *node)
{
	const Requirement *requirements = branch->requirements;
	ListCell *cell;

	switch (node->kind)
	{
		case SCRIPT_TEXT:
			walk_text(walker, branch, node->text);
			break;
		case SCRIPT_IF:
			walk_if(walker, branch, node, requirements);
			break;
		case SCRIPT_CHOOSE:
			foreach(cell, node->children)
			{
				int number = list_length(walker->script->branches);

				requirements = walk_if(walker, branch, lfirst(cell), requirements);
				((Branch *) list_nth(walker->script->branches, number))->is_choice = true;
			}
			break;
		case SCRIPT_TRIM:
			walk_text(walker, branch, node->open);
			walk_nodes(walker, branch, node->children);
			walk_text(walker, branch, node->close);
			break;
		case SCRIPT_FOREACH:
			walk_foreach(walker, branch, node);
			break;
		case SCRIPT_BIND:
			walk_bind(walker, branch, node);
			break;
		case SCRIPT_FAULT:
			note_fault(walker->script, node->fault);
			break;
	}
}

static void
walk_nodes(Walker *walker, Branch *branch, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
	{
		CHECK_FOR_INTERRUPTS();
		walk_node(walker, branch, lfirst(cell));
	}
}

/* An item is read where the #{} is, and any other name when the script has ended. */
static void
resolve_placeholder(const Walker *walker, PlaceholderUse *use)
{
	const PropertyPath *path = use->placeholder->path;

	if (use->placeholder->mode == PARAMETER_OUT)
		return;
	use->source = definition_find(use->names, path->steps[0].name);
	if (use->source == NULL || use->source->kind == DEFINED_BIND)
		use->source = definition_find(walker->names, path->steps[0].name);
	use->variable = variable_of_path(&walker->script->variables, use->source, path);
	if (use->variable != NULL)
		use->variable->is_used_whole = true;
}

ScriptInfo *
script_info_of(const Statement *statement)
{
	ScriptInfo *script = palloc0(sizeof(ScriptInfo));
	Walker walker = {script};
	Branch *whole;
	ListCell *cell;

	script->statement = statement;
	script->uses = table_new(CurrentMemoryContext);
	script->outcomes = table_new(CurrentMemoryContext);
	parameter_tree_init(&script->variables);
	whole = add_branch(script, NULL, NULL);
	walk_nodes(&walker, whole, statement->script);
	foreach(cell, statement->parameter_map)
		use_placeholder(&walker, whole, lfirst(cell));
	foreach(cell, script->placeholders)
		resolve_placeholder(&walker, lfirst(cell));
	return script;
}
