/*
 * sql_lexer.c
 *	  A state machine for PostgreSQL's quotes and comments.
 */
#include "postgres.h"

#include "parser/parser.h"

#include "render/sql_lexer.h"

static bool
word_is(const SqlLexer *lexer, const char *text, int end, const char *word)
{
	Size length = end - lexer->start;

	return length == strlen(word) && pg_strncasecmp(text + lexer->start, word, length) == 0;
}

/* Keeps track of the commands whose semicolons or strings are not what they seem. */
static void
finish_word(SqlLexer *lexer, const char *text, int end)
{
	if (lexer->nwords++ == 0)
	{
		lexer->creates = word_is(lexer, text, end, "create");
		lexer->quotes_code = word_is(lexer, text, end, "do");
	}
	else if (!lexer->creates)
		return;
	else if (word_is(lexer, text, end, "function") || word_is(lexer, text, end, "procedure"))
		lexer->quotes_code = true;
	else if (lexer->quotes_code &&
			 word_is(lexer, text, end, lexer->atomic_depth ? "case" : "atomic"))
		lexer->atomic_depth++;
	else if (lexer->atomic_depth > 0 && word_is(lexer, text, end, "end"))
		lexer->atomic_depth--;
}

static StringKind
opening_kind(const SqlLexer *lexer, int position)
{
	if (lexer->unicode_at > 0 && lexer->unicode_at == position)
		return STRING_UNICODE;
	return standard_conforming_strings ? STRING_PLAIN : STRING_ESCAPED;
}

static void
begin_token(SqlLexer *lexer, const char *text, int position)
{
	char c = text[position];
	Gap gap = lexer->gap;

	lexer->state = LEX_CODE;
	if (sql_is_space(c))
	{
		if (gap == GAP_OPEN && (c == '\n' || c == '\r'))
			lexer->gap = GAP_WITH_NEWLINE;
		return;
	}
	if (c == '-' || c == '/')
	{
		lexer->state = c == '-' ? LEX_DASH : LEX_SLASH;
		lexer->gap = c == '-' ? gap : GAP_NONE;
		return;
	}

	lexer->gap = GAP_NONE;
	lexer->has_code |= c != ';';
	lexer->start = position;
	if (sql_is_name_start(c))
		lexer->state = LEX_WORD;
	else if (sql_is_digit(c))
		lexer->state = LEX_NUMBER;
	else if (c == '\'' || c == '"')
	{
		lexer->state = c == '"' ? LEX_NAME : LEX_STRING;
		if (c == '"' || gap != GAP_WITH_NEWLINE)
			lexer->string = opening_kind(lexer, position);
	}
	else if (c == '$')
		lexer->state = LEX_DOLLAR;
	else
		lexer->parentheses += (c == '(') - (c == ')');
}

static void
step_word(SqlLexer *lexer, const char *text, int position)
{
	char c = text[position];
	char letter = (char) (position - lexer->start == 1 ? pg_ascii_tolower(text[lexer->start]) : 0);

	if (sql_is_name_part(c))
		return;
	finish_word(lexer, text, position);
	if (letter == 'u' && c == '&')
		lexer->unicode_at = position + 1;
	begin_token(lexer, text, position);
	if (c == '\'' && letter == 'e')
		lexer->string = STRING_ESCAPED;
	else if (c == '\'' && (letter == 'b' || letter == 'x'))
		lexer->string = STRING_BITS;
}

static void
step_dollar(SqlLexer *lexer, const char *text, int position)
{
	char c = text[position];

	if (c == '$')
	{
		lexer->state = LEX_DOLLAR_BODY;
		lexer->tag_length = position + 1 - lexer->start;
	}
	else if (!sql_is_name_part(c) || (sql_is_digit(c) && position == lexer->start + 1))
		begin_token(lexer, text, position);
}

static void
step_dollar_body(SqlLexer *lexer, const char *text, int position)
{
	int from = position + 1 - lexer->tag_length;

	if (text[position] == '$' && from >= lexer->start + lexer->tag_length &&
		memcmp(text + from, text + lexer->start, lexer->tag_length) == 0)
		lexer->state = LEX_CODE;
}

static void
step_block_comment(SqlLexer *lexer, char c)
{
	char before = lexer->pending;

	lexer->pending = '\0';
	if (before == '/' && c == '*')
		lexer->comment_depth++;
	else if (before == '*' && c == '/')
		lexer->comment_depth--;
	else if (c == '*' || c == '/')
		lexer->pending = c;
	if (lexer->comment_depth == 0)
		lexer->state = LEX_CODE;
}

/* After a '-' or a '/', which is an operator unless a comment begins. */
static void
step_operator(SqlLexer *lexer, const char *text, int position)
{
	if (lexer->state == LEX_DASH && text[position] == '-')
		lexer->state = LEX_LINE_COMMENT;
	else if (lexer->state == LEX_SLASH && text[position] == '*')
	{
		lexer->state = LEX_BLOCK_COMMENT;
		lexer->comment_depth = 1;
		lexer->pending = '\0';
	}
	else
	{
		lexer->has_code = true;
		lexer->gap = GAP_NONE;
		begin_token(lexer, text, position);
	}
}

void
lexer_step(SqlLexer *lexer, const char *text, int position)
{
	char c = text[position];

	switch (lexer->state)
	{
		case LEX_CODE:
			begin_token(lexer, text, position);
			break;
		case LEX_WORD:
			step_word(lexer, text, position);
			break;
		case LEX_NUMBER:
			if (!sql_is_name_part(c) || c == '$')
				begin_token(lexer, text, position);
			break;
		case LEX_DASH:
		case LEX_SLASH:
			step_operator(lexer, text, position);
			break;
		case LEX_STRING_END:
			lexer->gap = GAP_OPEN;
			if (c == '\'' && lexer->string != STRING_BITS)
				lexer->state = LEX_STRING;
			else
				begin_token(lexer, text, position);
			break;
		case LEX_NAME_END:
			if (c == '"')
				lexer->state = LEX_NAME;
			else
				begin_token(lexer, text, position);
			break;
		case LEX_DOLLAR:
			step_dollar(lexer, text, position);
			break;
		case LEX_STRING:
			if (c == '\'')
				lexer->state = LEX_STRING_END;
			else if (c == '\\' && lexer->string == STRING_ESCAPED)
				lexer->state = LEX_STRING_ESCAPE;
			break;
		case LEX_STRING_ESCAPE:
			lexer->state = LEX_STRING;
			break;
		case LEX_NAME:
			if (c == '"')
				lexer->state = LEX_NAME_END;
			break;
		case LEX_DOLLAR_BODY:
			step_dollar_body(lexer, text, position);
			break;
		case LEX_LINE_COMMENT:
			if (c == '\n' || c == '\r')
				begin_token(lexer, text, position);
			break;
		case LEX_BLOCK_COMMENT:
			step_block_comment(lexer, c);
			break;
	}
}
