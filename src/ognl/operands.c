/*
 * operands.c
 *	  Parses OGNL's operands, and the properties, indexes and calls that follow them.
 */
#include "postgres.h"

#include "javalib/method_lookup.h"
#include "ognl/parser.h"

static inline bool
at(const Parser *parser, const char *text)
{
	return token_is(&parser->scanner.token, text);
}

static const char *
parse_word(Parser *parser)
{
	Token token = parser->scanner.token;

	if (token.kind != TOKEN_WORD)
	{
		parser_fail(parser, "a name");
		return "";
	}
	scanner_advance(&parser->scanner);
	return pnstrdup(token.start, token.length);
}

static ExprNode *
named_node(ExprNodeKind kind, const char *name, List *children)
{
	ExprNode *node = parser_node(kind, children);

	node->name = name;
	node->name_length = (int) strlen(name);
	return node;
}

static ExprNode *
literal_node(Value *value)
{
	ExprNode *node = parser_node(EXPR_LITERAL, NIL);

	node->literal = value_authored(value);
	return node;
}

const char *
parse_class_name(Parser *parser)
{
	const char *first = parse_word(parser);
	StringInfoData name;

	if (!at(parser, "."))
		return first;
	initStringInfo(&name);
	appendStringInfoString(&name, first);
	while (parser_accept(parser, "."))
		appendStringInfo(&name, ".%s", parse_word(parser));
	return name.data;
}

static List *
parse_items(Parser *parser, const char *open, const char *close)
{
	List *items = NIL;

	parser_expect(parser, open);
	if (parser_accept(parser, close))
		return NIL;
	do
		items = lappend(items, parse_assignment(parser));
	while (parser_accept(parser, ","));
	parser_expect(parser, close);
	return items;
}

/* The opening bracket has been read. */
static ExprNode *
parse_enclosed(Parser *parser, const char *close)
{
	ExprNode *node = parse_sequence(parser);

	parser_expect(parser, close);
	return node;
}

static ExprNode *
parse_member(Parser *parser)
{
	ExprNode *node = named_node(EXPR_NAME, parse_word(parser), NIL);

	if (at(parser, "("))
	{
		node->kind = EXPR_METHOD;
		node->children = parse_items(parser, "(", ")");
		node->methods = lookup_methods(node->name, list_length(node->children));
	}
	return node;
}

static inline bool
at_index(const Parser *parser)
{
	return parser->scanner.token.kind == TOKEN_SYMBOL && parser->scanner.token.start[0] == '[';
}

static ExprNode *
parse_index(Parser *parser)
{
	Token token = parser->scanner.token;

	scanner_advance(&parser->scanner);
	if (token.length > 1)
		return named_node(EXPR_SUBSCRIPT, pnstrdup(token.start + 1, 1), NIL);
	return parser_node(EXPR_INDEX, list_make1(parse_enclosed(parser, "]")));
}

/* What follows a dot. */
static ExprNode *
parse_step(Parser *parser)
{
	static const char *const selections[] = {"?", "^", "$"};

	if (parser_accept(parser, "("))
		return parse_enclosed(parser, ")");
	if (!parser_accept(parser, "{"))
		return parse_member(parser);
	for (size_t i = 0; i < lengthof(selections); i++)
		if (parser_accept(parser, selections[i]))
			return named_node(EXPR_SELECT, selections[i], list_make1(parse_enclosed(parser, "}")));
	return parser_node(EXPR_PROJECT, list_make1(parse_enclosed(parser, "}")));
}

static ExprNode *
parse_map(Parser *parser)
{
	List *items = NIL;

	parser_expect(parser, "{");
	if (parser_accept(parser, "}"))
		return parser_node(EXPR_MAP, NIL);
	do
	{
		items = lappend(items, parse_assignment(parser));
		items = lappend(items, parser_accept(parser, ":") ? parse_assignment(parser)
														  : literal_node(value_null()));
	} while (parser_accept(parser, ","));
	parser_expect(parser, "}");
	return parser_node(EXPR_MAP, items);
}

