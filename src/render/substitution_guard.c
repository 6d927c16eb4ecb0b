/*
 * substitution_guard.c
 *	  Escapes or checks a caller's text, by where the lexer says that it lands.
 *
 * In code, the text must be a list as ORDER BY has it, a comparison that lacks its right side, or a
 * list of literals in parentheses.  Its edges matter as much as its inside: neither may join with
 * the author's text into a comment, a quote, an operator or a keyword.
 */
#include "postgres.h"

#include "common/keywords.h"
#include "parser/parser.h"

#include "render/substitution_guard.h"
#include "util/words.h"

#define SHOWN_BYTES 60
#define OPERATOR_CHARACTERS "+-*/<>=~!@#%^&|`?:"

typedef struct TextReader
{
	const char *at;
	bool backslashes_escape;
	bool name_follows;	 /* the author's text goes on with a name's characters */
	bool quoted_follows; /* or with a quoted name */
	bool ends_in_operator;
} TextReader;

void
guard_refuse(const char *text, const char *detail)
{
	int length = (int) strlen(text);
	int shown = words_clip(text, SHOWN_BYTES);

	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("\"%.*s%s\" cannot be substituted by ${}", shown, text, shown < length ? "..." : ""),
		errdetail("%s", detail),
		errhint("Use #{} for a value.  If callers are trusted to write SQL, name the expression in "
				"the option rawSubstitution, or load the file with raw_substitution."));
}

static void
skip_spaces(TextReader *reader)
{
	while (sql_is_space(*reader->at))
		reader->at++;
}

static Size
word_length(const char *at)
{
	Size length = 0;

	while (sql_is_name_part(at[length]))
		length++;
	return length;
}

static bool
take_keyword(TextReader *reader, const char *keyword)
{
	Size length = strlen(keyword);

	if (word_length(reader->at) != length || pg_strncasecmp(reader->at, keyword, length) != 0)
		return false;
	reader->at += length;
	skip_spaces(reader);
	return true;
}

/* [ASC|DESC] [NULLS FIRST|LAST].  Returns whether there was any. */
static bool
take_direction(TextReader *reader)
{
	bool found;
	const char *before_nulls;

	skip_spaces(reader);
	found = take_keyword(reader, "asc") || take_keyword(reader, "desc");
	before_nulls = reader->at;
	if (take_keyword(reader, "nulls") &&
		(take_keyword(reader, "first") || take_keyword(reader, "last")))
		return true;
	reader->at = before_nulls;
	return found;
}

static bool
take_quoted(TextReader *reader)
{
	char quote = *reader->at;

	for (const char *at = reader->at + 1; *at != '\0'; at++)
	{
		if (*at == '\\' && quote == '\'' && reader->backslashes_escape)
			return false;
		if (*at == quote && *++at != quote)
		{
			reader->at = at;
			return true;
		}
	}
	return false;
}

static bool
take_number(TextReader *reader)
{
	const char *at = reader->at + (*reader->at == '-' || *reader->at == '+');
	Size ndigits = strspn(at, "0123456789");

	at += ndigits;
	if (*at == '.')
	{
		Size fraction = strspn(at + 1, "0123456789");

		ndigits += fraction;
		at += 1 + fraction;
	}
	if (ndigits == 0)
		return false;
	if ((*at == 'e' || *at == 'E') && sql_is_digit(at[1 + (at[1] == '-' || at[1] == '+')]))
		at += 2 + strspn(at + 2, "0123456789");
	reader->at = at;
	return !sql_is_name_part(*at);
}

/* The server's grammar does not take these for names. */
static bool
is_reserved(const char *word, Size length)
{
	int keyword = ScanKeywordLookup(pnstrdup(word, length), &ScanKeywords);

	return keyword >= 0 && (ScanKeywordCategories[keyword] == RESERVED_KEYWORD ||
							ScanKeywordCategories[keyword] == TYPE_FUNC_NAME_KEYWORD);
}

bool
guard_is_reserved(const char *word)
{
	return is_reserved(word, strlen(word));
}

/* "qualified" says that a dot came before, after which any word is a name. */
static bool
take_name(TextReader *reader, bool qualified)
{
	for (;; qualified = true, reader->at++)
	{
		Size length = word_length(reader->at);

		if (*reader->at == '"')
		{
			if (!take_quoted(reader))
				return false;
		}
		else if (!sql_is_name_start(*reader->at))
			return qualified && *reader->at == '\0' &&
				   (reader->name_follows || reader->quoted_follows);
		else if (!qualified && !(reader->at[length] == '\0' && reader->name_follows) &&
				 is_reserved(reader->at, length))
			return false;
		else
			reader->at += length;
		if (*reader->at != '.')
			return true;
	}
}

static bool
take_literal(TextReader *reader)
{
	if (*reader->at == '\'')
		return take_quoted(reader);
	return take_keyword(reader, "true") || take_keyword(reader, "false") ||
		   take_keyword(reader, "null") || take_number(reader);
}

