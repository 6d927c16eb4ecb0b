/*
 * scanner.h
 *	  OGNL's tokens, one at a time.
 *
 * No word is reserved here: the parser decides by position whether "in" is an operator or a
 * property.  After the first failure every token is TOKEN_END, so the parser runs out by itself
 * and need not check each step.
 */
#ifndef PGBATIS_SCANNER_H
#define PGBATIS_SCANNER_H

#include "value/value.h"

typedef enum TokenKind
{
	TOKEN_END,
	TOKEN_WORD,
	TOKEN_SYMBOL,
	TOKEN_LITERAL /* a number, string or character */
} TokenKind;

typedef struct Token
{
	TokenKind kind;
	const char *start;
	int length;
	Value *literal;
} Token;

typedef struct Scanner
{
	const char *text;
	Token token;
	const char *problem; /* the first failure, or NULL */
	int sqlstate;
} Scanner;

extern void scanner_start(Scanner *scanner, const char *text);
extern void scanner_advance(Scanner *scanner);

/* The token after the current one. */
extern Token scanner_peek(const Scanner *scanner);

/* Records a failure at the current token.  "what" is a capitalised phrase. */
extern void scanner_fail(Scanner *scanner, int sqlstate, const char *what);

static inline bool
token_is(const Token *token, const char *text)
{
	return token->kind != TOKEN_LITERAL && token->start[0] == text[0] &&
		   strncmp(token->start, text, token->length) == 0 && text[token->length] == '\0';
}

#endif
