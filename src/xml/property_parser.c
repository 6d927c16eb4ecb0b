/*
 * property_parser.c
 *	  Finds #{...} and ${...} in text, and fills in properties.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"

#include "xml/property_parser.h"
#include "util/limit.h"

#define PARSER_PROPERTY(name) "org.apache.ibatis.parsing.PropertyParser." name

static inline bool
is_mark(const TokenScanner *scanner, int position, char mark)
{
	return position < scanner->length && scanner->text[position] == mark &&
		   (scanner->authored == NULL || scanner->authored[position]);
}

static inline bool
opens_token(const TokenScanner *scanner, int position)
{
	return is_mark(scanner, position, scanner->sigil) && is_mark(scanner, position + 1, '{');
}

static inline bool
escapes_token(const TokenScanner *scanner, int position)
{
	return is_mark(scanner, position, '\\') && opens_token(scanner, position + 1);
}

/* Reads the token that opens at the scanner's position, if it ends. */
static bool
read_token(TokenScanner *scanner, Token *token)
{
	int first = scanner->position + 2;
	int end = first;
	char *out;

	while (end < scanner->length &&
		   (!is_mark(scanner, end, '}') || is_mark(scanner, end - 1, '\\')))
		end++;
	if (end == scanner->length)
		return false;

	token->content = out = palloc(end - first + 1);
	for (int i = first; i < end; i++)
		if (!is_mark(scanner, i, '\\') || !is_mark(scanner, i + 1, '}'))
			*out++ = scanner->text[i];
	*out = '\0';
	scanner->position = end + 1;
	return true;
}

bool
tokens_next(TokenScanner *scanner, Token *token)
{
	if (scanner->position >= scanner->length)
		return false;

	CHECK_FOR_INTERRUPTS();
	token->start = scanner->position;
	token->content = NULL;
	if (opens_token(scanner, scanner->position))
	{
		if (!read_token(scanner, token))
		{
			scanner->unclosed = true;
			scanner->position = scanner->length;
		}
	}
	else
	{
		if (escapes_token(scanner, scanner->position))
			token->start = ++scanner->position;
		do
			scanner->position++;
		while (scanner->position < scanner->length && !opens_token(scanner, scanner->position) &&
			   !escapes_token(scanner, scanner->position));
	}
	token->length = scanner->position - token->start;
	return true;
}

const char *
properties_get(const Properties *properties, const char *name)
{
	for (; properties != NULL; properties = properties->parent)
	{
		const char *value = properties->values ? table_get_name(properties->values, name) : NULL;

		if (value != NULL)
			return value;
	}
	return NULL;
}

void
properties_set(Properties *properties, const char *name, const char *value)
{
	if (properties->values == NULL)
		properties->values = table_new(CurrentMemoryContext);
	table_put_name(properties->values, name, unconstify(char *, value));
}

bool
properties_exist(const Properties *properties)
{
	for (; properties != NULL; properties = properties->parent)
		if (properties->values != NULL)
			return true;
	return false;
}

/* The value of the token "name" or "name:default", or NULL if it is to stay. */
static const char *
token_value(const Properties *properties, const char *content)
{
	const char *enabled = properties_get(properties, PARSER_PROPERTY("enable-default-value"));

	if (enabled != NULL && pg_strcasecmp(enabled, "true") == 0)
	{
		const char *chosen = properties_get(properties, PARSER_PROPERTY("default-value-separator"));
		const char *separator = chosen ? chosen : ":";
		const char *split = strstr(content, separator);

		if (split != NULL)
		{
			const char *value = properties_get(properties, pnstrdup(content, split - content));

			return value ? value : split + strlen(separator);
		}
	}
	return properties_get(properties, content);
}

const char *
properties_fill(const Properties *properties, const char *text)
{
	TokenScanner scanner = {.text = text, .sigil = '$'};
	Token token;
	StringInfoData filled;
	char *result;

	if (text == NULL || strstr(text, "${") == NULL)
		return text;

	scanner.length = (int) strlen(text);
	initStringInfo(&filled);
	while (tokens_next(&scanner, &token))
	{
		const char *value = token.content ? token_value(properties, token.content) : NULL;

		if (token.content == NULL)
			appendBinaryStringInfo(&filled, text + token.start, token.length);
		else if (value == NULL)
			appendStringInfo(&filled, "${%s}", token.content);
		else
			appendStringInfoString(&filled, value);
		limit_check_expansion(filled.len);
	}
	result = pstrdup(filled.data);
	pfree(filled.data);
	return result;
}
