/*
 * sql_lexer.h
 *	  Follows SQL a byte at a time, to know what the server will take the next byte for.
 *
 * It has the rules of the server's scanner for words, quotes and comments, and nothing else.  It
 * works on text that is still being written, which the server's own cannot do.
 */
#ifndef PGBATIS_SQL_LEXER_H
#define PGBATIS_SQL_LEXER_H

typedef enum LexState
{
	/* The next byte is code. */
	LEX_CODE,
	LEX_WORD,
	LEX_NUMBER,
	LEX_DASH,
	LEX_SLASH,
	LEX_STRING_END, /* or the first of two quotes */
	LEX_NAME_END,
	LEX_DOLLAR, /* in what may be the opening tag of a dollar quote */

	LEX_STRING,
	LEX_STRING_ESCAPE, /* after a backslash */
	LEX_NAME,		   /* a quoted identifier */
	LEX_DOLLAR_BODY,

	LEX_LINE_COMMENT,
	LEX_BLOCK_COMMENT
} LexState;

typedef enum StringKind
{
	STRING_PLAIN,
	STRING_ESCAPED, /* E'', or any without standard_conforming_strings */
	STRING_UNICODE, /* U&'' and U&"" */
	STRING_BITS		/* B'' and X'' */
} StringKind;

/* A string goes on in the next if only white space with a line break is between them. */
typedef enum Gap
{
	GAP_NONE,
	GAP_OPEN,
	GAP_WITH_NEWLINE
} Gap;

/* Starts as all zeroes. */
typedef struct SqlLexer
{
	LexState state;
	StringKind string;
	Gap gap;
	int start;		/* of the word or the tag */
	int tag_length; /* with both dollar signs */
	int comment_depth;
	char pending;	/* in a block comment: a '*' or '/' that may begin a mark */
	int unicode_at; /* just after a U&, or 0 */

	/* About the command so far. */
	bool has_code;
	int nwords;
	int parentheses;
	bool creates;
	bool quotes_code; /* DO or CREATE FUNCTION: its string literals may be run */
	int atomic_depth; /* of BEGIN ATOMIC ... END and the CASEs in it */
} SqlLexer;

static inline bool
sql_is_name_start(unsigned char c)
{
	return (unsigned) ((c | 0x20) - 'a') < 26 || c == '_' || c >= 0x80;
}

static inline bool
sql_is_digit(unsigned char c)
{
	return (unsigned) (c - '0') < 10;
}

static inline bool
sql_is_name_part(unsigned char c)
{
	return sql_is_name_start(c) || sql_is_digit(c) || c == '$';
}

static inline bool
sql_is_space(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool
lexer_in_code(const SqlLexer *lexer)
{
	return lexer->state <= LEX_DOLLAR;
}

static inline bool
lexer_in_comment(const SqlLexer *lexer)
{
	return lexer->state >= LEX_LINE_COMMENT;
}

/* Takes text[position]; all before it must be what was taken so far. */
extern void lexer_step(SqlLexer *lexer, const char *text, int position);

/* Whether the semicolon that was just taken ends a command. */
static inline bool
lexer_ends_command(const SqlLexer *lexer)
{
	return lexer->state == LEX_CODE && lexer->parentheses <= 0 && lexer->atomic_depth <= 0;
}

#endif
