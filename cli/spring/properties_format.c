/*
 * properties_format.c
 *	  Reads application.properties: Java's format, in which Spring Boot lets "#---" part documents,
 *	  and "name[]=a,b" stand for a list.
 */
#include "postgres_fe.h"

#include "mb/pg_wchar.h"

#include "spring/properties_format.h"
#include "util/text.h"
#include "util/unicode.h"

#define BLANKS " \t\f"
#define HEX_DIGITS "0123456789abcdefABCDEF"

typedef struct Reader
{
	SpringFile *file;
	PropertiesEncoding encoding;
	const char *at;
	int line;
	const char *doubt; /* about the current key and value */
} Reader;

/* A backslash at the end of a line joins the next one to it, without that one's indentation. */
static void
skip_continuations(Reader *reader)
{
	for (; text_after(reader->at, "\\\n"); reader->line++)
		reader->at += 2 + strspn(reader->at + 2, BLANKS);
}

static void
skip_blanks(Reader *reader)
{
	reader->at += strspn(reader->at, BLANKS);
	skip_continuations(reader);
}

/* The value of the \uXXXX at this place, or 0. */
static uint32
code_unit_at(const char *at)
{
	if (!text_after(at, "\\u") || strspn(pnstrdup(at + 2, 4), HEX_DIGITS) != 4)
		return 0;
	return strtoul(pnstrdup(at + 2, 4), NULL, 16);
}

static void
read_unicode_escape(Reader *reader, StringInfo text)
{
	int length = strlen("\\uXXXX");
	uint32 code = code_unit_at(reader->at);

	if (is_utf16_surrogate_first(code) &&
		is_utf16_surrogate_second(code_unit_at(reader->at + length)))
		code = surrogate_pair_to_codepoint(code, code_unit_at(reader->at += length));
	if (code == 0 || is_utf16_surrogate_first(code) || is_utf16_surrogate_second(code))
	{
		spring_file_refuse(reader->file, reader->line, "\\u is not followed by a character's code");
		reader->at++;
		return;
	}
	unicode_append(text, code);
	reader->at += length;
}

static void
read_character(Reader *reader, StringInfo text)
{
	static const char letters[] = "trnf";
	bool escaped = *reader->at == '\\';
	char byte = reader->at[escaped];

	if (escaped && byte == 'u')
	{
		read_unicode_escape(reader, text);
		return;
	}
	reader->at += escaped + (byte != '\0');
	if (byte == '\0')
		return;
	if (escaped && strchr(letters, byte) != NULL)
		appendStringInfoChar(text, "\t\r\n\f"[strchr(letters, byte) - letters]);
	else if (reader->encoding == PROPERTIES_LATIN1)
		unicode_append(text, (unsigned char) byte);
	else
		appendStringInfoChar(text, byte);
	if (IS_HIGHBIT_SET(byte) && reader->encoding == PROPERTIES_LIKE_UTF8)
		reader->doubt = "it is in UTF-8, which Spring reads as ISO 8859-1, unless it is written "
						"with \\u escapes";
}

/* Up to the end of the line, or to one of "ends" that has no backslash. */
static char *
read_until(Reader *reader, const char *ends)
{
	StringInfoData text;

	initStringInfo(&text);
	while (skip_continuations(reader), *reader->at != '\n' && strchr(ends, *reader->at) == NULL)
		read_character(reader, &text);
	return pg_realloc(text.data, text.len + 1);
}

static void
read_property(Reader *reader)
{
	int line = reader->line;
	char *key;
	bool is_list;

	reader->doubt = NULL;
	key = read_until(reader, "=:" BLANKS);
	skip_blanks(reader);
	reader->at += *reader->at == '=' || *reader->at == ':';
	if ((is_list = text_ends_with(key, "[]")))
		key[strlen(key) - 2] = '\0';
	for (int i = 0;; i++, reader->at++)
	{
		const char *value;

		skip_blanks(reader);
		value = read_until(reader, is_list ? "," : "");
		if (!spring_file_add(reader->file, is_list ? psprintf("%s[%d]", key, i) : key, value, line,
							 reader->doubt) ||
			*reader->at != ',')
			return;
	}
}

static bool
is_comment(const char *line)
{
	return *line == '#' || *line == '!';
}

/* "previous" begins the line before. */
static bool
is_separator(const char *line, char previous)
{
	const char *rest = is_comment(line) && previous != *line ? text_after(line + 1, "---") : NULL;

	return rest != NULL && rest[strspn(rest, BLANKS)] == '\n';
}

/* A comment right before "#---", or anywhere between it and the next key, makes a comment of it. */
void
properties_format_read(SpringFile *file, const char *text, PropertiesEncoding encoding)
{
	Reader reader = {file, encoding, text, 1};
	char previous = '\n';
	bool separated = false;

	spring_file_begin_document(file, reader.line);
	for (; *reader.at != '\0' && file->problem == NULL; reader.line++)
	{
		if (is_separator(reader.at, previous))
			separated = true;
		else
		{
			skip_blanks(&reader);
			previous = *reader.at;
			if (strchr("#!\n", previous) == NULL &&
				(!separated || spring_file_begin_document(file, reader.line)))
				read_property(&reader);
			separated &= previous == '\n';
		}
		reader.at += strcspn(reader.at, "\n");
		reader.at += *reader.at == '\n';
	}
}
