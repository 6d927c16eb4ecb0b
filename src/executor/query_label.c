/*
 * query_label.c
 *	  Writes a statement's id as an SQL comment.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "executor/query_label.h"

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

char *
label_add(const char *sql, const char *statement_id)
{
	StringInfoData out;

	initStringInfo(&out);
	appendStringInfoString(&out, sql);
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
