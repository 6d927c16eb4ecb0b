/*
 * variable_usage.c
 *	  Looks at what each variable is compared with, computed with, or written beside.
 *
 * PostgreSQL says which type most #{} must have.  This is for the rest: what is only tested, what
 * goes into a ${}, and a #{} that may have any type.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/formatting.h"

#include "analyze/variable_usage.h"
#include "mapper/script_keys.h"
#include "render/sql_lexer.h"
#include "util/words.h"

#define STRING_METHODS                                                                             \
	"charAt compareToIgnoreCase concat endsWith equalsIgnoreCase isBlank length matches name "     \
	"replace "                                                                                     \
	"replaceAll replaceFirst split startsWith strip substring toLowerCase toUpperCase trim"
#define NUMBER_METHODS "doubleValue floatValue intValue longValue signum"

#define COUNTING_WORDS "limit offset"

/* A parenthesis after one of these gives its content to a function that makes text of anything. */
#define TEXT_FUNCTIONS "concat concat_ws format quote_literal quote_nullable"

/* And one after these only groups, or holds a list of single values. */
#define GROUPING_WORDS "and by else having in like not on or select then values when where"

typedef struct UsageWalker
{
	ScriptInfo *script;
	const FormulaUse *use;
} UsageWalker;

static Variable *
variable_at(const UsageWalker *walker, const ExprNode *node)
{
	ScriptInfo *script = walker->script;

	return variable_refs_of(&script->variables, script->statement, walker->use->refs->names,
							walker->use->formula, unconstify(ExprNode *, node))
		->whole;
}

static void
note(Variable *variable, int usage)
{
	if (variable != NULL)
		variable->usage |= usage;
}

/* Values of every type are compared with '', so that says nothing. */
static int
usage_beside(const ExprNode *other)
{
	ListCell *cell;
	int usage = 0;

	check_stack_depth();
	foreach(cell, other->kind == EXPR_NEGATE || other->kind == EXPR_LIST ? other->children : NIL)
		usage |= usage_beside(lfirst(cell));
	if (other->kind != EXPR_LITERAL)
		return usage;
	switch (other->literal->kind)
	{
		case VALUE_NULL:
			return USAGE_NULL_TEST;
		case VALUE_BOOL:
			return USAGE_FLAG;
		case VALUE_CHAR:
			return USAGE_TEXT;
		case VALUE_STRING:
			return other->literal->string.length > 0 ? USAGE_TEXT : 0;
		case VALUE_INT:
		case VALUE_LONG:
			return USAGE_INTEGER;
		default:
			return USAGE_NUMBER;
	}
}

/* The operators of one node have one precedence, so they are all of one sort. */
static void
note_operation(const UsageWalker *walker, const ExprNode *operation)
{
	ExprOperator op = expr_child(operation, 1)->joined_by;
	int usage = 0;
	ListCell *cell;

	foreach(cell, operation->children)
		usage |= usage_beside(lfirst(cell));
	if (op == OPERATOR_ADD && (usage & USAGE_TEXT))
		usage = USAGE_PASTED;
	else if (op > OPERATOR_ADD && !(usage & USAGE_INTEGER))
		usage = USAGE_NUMBER;
	foreach(cell, operation->children)
		note(variable_at(walker, lfirst(cell)),
			 (op == OPERATOR_IN || op == OPERATOR_NOT_IN) && foreach_current_index(cell) > 0
				 ? USAGE_ANY_SHAPE
				 : usage);
}

