/*
 * escape_hint.c
 *	  Finds a < or & that was meant as itself, in a document that libxml2 has refused.
 *
 * This reads the text rather than libxml2's message, which differs between its releases, and
 * which for a<b speaks of a tag named b.
 */
#include "postgres.h"

#include "xml/escape_hint.h"

#define XML_SPACE " \t\r\n"

typedef struct BareCharacter
{
	const char *at; /* NULL if there is none */
	bool in_attribute;
} BareCharacter;

static bool
starts_name(char c)
{
	return IS_HIGHBIT_SET(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static const char *
skip_name(const char *at)
{
	while (starts_name(*at) || (*at != '\0' && strchr("0123456789.:-", *at) != NULL))
		at++;
	return at;
}

static bool
is_reference(const char *ampersand)
{
	const char *name = ampersand + 1 + (ampersand[1] == '#');
	const char *end = skip_name(name);

	return end > name && *end == ';' && (ampersand[1] == '#' || starts_name(*name));
}

/* A name, and then the end of the tag or its first attribute. */
static bool
is_start_tag(const char *bracket)
{
	const char *at = skip_name(bracket + 1);

	if (!starts_name(bracket[1]))
		return false;
	at += strspn(at, XML_SPACE);
	if (*at == '>' || *at == '\0' || strncmp(at, "/>", 2) == 0)
		return true;
	if (!starts_name(*at))
		return false;
	at = skip_name(at);
	return at[strspn(at, XML_SPACE)] == '=';
}

/* Returns the end of the comment, CDATA section or the like that begins here, or NULL. */
static const char *
skip_section(const char *at)
{
	static const char *const sections[][2] = {
		{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}, {"</", ">"}};

	for (int i = 0; i < lengthof(sections); i++)
		if (strncmp(at, sections[i][0], strlen(sections[i][0])) == 0)
		{
			const char *end = strstr(at + strlen(sections[i][0]), sections[i][1]);

			return end ? end + strlen(sections[i][1]) : at + strlen(at);
		}
	return NULL;
}

/* Moves past a start tag or a declaration, or to a bare character in the value of an attribute. */
static bool
skip_tag(const char **position)
{
	const char *at = *position + 1;
	bool is_declaration = *at == '!';
	char quote = '\0';

	for (; *at != '\0' && (quote != '\0' || (*at != '>' && *at != '[')); at++)
	{
		if (quote == '\0')
			quote = *at == '"' || *at == '\'' ? *at : '\0';
		else if (*at == quote)
			quote = '\0';
		else if (!is_declaration && (*at == '<' || (*at == '&' && !is_reference(at))))
		{
			*position = at;
			return false;
		}
	}
	*position = at;
	return true;
}

static BareCharacter
find_bare_character(const char *at)
{
	while ((at = strpbrk(at, "<&")) != NULL)
	{
		const char *section_end = skip_section(at);

		if (section_end != NULL)
			at = section_end;
		else if (*at == '&' && is_reference(at))
			at++;
		else if (*at == '&' || (at[1] != '!' && !is_start_tag(at)))
			return (BareCharacter){at, false};
		else if (!skip_tag(&at))
			return (BareCharacter){at, true};
	}
	return (BareCharacter){NULL};
}

const char *
escape_hint(const char *source, int line)
{
	BareCharacter bare = find_bare_character(source);

	if (bare.at == NULL)
		return NULL;
	for (const char *at = source; at < bare.at; at++)
		line -= *at == '\n';
	if (line < 1)
		return NULL;

	if (!bare.in_attribute)
		return *bare.at == '<'
				   ? "In XML, write &lt; for <, as in &lt;= and &lt;>, or put the SQL "
					 "into <![CDATA[ ... ]]>."
				   : "In XML, write &amp; for &, or put the SQL into <![CDATA[ ... ]]>.";

	/* This is what the tag after an attribute without its closing quote looks like. */
	if (bare.at[0] == '<' && bare.at[1] == '/')
		return "An attribute lacks its closing quote.";
	return *bare.at == '<' ? "In an attribute, write &lt; for <. An expression can also have "
							 "\"lt\" for < and \"lte\" for <=."
						   : "In an attribute, write &amp; for &. An expression can also have "
							 "\"and\" for &&.";
}