static bool
take_item(TextReader *reader, bool qualified)
{
	if (*reader->at != '"' && !sql_is_name_start(*reader->at))
		return take_literal(reader);
	return take_literal(reader) || take_name(reader, qualified);
}

static bool
take_operator(TextReader *reader)
{
	static const char *const symbols[] = {"<=", ">=", "<>", "!=", "=", "<", ">"};

	for (int i = 0; i < lengthof(symbols); i++)
		if (strncmp(reader->at, symbols[i], strlen(symbols[i])) == 0)
		{
			reader->at += strlen(symbols[i]);
			skip_spaces(reader);
			return true;
		}
	if (take_keyword(reader, "is"))
	{
		take_keyword(reader, "not");
		return take_keyword(reader, "null");
	}
	take_keyword(reader, "not");
	return take_keyword(reader, "like") || take_keyword(reader, "ilike") ||
		   take_keyword(reader, "in") || take_keyword(reader, "between");
}

/* Whether all that is left is a comparison operator or IS [NOT] NULL.  It takes nothing. */
static bool
rest_is_operator(TextReader *reader)
{
	TextReader ahead = *reader;

	skip_spaces(&ahead);
	reader->ends_in_operator = take_operator(&ahead) && *ahead.at == '\0';
	return reader->ends_in_operator;
}

/* As in the criteria of MyBatis Generator: "size >=", "name not like", "day is null". */
static bool
is_comparison(TextReader *reader, bool after_dot)
{
	if (!after_dot && rest_is_operator(reader))
		return true;
	skip_spaces(reader);
	return take_name(reader, after_dot) && rest_is_operator(reader);
}

static bool
is_literal_list(TextReader *reader)
{
	skip_spaces(reader);
	if (*reader->at != '(')
		return false;
	do
	{
		reader->at++;
		skip_spaces(reader);
		if (!take_literal(reader))
			return false;
		skip_spaces(reader);
	} while (*reader->at == ',');
	if (*reader->at != ')')
		return false;
	reader->at++;
	skip_spaces(reader);
	return *reader->at == '\0';
}

/* A direction may stand alone at the start, as in ORDER BY id ${direction}. */
static bool
is_list(TextReader *reader, bool after_dot)
{
	for (bool first = true;; first = false, reader->at++)
	{
		skip_spaces(reader);
		if (first && *reader->at == '\0')
			return true;
		if (!(first && take_direction(reader)))
		{
			if (!take_item(reader, first && after_dot))
				return false;
			take_direction(reader);
		}
		if (*reader->at != ',')
			return *reader->at == '\0';
	}
}

static bool
is_harmless_code(TextReader *reader, bool after_dot)
{
	const char *text = reader->at;

	if (is_list(reader, after_dot))
		return true;
	reader->at = text;
	if (is_literal_list(reader))
		return true;
	reader->at = text;
	return is_comparison(reader, after_dot);
}

static bool
is_rest_of_name(TextReader *reader, const SqlLexer *lexer)
{
	Size length = word_length(reader->at);

	/* After a number, a dollar sign would open a quote. */
	if (lexer->state == LEX_NUMBER && memchr(reader->at, '$', length) != NULL)
		return false;
	reader->at += length;
	if (*reader->at == '.' && lexer->state == LEX_WORD)
	{
		reader->at++;
		if (!take_name(reader, true))
			return false;
	}
	if (rest_is_operator(reader))
		return true;
	take_direction(reader);
	return *reader->at == '\0';
}

static void
append_byte(StringInfo sql, SqlLexer *lexer, char c)
{
	appendStringInfoCharMacro(sql, c);
	lexer_step(lexer, sql->data, sql->len - 1);
}

static void
append_bytes(StringInfo sql, SqlLexer *lexer, const char *text)
{
	for (; *text != '\0'; text++)
		append_byte(sql, lexer, *text);
}

static bool
opens_dollar_quote(const char *text)
{
	if (*text++ != '$')
		return false;
	while (*text != '$' && sql_is_name_part(*text))
		text++;
	return *text == '$';
}

/* "rest" begins with the end of the word that the lexer is in. */
static void
refuse_made_keyword(const StringInfoData *sql, const SqlLexer *lexer, const char *rest,
					const char *text)
{
	const char *word;

	if (lexer->state != LEX_WORD || !sql_is_name_part(*rest) ||
		(lexer->start > 0 && sql->data[lexer->start - 1] == '.'))
		return;
	word = psprintf("%s%.*s", sql->data + lexer->start, (int) word_length(rest), rest);
	if (guard_is_reserved(word))
		guard_refuse(text, "With the text beside it, it would make a reserved word.");
}

/* The point of a number does not qualify a name. */
static bool
ends_in_qualifier(const StringInfoData *sql)
{
	int start = sql->len - 1;

	if (start < 0 || sql->data[start] != '.')
		return false;
	while (start > 0 && sql_is_name_part(sql->data[start - 1]))
		start--;
	return !sql_is_digit(sql->data[start]);
}