/* What follows a "#". */
static ExprNode *
parse_hash(Parser *parser)
{
	if (parser_accept(parser, "this"))
		return parser_node(EXPR_THIS, NIL);
	if (parser_accept(parser, "root"))
		return parser_node(EXPR_ROOT, NIL);
	if (parser_accept(parser, "@"))
	{
		if (!builtin_is_map_class(parse_class_name(parser)))
			scanner_fail(&parser->scanner, ERRCODE_FEATURE_NOT_SUPPORTED,
						 "Only HashMap and LinkedHashMap may be named");
		parser_expect(parser, "@");
		return parse_map(parser);
	}
	if (at(parser, "{"))
		return parse_map(parser);
	return named_node(EXPR_VARIABLE, parse_word(parser), NIL);
}

static ExprNode *
finish_static(Parser *parser, const char *class_name, const char *member)
{
	ExprNode *node = named_node(EXPR_STATIC_FIELD, member, NIL);
	int nargs = -1;

	if (at(parser, "("))
	{
		node->kind = EXPR_STATIC_CALL;
		node->children = parse_items(parser, "(", ")");
		nargs = list_length(node->children);
	}
	node->class_name = class_name;
	node->builtin = lookup_static(class_name, member, nargs);
	return node;
}

/* What follows an "@". */
static ExprNode *
parse_static(Parser *parser)
{
	const char *class_name = at(parser, "@") ? "java.lang.Math" : parse_class_name(parser);

	parser_expect(parser, "@");
	return finish_static(parser, class_name, parse_word(parser));
}

/* "new" is a property where no class name follows it. */
static bool
at_constructor(const Parser *parser)
{
	Token next;

	if (!at(parser, "new"))
		return false;
	next = scanner_peek(&parser->scanner);
	return next.kind == TOKEN_WORD && !parser_is_binary_operator(&next) &&
		   !token_is(&next, "instanceof");
}

static ExprNode *
parse_constructor(Parser *parser)
{
	const char *class_name;
	ExprNode *contents;
	ExprNode *node;

	parser_expect(parser, "new");
	class_name = parse_class_name(parser);
	if (at(parser, "("))
		return finish_static(parser, class_name, "new");
	if (!parser_accept(parser, "["))
		parser_fail(parser, "\"(\" or \"[\"");
	if (parser_accept(parser, "]"))
		contents = parser_node(EXPR_LIST, parse_items(parser, "{", "}"));
	else
		contents = parse_enclosed(parser, "]");
	node = parser_node(EXPR_NEW_ARRAY, list_make1(contents));
	node->class_name = class_name;
	return node;
}

static ExprNode *
parse_primary(Parser *parser)
{
	Token token = parser->scanner.token;

	if (token.kind == TOKEN_LITERAL)
	{
		scanner_advance(&parser->scanner);
		return literal_node(token.literal);
	}
	if (parser_accept(parser, "null"))
		return literal_node(value_null());
	if (parser_accept(parser, "true") || parser_accept(parser, "false"))
		return literal_node(value_bool(token_is(&token, "true")));
	if (token.kind == TOKEN_WORD)
		return at_constructor(parser) ? parse_constructor(parser) : parse_member(parser);
	if (parser_accept(parser, "("))
		return parse_enclosed(parser, ")");
	if (parser_accept(parser, "#"))
		return parse_hash(parser);
	if (parser_accept(parser, "@"))
		return parse_static(parser);
	if (at(parser, "{"))
		return parser_node(EXPR_LIST, parse_items(parser, "{", "}"));
	if (at_index(parser))
		return parse_index(parser);
	parser_fail(parser, "an operand");
	return literal_node(value_null());
}

/* Parentheses do not end a chain: a null in (a.b).c() skips the same steps as in a.b.c(). */
static ExprNode *
extend_chain(ExprNode *chain, ExprNode *step)
{
	step->of_parameter = step->kind == EXPR_NAME && chain->kind == EXPR_NAME &&
						 strcmp(chain->name, "_parameter") == 0;
	if (chain->kind != EXPR_CHAIN)
		chain = parser_node(EXPR_CHAIN, list_make1(chain));
	if (step->kind == EXPR_CHAIN)
		chain->children = list_concat(chain->children, step->children);
	else
		chain->children = lappend(chain->children, step);
	return chain;
}

ExprNode *
parse_chain(Parser *parser)
{
	ExprNode *node = parse_primary(parser);

	for (;;)
	{
		if (parser_accept(parser, "."))
			node = extend_chain(node, parse_step(parser));
		else if (at_index(parser))
			node = extend_chain(node, parse_index(parser));
		else
			return node;
	}
}
