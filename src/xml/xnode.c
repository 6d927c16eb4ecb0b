/*
 * xnode.c
 *	  Copies libxml2's tree into ours.  Entities are expanded here, against a budget.
 */
#include "postgres.h"

#include <libxml/entities.h>

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "util/limit.h"
#include "util/words.h"
#include "xml/escape_hint.h"
#include "xml/libxml.h"
#include "xml/xnode.h"

typedef struct XmlReader
{
	int skipped_lines; /* blank ones before the declaration */
	int depth;
	int entities; /* that the copy is inside of */
	int64 size;	  /* of the tree so far */
	StringInfoData text;
	const char *hint; /* for the problem that libxml2 has found, or NULL */
} XmlReader;

/* Text in UTF-8 that may have been cut inside a character, in the database's encoding. */
static char *
to_server(const char *utf8)
{
	int length = pg_encoding_verifymbstr(PG_UTF8, utf8, (int) strlen(utf8));
	char *copy = pnstrdup(utf8, length);

	return pg_any_to_server(copy, length, PG_UTF8);
}

static __attribute__((noreturn)) void
raise_problem(const XmlReader *reader, int sqlstate, int line, const char *problem)
{
	char *text = to_server(problem);

	ereport(ERROR, errcode(sqlstate),
			errmsg("invalid XML at line %d: %s", line + reader->skipped_lines,
				   words_trim(text, (int) strcspn(text, "\n"))),
			reader->hint ? errhint("%s", reader->hint) : 0);
}

static void
charge(XmlReader *reader, int64 bytes, int line)
{
	CHECK_FOR_INTERRUPTS();
	reader->size += bytes;
	if (reader->size > MAX_MAPPER_BYTES)
		raise_problem(reader, ERRCODE_PROGRAM_LIMIT_EXCEEDED, line,
					  psprintf("entities expand past the limit of %d MB", MAX_MAPPER_BYTES >> 20));
}

static void
add_text(XmlReader *reader, const xmlChar *content, int line)
{
	if (content == NULL)
		return;
	charge(reader, xmlStrlen(content), line);
	appendStringInfoString(&reader->text, (const char *) content);
}

static char *
take_text(XmlReader *reader)
{
	char *text = to_server(reader->text.data);

	resetStringInfo(&reader->text);
	return text;
}

static int
count_lines(const xmlChar *content)
{
	int lines = 0;

	for (; content != NULL && *content != '\0'; content++)
		lines += *content == '\n';
	return lines;
}

/* Where the copy of an element's content stands. */
typedef struct Cursor
{
	XmlNode *parent; /* NULL in an attribute */
	int line;
	int text_line; /* where the text that is being gathered began */
	Bitmapset *comment_lines;
} Cursor;

static void
finish_text(XmlReader *reader, Cursor *cursor)
{
	if (reader->text.len > 0)
	{
		XmlNode *node = palloc0(sizeof(XmlNode));

		node->text = take_text(reader);
		node->line = cursor->text_line + reader->skipped_lines;
		node->comment_lines = cursor->comment_lines;
		cursor->parent->children = lappend(cursor->parent->children, node);
	}
	cursor->comment_lines = NULL;
	cursor->text_line = cursor->line;
}

static void
pass_lines(Cursor *cursor, int lines, bool in_comment)
{
	/* From the last, so that the set grows once. */
	for (int i = lines - 1; in_comment && i >= 0; i--)
		cursor->comment_lines =
			bms_add_member(cursor->comment_lines, cursor->line + i - cursor->text_line);
	cursor->line += lines;
}

static XmlNode *copy_element(XmlReader *reader, const xmlNode *element, int *line);

static void
copy_nodes(XmlReader *reader, const xmlNode *node, Cursor *cursor)
{
	if (++reader->depth > 2 * MAX_XML_DEPTH)
		raise_problem(reader, ERRCODE_STATEMENT_TOO_COMPLEX, cursor->line,
					  "entities are nested deeper than the limit of " CppAsString2(MAX_XML_DEPTH));

	for (; node != NULL; node = node->next)
	{
		bool is_text = node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE;
		bool separate = node->type == XML_ELEMENT_NODE || node->type == XML_CDATA_SECTION_NODE;

		if (separate && cursor->parent == NULL)
			raise_problem(reader, ERRCODE_INVALID_XML_DOCUMENT, cursor->line,
						  "an entity puts markup into an attribute");
		if (separate)
			finish_text(reader, cursor);

		if (node->type == XML_ELEMENT_NODE)
			cursor->parent->children =
				lappend(cursor->parent->children, copy_element(reader, node, &cursor->line));
		else if (node->type == XML_ENTITY_REF_NODE)
		{
			const xmlEntity *entity = xmlGetDocEntity(node->doc, node->name);

			charge(reader, sizeof("&x;") - 1, cursor->line);
			reader->entities++;
			if (entity != NULL)
				copy_nodes(reader, entity->children, cursor);
			reader->entities--;
		}
		else
		{
			if (is_text)
				add_text(reader, node->content, cursor->line);
			else
				charge(reader, 1, cursor->line);
			if (reader->entities == 0)
				pass_lines(cursor, count_lines(node->content), !is_text);
		}

		if (separate)
			finish_text(reader, cursor);
	}
	reader->depth--;
}