static bool
would_join_operator(char following)
{
	return following != '\0' &&
		   (sql_is_name_part(following) || strchr(OPERATOR_CHARACTERS, following) != NULL);
}

static void
append_in_code(StringInfo sql, SqlLexer *lexer, const char *text, const char *following)
{
	char before = (char) (sql->len > 0 ? sql->data[sql->len - 1] : ' ');
	bool continues = (lexer->state == LEX_WORD || lexer->state == LEX_NUMBER) &&
					 !sql_is_space(*text) && *text != '(';
	bool dollar_quote_follows = opens_dollar_quote(following);
	TextReader reader = {text,
						 !standard_conforming_strings || lexer->gap != GAP_NONE ||
							 lexer->state == LEX_STRING_END,
						 sql_is_name_part(*following) && !dollar_quote_follows, *following == '"'};

	if (lexer->state == LEX_DOLLAR)
		guard_refuse(text, "It comes right after a dollar sign.");
	if (continues && !is_rest_of_name(&reader, lexer))
		guard_refuse(text, "It continues a name, so it must be the rest of that name.");
	if (!continues && !is_harmless_code(&reader, ends_in_qualifier(sql)))
		guard_refuse(text,
					 "Outside quotes it must be a list of literals and names as ORDER BY has it, "
					 "a comparison operator that may follow a name, or literals in parentheses.");

	if (text[word_length(text)] != '\0' || !reader.name_follows)
		refuse_made_keyword(sql, lexer, text, text);

	if (*text != '\0' && strchr("-+'\"<>=!", *text) != NULL && before != '.' && before != '(' &&
		!sql_is_space(before))
		append_byte(sql, lexer, ' ');
	append_bytes(sql, lexer, text);
	if (reader.ends_in_operator && would_join_operator(*following))
		append_byte(sql, lexer, ' ');
	if (reader.name_follows && *text != '\0')
		refuse_made_keyword(sql, lexer, following, text);
	if (*following == '\'' || *following == '&' || dollar_quote_follows ||
		lexer->state == LEX_DASH || lexer->state == LEX_SLASH)
		append_byte(sql, lexer, ' ');
}

static void
require_word(const char *text, const char *detail)
{
	for (const char *at = text; *at != '\0'; at++)
		if (!sql_is_name_part(*at) || *at == '$')
			guard_refuse(text, detail);
}

static void
append_in_quotes(StringInfo sql, SqlLexer *lexer, const char *text)
{
	char quote = lexer->state == LEX_NAME ? '"' : '\'';
	bool backslashes_escape = lexer->string == STRING_UNICODE ||
							  (lexer->string == STRING_ESCAPED && lexer->state == LEX_STRING);

	if (lexer->state == LEX_STRING_ESCAPE)
		guard_refuse(text, "It comes right after a backslash.");
	if (lexer->state == LEX_STRING && lexer->string == STRING_BITS)
		require_word(text, "A bit string has no escapes.");
	for (; *text != '\0'; text++)
	{
		if (*text == quote || (*text == '\\' && backslashes_escape))
			append_byte(sql, lexer, *text);
		append_byte(sql, lexer, *text);
	}
}

/* Dollar quotes and comments have no escapes, so the text must not reach their end. */
static void
append_verbatim(StringInfo sql, SqlLexer *lexer, const char *text, const char *following)
{
	const SqlLexer before = *lexer;
	const char *detail = lexer_in_comment(lexer) ? "It could end the comment that it is in."
												 : "It could end the dollar quote that it is in.";

	for (const char *at = text; *at != '\0'; at++)
	{
		append_byte(sql, lexer, *at);
		if (lexer->state != before.state || lexer->comment_depth != before.comment_depth)
			guard_refuse(text, detail);
	}
	if (lexer->state == LEX_BLOCK_COMMENT && lexer->pending != '\0')
		append_byte(sql, lexer, ' ');

	/* The tag might also begin inside the text, or before it, and end after it. */
	for (int inside = 1; lexer->state == LEX_DOLLAR_BODY && inside < lexer->tag_length; inside++)
	{
		const char *tag = sql->data + lexer->start;

		if (sql->len - inside >= lexer->start + lexer->tag_length &&
			memcmp(sql->data + sql->len - inside, tag, inside) == 0 &&
			strncmp(following, tag + inside, lexer->tag_length - inside) == 0)
			guard_refuse(text, detail);
	}
}

void
guard_append(StringInfo sql, SqlLexer *lexer, const char *text, const char *following)
{
	if (lexer->quotes_code && !lexer_in_code(lexer) && !lexer_in_comment(lexer))
		require_word(text, "These quotes may hold the body of a function, so it must be one word.");

	if (lexer_in_code(lexer))
		append_in_code(sql, lexer, text, following);
	else if (lexer_in_comment(lexer) || lexer->state == LEX_DOLLAR_BODY)
		append_verbatim(sql, lexer, text, following);
	else
		append_in_quotes(sql, lexer, text);
}
