/*
 * xml.c
 *	  Parses with libxml2 and copies its tree into ours.
 *
 * The server may use libxml2 too, so no global handler is touched.  Our callbacks never raise an
 * error or palloc: they note a problem and stop the parser, and it is raised once libxml2 has
 * returned.  Entities are expanded here, against a budget, and not by the parser.
 */
#include "postgres.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "mapper/xml.h"
#include "util/limit.h"
#include "util/words.h"

#define MAX_XML_DEPTH 200
#define MAX_XML_ATTRIBUTES 200
#define ENTITY_REFERENCE_COST 8

#if LIBXML_VERSION >= 21200
typedef const xmlError *LibxmlError;
#else
typedef xmlError *LibxmlError;
#endif

typedef struct XmlReader
{
	int skipped_lines; /* blank ones before the declaration */
	int depth;
	int64 size; /* of the tree so far */
	StringInfoData text;

	/* The first problem, if sqlstate is not 0. */
	int sqlstate;
	int line;
	char problem[256];
} XmlReader;

static void
note_problem(xmlParserCtxt *parser, int sqlstate, int line, const char *problem)
{
	XmlReader *reader = parser->_private;

	if (reader == NULL || reader->sqlstate != 0)
		return;
	reader->sqlstate = sqlstate;
	reader->line = line;
	strlcpy(reader->problem, problem, sizeof(reader->problem));
}

static void
stop_parser(xmlParserCtxt *parser, int sqlstate, const char *problem)
{
	note_problem(parser, sqlstate, xmlSAX2GetLineNumber(parser), problem);
	xmlStopParser(parser);
}

static void
on_error(void *parser, LibxmlError error)
{
	if (error->code == XML_ERR_ENTITY_LOOP)
		note_problem(parser, ERRCODE_PROGRAM_LIMIT_EXCEEDED, error->line,
					 "entities expand past the limit, or refer to themselves");
	else if (error->code == XML_ERR_NO_MEMORY)
		note_problem(parser, ERRCODE_OUT_OF_MEMORY, error->line, "out of memory");
	else if (error->level >= XML_ERR_ERROR || error->code == XML_WAR_UNDECLARED_ENTITY)
		note_problem(parser, ERRCODE_INVALID_XML_DOCUMENT, error->line,
					 error->message ? error->message : "unknown error");
}

static void
on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
		  const xmlChar *system_id, xmlChar *content)
{
	if (type == XML_INTERNAL_GENERAL_ENTITY)
		xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
	else
		stop_parser(parser, ERRCODE_INVALID_XML_DOCUMENT,
					"external entities and parameter entities are not allowed");
}

/* libxml2 keeps the line where a tag ends, and only up to 65535. */
static int
start_tag_line(const xmlParserCtxt *parser)
{
	int line = parser->input->line;

	for (const xmlChar *at = parser->input->cur; at > parser->input->base && *--at != '<';)
		line -= *at == '\n';
	return line;
}

static void
on_start_tag(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
			 int nnamespaces, const xmlChar **namespaces, int nattributes, int ndefaulted,
			 const xmlChar **attributes)
{
	xmlParserCtxt *parser = context;

	if (parser->nameNr >= MAX_XML_DEPTH)
	{
		stop_parser(parser, ERRCODE_STATEMENT_TOO_COMPLEX,
					"elements are nested deeper than the limit of " CppAsString2(MAX_XML_DEPTH));
		return;
	}
	xmlSAX2StartElementNs(parser, name, prefix, uri, nnamespaces, namespaces, nattributes,
						  ndefaulted, attributes);
	if (parser->node != NULL)
		parser->node->_private = (void *) (intptr_t) start_tag_line(parser);
}

/* Text in UTF-8 that may have been cut inside a character, in the database's encoding. */
static char *
to_server(const char *utf8)
{
	int length = pg_encoding_verifymbstr(PG_UTF8, utf8, (int) strlen(utf8));
	char *copy = pnstrdup(utf8, length);

	return pg_any_to_server(copy, length, PG_UTF8);
}

static void
raise_problem(const XmlReader *reader, int sqlstate, int line, const char *problem)
{
	char *text = to_server(problem);

	ereport(ERROR, errcode(sqlstate),
			errmsg("invalid XML at line %d: %s", line + reader->skipped_lines,
				   words_trim(text, (int) strcspn(text, "\n"))));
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
} Cursor;