static char *
qualified_name(const xmlNs *ns, const xmlChar *name)
{
	if (ns != NULL && ns->prefix != NULL)
		return to_server(psprintf("%s:%s", (const char *) ns->prefix, (const char *) name));
	return to_server((const char *) name);
}

/* *line comes in as a guess, for an element that an entity made, and goes out as its last line. */
static XmlNode *
copy_element(XmlReader *reader, const xmlNode *element, int *line)
{
	XmlNode *copy = palloc0(sizeof(XmlNode));
	int first_line = Max(*line, 1);
	Cursor cursor;

	if (reader->entities == 0)
		first_line = xmlparse_first_line(element);
	charge(reader, xmlStrlen(element->name) + sizeof("</>") - 1, first_line);
	copy->name = qualified_name(element->ns, element->name);
	copy->line = first_line + reader->skipped_lines;

	for (const xmlAttr *source = element->properties; source != NULL; source = source->next)
	{
		XmlAttribute *attribute = palloc(sizeof(XmlAttribute));

		cursor = (Cursor){NULL, first_line, first_line};
		charge(reader, xmlStrlen(source->name), first_line);
		copy_nodes(reader, source->children, &cursor);
		attribute->name = qualified_name(source->ns, source->name);
		attribute->value = take_text(reader);
		copy->attributes = lappend(copy->attributes, attribute);
	}

	cursor = (Cursor){copy, first_line};
	if (reader->entities == 0)
		cursor.line = Max(first_line, xmlparse_last_line(element));
	cursor.text_line = cursor.line;
	copy_nodes(reader, element->children, &cursor);
	finish_text(reader, &cursor);
	*line = cursor.line;
	return copy;
}

/* libxml2 does this too, but does not count a lone CR as a line. */
static const char *
unify_line_ends(const char *source)
{
	char *unified;
	char *out;

	if (strchr(source, '\r') == NULL)
		return source;
	unified = out = palloc(strlen(source) + 1);
	for (; *source != '\0'; source++)
		if (source[0] != '\r' || source[1] != '\n')
			*out++ = (char) (*source == '\r' ? '\n' : *source);
	*out = '\0';
	return unified;
}

XmlNode *
xml_read(const char *source)
{
	XmlReader reader = {0};
	XmlNode *volatile root = NULL;
	XmlParse parse = {0};
	xmlDoc *document;

	source = unify_line_ends(source);

	/* A quoted string often begins with a line break, which XML forbids before a declaration. */
	for (; words_is_space(*source); source++)
		reader.skipped_lines += *source == '\n';
	if (*source == '\0')
		raise_problem(&reader, ERRCODE_INVALID_XML_DOCUMENT, 1, "the document is empty");
	if (*source != '<')
		raise_problem(&reader, ERRCODE_INVALID_XML_DOCUMENT, 1,
					  "the document does not begin with '<'; pass a file's content, not its name");
	initStringInfo(&reader.text);

	document = xmlparse_document(&parse, pg_server_to_any(source, (int) strlen(source), PG_UTF8));
	PG_TRY();
	{
		int line = 1;

		CHECK_FOR_INTERRUPTS();
		if (parse.sqlstate == ERRCODE_INVALID_XML_DOCUMENT)
			reader.hint = escape_hint(source, parse.line);
		if (parse.sqlstate != 0)
			raise_problem(&reader, parse.sqlstate, parse.line, parse.problem);
		if (document == NULL || xmlDocGetRootElement(document) == NULL)
			raise_problem(&reader, ERRCODE_INVALID_XML_DOCUMENT, 1, "there is no root element");
		root = copy_element(&reader, xmlDocGetRootElement(document), &line);
	}
	PG_FINALLY();
	{
		xmlFreeDoc(document);
	}
	PG_END_TRY();
	pfree(reader.text.data);
	return root;
}

const char *
xml_attribute(const XmlNode *element, const char *name)
{
	ListCell *cell;

	foreach(cell, element->attributes)
	{
		const XmlAttribute *attribute = lfirst(cell);

		if (strcmp(attribute->name, name) == 0)
			return attribute->value;
	}
	return NULL;
}