static void
note_method(const UsageWalker *walker, const ExprNode *chain, int position)
{
	const ExprNode *method = expr_child(chain, position);
	const ExprNode *argument = method->children ? expr_child(method, 0) : NULL;
	ExprNode before = {EXPR_CHAIN, list_truncate(list_copy(chain->children), position)};
	Variable *object = variable_at(walker, position > 1 ? &before : expr_child(chain, 0));

	if (argument != NULL && words_contain("equals compareTo", method->name))
	{
		note(object, usage_beside(argument));
		note(variable_at(walker, argument), position == 1 ? usage_beside(expr_child(chain, 0)) : 0);
	}
	else if (words_contain(STRING_METHODS, method->name))
		note(object, USAGE_TEXT);
	else if (words_contain(NUMBER_METHODS, method->name))
		note(object, USAGE_NUMBER);
	else if (strcmp(method->name, "booleanValue") == 0)
		note(object, USAGE_FLAG);
	else if (strcmp(method->name, "toString") != 0)
		note(object, USAGE_ANY_SHAPE);

	if (object != NULL && argument != NULL && strcmp(method->name, "containsKey") == 0 &&
		argument->kind == EXPR_LITERAL)
		note(variable_find(&walker->script->variables, object, value_to_cstring(argument->literal)),
			 USAGE_KEY_TEST);
}

static bool
note_node(const ExprNode *node, bool at_root, void *context)
{
	const UsageWalker *walker = context;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	switch (at_root ? node->kind : EXPR_LITERAL)
	{
		case EXPR_OPERATION:
			note_operation(walker, node);
			break;
		case EXPR_NOT:
		case EXPR_CONDITIONAL:
			note(variable_at(walker, expr_child(node, 0)), USAGE_FLAG);
			break;
		case EXPR_AND:
		case EXPR_OR:
			foreach(cell, node->children)
				note(variable_at(walker, lfirst(cell)), USAGE_FLAG);
			break;
		case EXPR_CHAIN:
			for (int i = 1; i < list_length(node->children); i++)
				if (expr_child(node, i)->kind == EXPR_METHOD)
					note_method(walker, node, i);
			break;
		case EXPR_STATIC_CALL:
			foreach(cell, node->children)
				note(variable_at(walker, lfirst(cell)),
					 strstr(node->class_name, "Str") ? USAGE_PASTED : USAGE_ANY_SHAPE);
			break;
		case EXPR_INSTANCEOF:
			note(variable_at(walker, expr_child(node, 0)), USAGE_ANY_SHAPE);
			break;
		default:
			break;
	}
	return false;
}

/*
 * What holds a variable that a call needs is needed too.  A nested select may not run at all, so
 * nothing of _root is.
 */
static void
note_needed(Variable *variable)
{
	for (const Variable *holder = variable; holder != NULL; holder = holder->parent)
		if (holder->name != NULL && strcmp(holder->name, ROOT_NAME) == 0)
			return;
	for (; variable != NULL && variable->name != NULL; variable = variable->parent)
		variable->usage |= USAGE_NEEDED;
}

static void
note_formula(ScriptInfo *script, const FormulaUse *use)
{
	const ScriptNode *node = use->node;
	ListCell *cell;

	if (use->formula->expression == NULL)
		return;
	expr_walk(use->formula->expression, note_node, &(UsageWalker){script, use});
	if (node != NULL && node->kind == SCRIPT_IF)
	{
		note(use->refs->whole, USAGE_FLAG);
		foreach(cell, use->refs->variables)
			note(lfirst(cell), USAGE_TESTED);
	}
	if (node != NULL && node->kind == SCRIPT_FOREACH && !node->nullable &&
		use->enclosing->parent == NULL)
		note_needed(use->refs->whole);
}

static int
skip_space_back(const char *sql, int end)
{
	while (end > 0 && sql_is_space(sql[end - 1]))
		end--;
	return end;
}

static char *
word_ending_at(const char *sql, int end)
{
	int start = end = skip_space_back(sql, end);

	while (start > 0 && sql_is_name_part(sql[start - 1]))
		start--;
	return asc_tolower(sql + start, end - start);
}

static inline bool
is_arithmetic(char c)
{
	return c != '\0' && strchr("+-*/%^", c) != NULL;
}

/* Not the start of a comment, nor ->. */
static bool
begins_with_arithmetic(const Piece *piece)
{
	int at = 0;
	char second;

	if (piece == NULL || piece->kind != PIECE_TEXT)
		return false;
	while (at < piece->length && sql_is_space(piece->text[at]))
		at++;
	if (at == piece->length || !is_arithmetic(piece->text[at]))
		return false;
	second = at + 1 < piece->length ? piece->text[at + 1] : ' ';
	return piece->text[at] == '/' ? second != '*'
								  : piece->text[at] != '-' || (second != '-' && second != '>');
}

