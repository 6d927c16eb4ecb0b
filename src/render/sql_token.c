/*
 * sql_token.c
 *	  Cuts SQL into tokens where the lexer of sql_lexer.c says that they begin.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "parser/scansup.h"

#include "render/sql_token.h"

static void
advance(SqlTokenizer *tokenizer)
{
	lexer_step(&tokenizer->lexer, tokenizer->sql, tokenizer->position++);
}

static bool
is_between_tokens(const SqlTokenizer *tokenizer)
{
	const char *at = tokenizer->sql + tokenizer->position;

	if (lexer_in_comment(&tokenizer->lexer) || sql_is_space(*at))
		return true;
	if (at[0] == '-' && (at[1] == '-' || tokenizer->lexer.state == LEX_DASH))
		return true;
	return (at[0] == '/' && at[1] == '*') || (at[0] == '*' && tokenizer->lexer.state == LEX_SLASH);
}

/* The U& of a name or a string, and the $ of a parameter, are tokens of their own to the lexer. */
static int
prefix_length(const char *at)
{
	if (pg_ascii_tolower(at[0]) == 'u' && at[1] == '&' && (at[2] == '"' || at[2] == '\''))
		return 2;
	return at[0] == '$' && sql_is_digit(at[1]);
}

static SqlTokenKind
kind_begun(const SqlLexer *lexer)
{
	switch (lexer->state)
	{
		case LEX_WORD:
			return SQL_TOKEN_WORD;
		case LEX_NAME:
			return SQL_TOKEN_QUOTED_NAME;
		case LEX_NUMBER:
			return SQL_TOKEN_NUMBER;
		case LEX_STRING:
		case LEX_DOLLAR:
			return SQL_TOKEN_STRING;
		default:
			return SQL_TOKEN_SYMBOL;
	}
}

static bool
token_goes_on(const SqlTokenizer *tokenizer)
{
	char next = tokenizer->sql[tokenizer->position];

	switch (tokenizer->lexer.state)
	{
		case LEX_WORD:
		case LEX_DOLLAR:
			return sql_is_name_part(next);
		case LEX_NUMBER:
			return sql_is_name_part(next) && next != '$';
		case LEX_STRING_END:
			return next == '\'';
		case LEX_NAME_END:
			return next == '"';
		default:
			return next != '\0' && !lexer_in_code(&tokenizer->lexer);
	}
}

bool
sql_token_next(SqlTokenizer *tokenizer, SqlToken *token)
{
	const char *sql = tokenizer->sql;

	CHECK_FOR_INTERRUPTS();
	while (sql[tokenizer->position] != '\0' && is_between_tokens(tokenizer))
		advance(tokenizer);
	if (sql[tokenizer->position] == '\0')
		return false;

	token->start = tokenizer->position;
	for (int i = prefix_length(sql + token->start); i >= 0; i--)
		advance(tokenizer);
	token->kind = kind_begun(&tokenizer->lexer);
	token->symbol = (char) (token->kind == SQL_TOKEN_SYMBOL ? sql[token->start] : '\0');
	while (token_goes_on(tokenizer))
		advance(tokenizer);
	token->end = tokenizer->position;
	return true;
}

bool
sql_token_is_word(const char *sql, const SqlToken *token, const char *word)
{
	Size length = token->end - token->start;

	return token->kind == SQL_TOKEN_WORD && length == strlen(word) &&
		   pg_strncasecmp(sql + token->start, word, length) == 0;
}

char *
sql_token_name(const char *sql, const SqlToken *token)
{
	char *name;
	int length = 0;

	if (token->kind == SQL_TOKEN_WORD)
		return downcase_truncate_identifier(sql + token->start, token->end - token->start, false);
	if (sql[token->start] != '"')
		return NULL;

	name = palloc(token->end - token->start);
	for (int i = token->start + 1; i < token->end - 1; i += sql[i] == '"' ? 2 : 1)
		name[length++] = sql[i];
	name[length] = '\0';
	truncate_identifier(name, length, false);
	return name;
}