static void
finish_text(XmlReader *reader, Cursor *cursor)
{
	if (reader->text.len > 0)
	{
		XmlNode *node = palloc0(sizeof(XmlNode));

		node->text = take_text(reader);
		node->line = cursor->text_line + reader->skipped_lines;
		cursor->parent->children = lappend(cursor->parent->children, node);
	}
	cursor->text_line = cursor->line;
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
			int line = cursor->line;

			charge(reader, ENTITY_REFERENCE_COST, line);
			if (entity != NULL)
				copy_nodes(reader, entity->children, cursor);
			cursor->line = line;
		}
		else
		{
			if (is_text)
				add_text(reader, node->content, cursor->line);
			else
				charge(reader, 1, cursor->line);
			cursor->line += count_lines(node->content);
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

	if (element->_private != NULL && element->parent->type != XML_ENTITY_DECL)
		first_line = (int) (intptr_t) element->_private;
	charge(reader, xmlStrlen(element->name), first_line);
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

	cursor.parent = copy;
	cursor.line = element->line < USHRT_MAX ? Max(first_line, element->line) : first_line;
	cursor.text_line = cursor.line;
	copy_nodes(reader, element->children, &cursor);
	finish_text(reader, &cursor);
	*line = cursor.line;
	return copy;
}

/* Returns the '>' that ends the tag, or where it proves to be none, and counts its values. */
static const char *
skip_tag(const char *at, int *nvalues)
{
	for (at++; *at != '\0' && *at != '>' && *at != '<'; at++)
	{
		if (*at != '"' && *at != '\'')
			continue;
		++*nvalues;
		at += 1 + strcspn(at + 1, *at == '"' ? "\"<" : "'<");
		if (*at == '\0' || *at == '<')
			break;
	}
	return at;
}

/* libxml2 compares every attribute of a tag with every other, and cannot be interrupted. */
static void
check_attribute_counts(const XmlReader *reader, const char *source)
{
	const char *at = source;

	while (at != NULL && (at = strchr(at, '<')) != NULL)
	{
		const char *tag = at;
		int nvalues = 0;

		if (strncmp(at, "<![CDATA[", strlen("<![CDATA[")) == 0)
			at = strstr(at, "]]>");
		else if (strncmp(at, "<!--", strlen("<!--")) == 0)
			at = strstr(at, "-->");
		else
			at = skip_tag(at, &nvalues);
		if (nvalues > MAX_XML_ATTRIBUTES)
			raise_problem(
				reader, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
				1 + count_lines((const xmlChar *) pnstrdup(source, tag - source)),
				"a tag has more attributes than the limit of " CppAsString2(MAX_XML_ATTRIBUTES));
	}
}

static xmlDoc *
parse_document(XmlReader *reader, const char *utf8)
{
	xmlParserCtxt *parser;
	xmlDoc *document;
	int options = XML_PARSE_NONET | XML_PARSE_IGNORE_ENC;

	/* This lifts a limit on the length of text, and with it the guards against entities. */
	if (strstr(utf8, "<!ENTITY") == NULL)
		options |= XML_PARSE_HUGE;

	xmlInitParser();
	parser = xmlNewParserCtxt();
	if (parser == NULL)
		ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
	parser->_private = reader;
	parser->sax->serror = on_error;
	parser->sax->startElementNs = on_start_tag;
	parser->sax->entityDecl = on_entity;
	parser->sax->externalSubset = NULL;
	parser->sax->resolveEntity = NULL;
	parser->sax->attributeDecl = NULL;
	document = xmlCtxtReadMemory(parser, utf8, (int) strlen(utf8), NULL, "UTF-8", options);
	xmlFreeParserCtxt(parser);
	return document;
}

XmlNode *
xml_read(const char *source)
{
	XmlReader reader = {0};
	XmlNode *volatile root = NULL;
	xmlDoc *document;

	/* A quoted string often begins with a line break, which XML forbids before a declaration. */
	for (; words_is_space(*source); source++)
		reader.skipped_lines += *source == '\n';
	if (*source == '\0')
		raise_problem(&reader, ERRCODE_INVALID_XML_DOCUMENT, 1, "the document is empty");
	if (*source != '<')
		raise_problem(&reader, ERRCODE_INVALID_XML_DOCUMENT, 1,
					  "the document does not begin with '<'; pass a file's content, not its name");
	check_attribute_counts(&reader, source);
	initStringInfo(&reader.text);

	document = parse_document(&reader, pg_server_to_any(source, (int) strlen(source), PG_UTF8));
	PG_TRY();
	{
		int line = 1;

		if (reader.sqlstate != 0)
			raise_problem(&reader, reader.sqlstate, reader.line, reader.problem);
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
