/*
 * xml_scan.c
 *	  Looks at the tags of an XML file, to tell mappers and configs from other files.
 *
 * It is no parser: a malformed mapper must reach the server, which says what is wrong with it.
 * Nor does it decode.  Without its zero bytes, the markup of UTF-16 is ASCII.
 */
#include "postgres_fe.h"

#include "common/string.h"

#include "project/xml_scan.h"
#include "util/text.h"

#define CONFIG_SECTIONS                                                                            \
	" properties settings typeAliases typeHandlers objectFactory objectWrapperFactory "            \
	"reflectorFactory plugins environments databaseIdProvider mappers "

static char *
without_zero_bytes(Bytes xml)
{
	char *text = pg_malloc(xml.length + 1);
	char *end = text;

	for (int i = 0; i < xml.length; i++)
		if (xml.data[i] != '\0')
			*end++ = xml.data[i];
	*end = '\0';
	return text;
}

/*
 * Returns the text between the next two "<" that is no comment or CDATA section, or NULL.  "*next"
 * is where the first of them was, or NULL.  The second is overwritten to end the string.
 */
static char *
next_tag(char **next)
{
	while (*next != NULL)
	{
		char *tag = *next + 1;
		const char *closer = text_after(tag, "!--")		   ? "-->"
							 : text_after(tag, "![CDATA[") ? "]]>"
														   : NULL;
		char *rest = closer ? strstr(tag, closer) : tag;

		*next = rest ? strchr(rest, '<') : NULL;
		if (closer != NULL)
			continue;
		if (*next != NULL)
			**next = '\0';
		return tag;
	}
	return NULL;
}

static char *
tag_name(const char *tag)
{
	return pnstrdup(tag, strcspn(tag, " \t\r\n/>"));
}

/* Logback and Log4j also call their root <configuration>, so there the children decide. */
static bool
has_only_config_sections(char **next)
{
	bool found = false;
	int depth = 1;
	const char *tag;

	while ((tag = next_tag(next)) != NULL)
	{
		if (*tag == '/')
			depth--;
		if (*tag == '/' || *tag == '!' || *tag == '?')
			continue;
		if (depth == 1 && strstr(CONFIG_SECTIONS, psprintf(" %s ", tag_name(tag))) == NULL)
			return false;
		found |= depth == 1;
		depth += strstr(tag, "/>") == NULL;
	}
	return found;
}

static XmlKind
kind_of_text(char *text)
{
	char *next = strchr(text, '<');
	bool declared_config = false;
	const char *tag;

	while ((tag = next_tag(&next)) != NULL)
	{
		const char *name = tag_name(tag);

		if (text_after(tag, "!DOCTYPE"))
			declared_config |= strstr(tag, "mybatis-3-config") || strstr(tag, "DTD Config 3");
		if (*name == '\0' || *name == '!' || *name == '?')
			continue;
		if (strcmp(name, "mapper") == 0)
			return XML_MAPPER;
		if (strcmp(name, "configuration") == 0 &&
			(declared_config || has_only_config_sections(&next)))
			return XML_CONFIG;
		return XML_OTHER;
	}
	return XML_WITHOUT_ELEMENT;
}

XmlKind
xml_scan_kind(Bytes xml)
{
	char *text = without_zero_bytes(xml);
	XmlKind kind = kind_of_text(text);

	pg_free(text);
	return kind;
}

bool
xml_scan_has_setting(Bytes xml, const char *name)
{
	char *text = without_zero_bytes(xml);
	char *next = strchr(text, '<');
	bool found = false;
	const char *tag;

	while (!found && (tag = next_tag(&next)) != NULL)
		found = strcmp(tag_name(tag), "setting") == 0 && strstr(tag, name) != NULL;
	pg_free(text);
	return found;
}

bool
xml_scan_uses_variable(Bytes xml, const char *name)
{
	char *text = without_zero_bytes(xml);
	bool found = !pg_is_ascii(name);

	/* The separator of a default can be configured. */
	for (const char *at = text; !found && (at = strstr(at, "${")) != NULL; at += 2)
	{
		const char *rest = text_after(at + 2, name);

		found = rest != NULL && *rest != '\0' && strchr("}:?|=", *rest) != NULL;
	}
	pg_free(text);
	return found;
}
