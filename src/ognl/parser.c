/*
 * parser.c
 *	  Parses OGNL's operators, by recursive descent and precedence climbing.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "ognl/parser.h"

/* A message quotes at most this many bytes of a token. */
#define MAX_QUOTED_TOKEN 40

typedef struct BinaryOperator
{
	const char *symbol;
	const char *word;
	int precedence; /* higher binds tighter */
	ExprNodeKind kind;
	ExprOperator op;
} BinaryOperator;

static const BinaryOperator binary_operators[] = {
	{"||", "or", 1, EXPR_OR, OPERATOR_NONE},
	{"&&", "and", 2, EXPR_AND, OPERATOR_NONE},
	{"|", "bor", 3, EXPR_OPERATION, OPERATOR_BIT_OR},
	{"^", "xor", 4, EXPR_OPERATION, OPERATOR_BIT_XOR},
	{"&", "band", 5, EXPR_OPERATION, OPERATOR_BIT_AND},
	{"==", "eq", 6, EXPR_OPERATION, OPERATOR_EQUAL},
	{"!=", "neq", 6, EXPR_OPERATION, OPERATOR_NOT_EQUAL},
	{"<", "lt", 7, EXPR_OPERATION, OPERATOR_LESS},
	{">", "gt", 7, EXPR_OPERATION, OPERATOR_GREATER},
	{"<=", "lte", 7, EXPR_OPERATION, OPERATOR_LESS_EQUAL},
	{">=", "gte", 7, EXPR_OPERATION, OPERATOR_GREATER_EQUAL},
	{NULL, "in", 7, EXPR_OPERATION, OPERATOR_IN},
	{NULL, "not", 7, EXPR_OPERATION, OPERATOR_NOT_IN},
	{"<<", "shl", 8, EXPR_OPERATION, OPERATOR_SHIFT_LEFT},
	{">>", "shr", 8, EXPR_OPERATION, OPERATOR_SHIFT_RIGHT},
	{">>>", "ushr", 8, EXPR_OPERATION, OPERATOR_SHIFT_UNSIGNED},
	{"+", NULL, 9, EXPR_OPERATION, OPERATOR_ADD},
	{"-", NULL, 9, EXPR_OPERATION, OPERATOR_SUBTRACT},
	{"*", NULL, 10, EXPR_OPERATION, OPERATOR_MULTIPLY},
	{"/", NULL, 10, EXPR_OPERATION, OPERATOR_DIVIDE},
	{"%", NULL, 10, EXPR_OPERATION, OPERATOR_REMAINDER},
};

ExprNode *
parser_node(ExprNodeKind kind, List *children)
{
	ExprNode *node = value_alloc(sizeof(ExprNode));

	*node = (ExprNode){.kind = kind, .children = children};
	return node;
}

bool
parser_accept(Parser *parser, const char *text)
{
	if (!token_is(&parser->scanner.token, text))
		return false;
	scanner_advance(&parser->scanner);
	return true;
}

void
parser_fail(Parser *parser, const char *what)
{
	const Token *token = &parser->scanner.token;
	const char *phrase = psprintf("Expected %s", what);

	if (token->kind != TOKEN_END)
		phrase =
			psprintf("%s but found \"%.*s\"", phrase,
					 pg_mbcliplen(token->start, token->length, MAX_QUOTED_TOKEN), token->start);
	scanner_fail(&parser->scanner, ERRCODE_SYNTAX_ERROR, phrase);
}

void
parser_expect(Parser *parser, const char *text)
{
	if (!parser_accept(parser, text))
		parser_fail(parser, psprintf("\"%s\"", text));
}

/* Every recursion of the grammar passes through here. */
static ExprNode *
descend(Parser *parser, ExprNode *(*parse)(Parser *parser))
{
	ExprNode *node;

	if (parser->depth >= EXPR_MAX_DEPTH || stack_is_too_deep())
	{
		scanner_fail(&parser->scanner, ERRCODE_STATEMENT_TOO_COMPLEX,
					 psprintf("Nesting exceeds the limit of %d levels", parser->depth));
		return parser_node(EXPR_THIS, NIL);
	}
	parser->depth++;
	node = parse(parser);
	parser->depth--;
	return node;
}

static const BinaryOperator *
find_binary_operator(const Token *token)
{
	for (size_t i = 0; i < lengthof(binary_operators); i++)
	{
		const BinaryOperator *op = &binary_operators[i];
		const char *spelling = token->kind == TOKEN_WORD ? op->word : op->symbol;

		if (spelling && token_is(token, spelling))
			return op;
	}
	return NULL;
}

bool
parser_is_binary_operator(const Token *token)
{
	return find_binary_operator(token) != NULL;
}

