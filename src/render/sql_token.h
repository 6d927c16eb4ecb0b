/*
 * sql_token.h
 *	  Reads finished SQL a token at a time.  Unlike the server's scanner, it raises no errors.
 */
#ifndef PGBATIS_SQL_TOKEN_H
#define PGBATIS_SQL_TOKEN_H

#include "render/sql_lexer.h"

typedef enum SqlTokenKind
{
	SQL_TOKEN_SYMBOL, /* one byte of an operator or of punctuation */
	SQL_TOKEN_WORD,
	SQL_TOKEN_QUOTED_NAME,
	SQL_TOKEN_STRING,
	SQL_TOKEN_NUMBER /* also a $n */
} SqlTokenKind;

typedef struct SqlToken
{
	SqlTokenKind kind;
	char symbol; /* of a SYMBOL, else NUL */
	int start;
	int end;
} SqlToken;

/* Starts with only the SQL set, which is terminated. */
typedef struct SqlTokenizer
{
	const char *sql;
	int position;
	SqlLexer lexer;
} SqlTokenizer;

/* Skips white space and comments.  Returns false at the end. */
extern bool sql_token_next(SqlTokenizer *tokenizer, SqlToken *token);

static inline bool
sql_token_is_name(const SqlToken *token)
{
	return token->kind == SQL_TOKEN_WORD || token->kind == SQL_TOKEN_QUOTED_NAME;
}

extern bool sql_token_is_word(const char *sql, const SqlToken *token, const char *word);

/* A name as the catalog spells it, in the current memory context.  NULL for one in U&"". */
extern char *sql_token_name(const char *sql, const SqlToken *token);

#endif
