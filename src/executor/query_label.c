/*
 * query_label.c
 *	  Writes a statement's id as an SQL comment.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "executor/query_label.h"
#include "render/sql_token.h"

#define OPENING " /* pgbatis: "
#define CLOSING " */"

/*
 * The SQL may end within a comment or quotes of any kind, and the id must end none of them.  What
 * could is written as in a URL.  One dollar sign, as in the name of a nested class, makes no tag.
 */
static void
append_id(StringInfo out, const char *id)
{
	const char *first_dollar = strchr(id, '$');

	for (const char *c = id; *c != '\0'; c++)
		if ((unsigned char) *c < ' ' || strchr("*'\"\\%", *c) != NULL ||
			(*c == '$' && c != first_dollar))
			appendStringInfo(out, "%%%02X", *c);
		else
			appendStringInfoChar(out, *c);
}

/* pg_stat_statements ends a text at its command's semicolon, which a client's SQL may have. */
static int
length_without_semicolons(const char *sql)
{
	SqlTokenizer tokenizer = {sql};
	SqlToken token;
	int first = -1;

	if (strchr(sql, ';') == NULL)
		return (int) strlen(sql);
	while (sql_token_next(&tokenizer, &token))
		if (token.symbol != ';')
			first = -1;
		else if (first < 0)
			first = token.start;

	/* A comment that is never closed remains an error. */
	return first < 0 || tokenizer.lexer.state == LEX_BLOCK_COMMENT ? tokenizer.position : first;
}

char *
label_add(const char *sql, const char *statement_id)
{
	StringInfoData out;

	initStringInfo(&out);
	appendBinaryStringInfo(&out, sql, length_without_semicolons(sql));
	appendStringInfoString(&out, OPENING);
	append_id(&out, statement_id);
	appendStringInfoString(&out, CLOSING);
	return out.data;
}

char *
label_add_form(const char *labelled, const char *form)
{
	return psprintf("%.*s (%s)" CLOSING, (int) (strlen(labelled) - strlen(CLOSING)), labelled,
					form);
}

/* The label has no star within it. */
static int
sql_length(const char *labelled)
{
	const char *at = labelled + strlen(labelled) - strlen(OPENING CLOSING);

	while (strncmp(at, OPENING, strlen(OPENING)) != 0)
		at--;
	return (int) (at - labelled);
}

char *
label_remove(const char *labelled)
{
	return pnstrdup(labelled, sql_length(labelled));
}

/* SPI has made the position an internal one by the time that an outer callback runs. */
void
label_error_callback(void *labelled)
{
	if (geterrcode() == ERRCODE_SYNTAX_ERROR &&
		getinternalerrposition() == pg_mbstrlen(labelled) + 1)
		internalerrposition(pg_mbstrlen_with_len(labelled, sql_length(labelled)) + 1);
}