/* For a #{} after the first "end" bytes of "sql".  "opening" is its innermost "(", or -1. */
static int
usage_of_placeholder(const char *sql, int end, int opening, const Piece *next)
{
	int before = skip_space_back(sql, end);
	const char *function = opening >= 0 ? word_ending_at(sql, opening) : "";

	if ((before > 0 && is_arithmetic(sql[before - 1])) || begins_with_arithmetic(next))
		return USAGE_NUMBER;
	if (words_contain(COUNTING_WORDS, word_ending_at(sql, end)))
		return USAGE_INTEGER;
	if (words_contain(TEXT_FUNCTIONS, function))
		return USAGE_PASTED;
	return *function == '\0' || words_contain(GROUPING_WORDS, function) ? 0 : USAGE_ANY_SHAPE;
}

/* Comments become white space. */
static void
append_code(StringInfo sql, SqlLexer *lexer, char c)
{
	bool was_in_comment = lexer_in_comment(lexer);

	appendStringInfoChar(sql, c);
	lexer_step(lexer, sql->data, sql->len - 1);
	if (was_in_comment)
		sql->data[sql->len - 1] = ' ';
	else if (lexer_in_comment(lexer))
		memset(sql->data + sql->len - 2, ' ', 2);
}

static void
note_text(const ScriptInfo *script, const SqlText *text)
{
	List *openings = NIL;
	SqlLexer lexer = {0};
	StringInfoData sql;
	ListCell *cell;

	initStringInfo(&sql);
	foreach(cell, text->pieces)
	{
		const Piece *piece = lfirst(cell);
		const ListCell *next = lnext(text->pieces, cell);
		const PlaceholderUse *use =
			piece->kind == PIECE_PLACEHOLDER ? script_info_use(script, piece->placeholder) : NULL;

		CHECK_FOR_INTERRUPTS();
		if (use != NULL)
			note(use->variable,
				 usage_of_placeholder(sql.data, sql.len, openings ? llast_int(openings) : -1,
									  next ? lfirst(next) : NULL));
		else if (piece->kind == PIECE_SUBSTITUTION)
			note(((FormulaUse *) script_info_use(script, &piece->substitution))->refs->whole,
				 words_contain(COUNTING_WORDS, word_ending_at(sql.data, sql.len))
					 ? USAGE_INTEGER
					 : USAGE_SUBSTITUTED);

		for (int i = 0; i < (piece->kind == PIECE_TEXT ? piece->length : 1); i++)
		{
			char c = piece->kind == PIECE_TEXT ? piece->text[i] : '?';

			append_code(&sql, &lexer, c);
			if (c == '(' && lexer_in_code(&lexer))
				openings = lappend_int(openings, sql.len - 1);
			else if (c == ')' && lexer_in_code(&lexer) && openings != NIL)
				openings = list_delete_last(openings);
		}
	}
	pfree(sql.data);
}

static void
note_placeholder(const ScriptInfo *script, const PlaceholderUse *use)
{
	const Placeholder *placeholder = use->placeholder;
	Variable *variable = use->variable;

	if (variable == NULL)
		return;
	if (placeholder->declared.is_json)
		variable->usage |= USAGE_JSON;
	if (placeholder->handler != NULL && placeholder->handler->to_sql != NULL)
		variable->usage |= USAGE_ANY_SHAPE;
	else if (!OidIsValid(variable->declared_type))
		variable->declared_type = placeholder->declared.type;
	if (script->statement->strict_parameters && use->branch->parent == NULL)
		note_needed(variable);
}

void
variable_usage_note(ScriptInfo *script)
{
	ListCell *cell;

	foreach(cell, script->formulas)
		note_formula(script, lfirst(cell));
	foreach(cell, script->texts)
		note_text(script, ((TextUse *) lfirst(cell))->text);
	foreach(cell, script->placeholders)
		note_placeholder(script, lfirst(cell));
}
