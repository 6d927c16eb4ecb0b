/*
 * parser.h
 *	  What the two halves of the parser share: parser.c has operators, operands.c operands.
 *
 * After a failure the functions still return nodes, which expr_parse throws away.
 */
#ifndef PGBATIS_PARSER_H
#define PGBATIS_PARSER_H

#include "ognl/scanner.h"
#include "ognl/tree.h"

typedef struct Parser
{
	Scanner scanner;
	int depth;
} Parser;

extern ExprNode *parser_node(ExprNodeKind kind, List *children);

/* Moves past the current token if it is "text"; parser_expect fails if it is not. */
extern bool parser_accept(Parser *parser, const char *text);
extern void parser_expect(Parser *parser, const char *text);

/* Fails with "Expected <what>". */
extern void parser_fail(Parser *parser, const char *what);

extern bool parser_is_binary_operator(const Token *token);

/* With and without commas at the top level. */
extern ExprNode *parse_sequence(Parser *parser);
extern ExprNode *parse_assignment(Parser *parser);

/* An operand with the steps that follow it. */
extern ExprNode *parse_chain(Parser *parser);
extern const char *parse_class_name(Parser *parser);

#endif
