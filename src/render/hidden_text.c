/*
 * hidden_text.c
 *	  Decides which texts of a caller interceptors may see, and where the others may end up.
 *
 * A caller's text is guarded for the quotes that it stands in, and an interceptor may change those
 * or replace words inside them.  So it sees only plain names.  For any other text it sees a
 * stand-in, and the guard judges the text where its stand-in ends up.
 *
 * That is not enough if the interceptor has put the SQL itself into a string, as for dblink: the
 * guard would then escape the text for that string alone.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/value.h"
#include "parser/scansup.h"

#include "render/hidden_text.h"
#include "render/sql_token.h"
#include "render/substitution_guard.h"

#define STAND_IN_PREFIX "pgbatis_text"
#define PREFIX_LENGTH ((int) sizeof(STAND_IN_PREFIX) - 1)
#define STAND_IN_DIGITS 9

typedef struct HiddenText
{
	Marker marker;
	bool was_quoted;
	int nquotes; /* that were before it inside its quotes */
} HiddenText;

static bool
is_quoted(const SqlLexer *lexer)
{
	return !lexer_in_code(lexer) && !lexer_in_comment(lexer);
}

static bool
begins_like_stand_in(const char *text)
{
	return pg_strncasecmp(text, STAND_IN_PREFIX, PREFIX_LENGTH) == 0;
}

/* The quote characters inside the token that the lexer is in.  "identity" tells texts apart. */
static int
count_quotes(HiddenTexts *hidden, const void *identity, const char *sql, int position,
			 const SqlLexer *lexer)
{
	if (hidden->sql != identity || hidden->counted <= lexer->start)
		*hidden = (HiddenTexts){hidden->texts, hidden->reserved, identity, lexer->start + 1};
	for (; hidden->counted < position; hidden->counted++)
		hidden->nquotes += sql[hidden->counted] == '\'' || sql[hidden->counted] == '"';
	return hidden->nquotes;
}

static bool
has_only_words(const char *text, const char *punctuation)
{
	for (; *text != '\0'; text++)
		if (*text == '$' || !(sql_is_name_part(*text) || strchr(punctuation, *text) != NULL) ||
			begins_like_stand_in(text))
			return false;
	return true;
}

/* A reserved word in quotes is shown, since it may be a table that interceptors must rename. */
static void
note_if_reserved(HiddenTexts *hidden, const StringInfoData *sql, const char *text,
				 const char *following)
{
	int before = 0;
	int after = 0;
	char *word;

	while (before < Min(sql->len, NAMEDATALEN) &&
		   sql_is_name_part(sql->data[sql->len - before - 1]))
		before++;
	while (after < NAMEDATALEN && sql_is_name_part(following[after]))
		after++;
	word = psprintf("%s%s%.*s", sql->data + sql->len - before, text, after, following);
	if (guard_is_reserved(word))
		hidden->reserved = list_append_unique(
			hidden->reserved,
			makeString(downcase_identifier(word, (int) strlen(word), false, false)));
}

char *
hidden_text_add(HiddenTexts *hidden, Marker marker, const StringInfoData *sql,
				const SqlLexer *lexer, const char *following)
{
	HiddenText *added;

	if (marker.length == 0 || (lexer_in_code(lexer) && has_only_words(marker.text, " .,")))
		return NULL;
	if (lexer->state == LEX_NAME && has_only_words(marker.text, ""))
	{
		note_if_reserved(hidden, sql, marker.text, following);
		return NULL;
	}

	marker.text = pstrdup(marker.text);
	added = palloc(sizeof(HiddenText));
	*added = (HiddenText){marker, is_quoted(lexer),
						  count_quotes(hidden, sql, sql->data, sql->len, lexer)};
	hidden->texts = lappend(hidden->texts, added);
	return psprintf(STAND_IN_PREFIX "%0*d", STAND_IN_DIGITS, list_length(hidden->texts) - 1);
}

/* Quotes that were around the text, and are now inside other quotes, add to those before it. */
static void
check_quoted_again(const HiddenText *found, int nquotes)
{
	const char *text = found->marker.text;

	if (found->was_quoted ? nquotes > found->nquotes && strpbrk(text, "'\"\\$") != NULL
						  : !has_only_words(text, " .,"))
		guard_refuse(text, "An interceptor has put the SQL around it into a string.");
}

int
hidden_text_read(HiddenTexts *hidden, const char *sql, int position, const SqlLexer *lexer,
				 Marker *marker)
{
	const char *at = sql + position;
	const HiddenText *found;
	int number = 0;

	if (hidden->texts == NIL || !begins_like_stand_in(at))
		return 0;
	for (int i = PREFIX_LENGTH; i < PREFIX_LENGTH + STAND_IN_DIGITS; i++)
	{
		if (!sql_is_digit(at[i]))
			return 0;
		number = number * 10 + at[i] - '0';
	}
	if (number >= list_length(hidden->texts))
		return 0;
	found = list_nth(hidden->texts, number);
	if (is_quoted(lexer) && lexer->state != LEX_NAME)
		check_quoted_again(found, count_quotes(hidden, sql, sql, position, lexer));
	*marker = found->marker;
	return PREFIX_LENGTH + STAND_IN_DIGITS;
}

/* Adds "step" to one count for each quoted name, and to the other for each bare "word". */
static void
count_names(const char *sql, const char *word, int step, int *nquoted, int *nbare)
{
	SqlTokenizer tokenizer = {sql};
	SqlToken token;

	CHECK_FOR_INTERRUPTS();
	while (sql_token_next(&tokenizer, &token))
		if (sql_token_is_word(sql, &token, word))
			*nbare += step;
		else if (token.kind == SQL_TOKEN_QUOTED_NAME)
			*nquoted += step;
}

void
hidden_text_check_reserved(const HiddenTexts *hidden, const char *draft, const char *returned)
{
	ListCell *cell;

	foreach(cell, hidden->reserved)
	{
		const char *word = strVal(lfirst(cell));
		int more_quoted = 0;
		int more_bare = 0;

		count_names(draft, word, -1, &more_quoted, &more_bare);
		count_names(returned, word, 1, &more_quoted, &more_bare);
		if (more_quoted < 0 && more_bare > 0)
			guard_refuse(word,
						 "It is a reserved word, and an interceptor has taken its quotes away.");
	}
}