/* "not" is a property where no operand can follow it. */
static bool
at_word_not(Parser *parser)
{
	Token next;

	if (!token_is(&parser->scanner.token, "not"))
		return false;
	next = scanner_peek(&parser->scanner);
	if (next.kind == TOKEN_SYMBOL)
		return !token_is(&next, "!=") && strchr("([{#@!~+-", next.start[0]) != NULL;
	return next.kind != TOKEN_END;
}

static ExprNode *
parse_unary(Parser *parser)
{
	ExprNode *node;

	if (parser_accept(parser, "!") || (at_word_not(parser) && parser_accept(parser, "not")))
		return parser_node(EXPR_NOT, list_make1(descend(parser, parse_unary)));
	if (parser_accept(parser, "-"))
		return parser_node(EXPR_NEGATE, list_make1(descend(parser, parse_unary)));
	if (parser_accept(parser, "~"))
		return parser_node(EXPR_COMPLEMENT, list_make1(descend(parser, parse_unary)));
	if (parser_accept(parser, "+"))
		return descend(parser, parse_unary);
	node = parse_chain(parser);
	if (parser_accept(parser, "instanceof"))
	{
		node = parser_node(EXPR_INSTANCEOF, list_make1(node));
		node->class_name = parse_class_name(parser);
	}
	return node;
}

/*
 * OGNL forgets the parentheses in "a + (b + c)" and "a * (b * c)", so 'no' + (1 + 2) is "no12".
 * Only the right operand's last run of the same operator comes loose.
 */
static void
append_operand(ExprNode *operation, ExprOperator op, ExprNode *right)
{
	bool merges = right->kind == EXPR_OPERATION && (op == OPERATOR_ADD || op == OPERATOR_MULTIPLY);
	int kept = list_length(right->children);
	List *loose = NIL;

	while (merges && kept > 1 && expr_child(right, kept - 1)->joined_by == op)
		kept--;
	if (merges)
	{
		loose = list_copy_tail(right->children, kept);
		right->children = list_truncate(right->children, kept);
		if (kept == 1)
			right = expr_child(right, 0);
	}
	right->joined_by = op;
	operation->children = list_concat(lappend(operation->children, right), loose);
	list_free(loose);
}

/* A run of operators of one precedence becomes one node, so that its length costs no stack. */
static ExprNode *
parse_binary(Parser *parser, int min_precedence)
{
	ExprNode *left = parse_unary(parser);
	int run_precedence = 0;
	const BinaryOperator *op;

	while ((op = find_binary_operator(&parser->scanner.token)) && op->precedence >= min_precedence)
	{
		ExprNode *right;

		scanner_advance(&parser->scanner);
		if (op->op == OPERATOR_NOT_IN)
			parser_expect(parser, "in");
		right = parse_binary(parser, op->precedence + 1);

		if (op->precedence != run_precedence)
			left = parser_node(op->kind, list_make1(left));
		append_operand(left, op->op, right);
		run_precedence = op->precedence;
	}
	return left;
}

static ExprNode *
parse_conditional(Parser *parser)
{
	ExprNode *test = parse_binary(parser, 1);
	ExprNode *then;

	if (!parser_accept(parser, "?"))
		return test;
	then = descend(parser, parse_conditional);
	parser_expect(parser, ":");
	return parser_node(EXPR_CONDITIONAL,
					   list_make3(test, then, descend(parser, parse_conditional)));
}

ExprNode *
parse_assignment(Parser *parser)
{
	ExprNode *target = descend(parser, parse_conditional);

	if (!parser_accept(parser, "="))
		return target;
	return parser_node(EXPR_ASSIGN, list_make2(target, descend(parser, parse_assignment)));
}

ExprNode *
parse_sequence(Parser *parser)
{
	ExprNode *node = parse_assignment(parser);

	if (token_is(&parser->scanner.token, ","))
	{
		node = parser_node(EXPR_SEQUENCE, list_make1(node));
		while (parser_accept(parser, ","))
			node->children = lappend(node->children, parse_assignment(parser));
	}
	return node;
}

Expression *
expr_parse(const char *text, const char **problem, int *sqlstate)
{
	Parser parser = {0};
	Expression *expression = palloc(sizeof(Expression));

	expression->text = pstrdup(text);
	scanner_start(&parser.scanner, expression->text);
	expression->root = parse_sequence(&parser);
	if (parser.scanner.token.kind != TOKEN_END)
		parser_fail(&parser, "an operator");
	if (!parser.scanner.problem)
		return expression;
	*problem = parser.scanner.problem;
	*sqlstate = parser.scanner.sqlstate;
	return NULL;
}
