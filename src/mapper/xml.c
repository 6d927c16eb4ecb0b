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
#define XML_SPACE " \t\r\n"
#define CROWDED_TAG "a tag has more attributes than the limit of " CppAsString2(MAX_XML_ATTRIBUTES)

#if LIBXML_VERSION >= 21200
typedef const xmlError *LibxmlError;
#else
typedef xmlError *LibxmlError;
#endif

typedef struct XmlReader
{
	const char *unread;
	int skipped_lines; /* blank ones before the declaration */
	int depth;
	int entities; /* that the copy is inside of */
	int64 size;	  /* of the tree so far */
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

/* Moves past white space and name="value", if that is what comes next. */
static bool
skip_attribute(const char **position)
{
	const char *at = *position + strspn(*position, XML_SPACE);

	at += strcspn(at, XML_SPACE "<>=");
	at += strspn(at, XML_SPACE);
	if (*at++ != '=')
		return false;
	at += strspn(at, XML_SPACE);
	if (*at != '"' && *at != '\'')
		return false;
	at += 1 + strcspn(at + 1, *at == '"' ? "\"<" : "'<");
	if (*at == '\0' || *at == '<' || !words_is_space(at[1]))
		return false;
	*position = at + 1;
	return true;
}

/*
 * libxml2 compares every attribute of a tag with every other, and reads no input meanwhile.  This
 * looks inside comments and CDATA too, so that it need not agree with libxml2 on where they are.
 */
static const char *
find_crowded_tag(const char *text)
{
	for (const char *tag = text; (tag = strchr(tag, '<')) != NULL; tag++)
	{
		const char *at = tag + 1 + strcspn(tag + 1, XML_SPACE "<>");

		for (int count = 1; skip_attribute(&at); count++)
			if (count == MAX_XML_ATTRIBUTES)
				return tag;
	}
	return NULL;
}

static void
on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
		  const xmlChar *system_id, xmlChar *content)
{
	if (type != XML_INTERNAL_GENERAL_ENTITY)
		stop_parser(parser, ERRCODE_INVALID_XML_DOCUMENT,
					"external entities and parameter entities are not allowed");
	else if (content != NULL && find_crowded_tag((const char *) content) != NULL)
		stop_parser(parser, ERRCODE_PROGRAM_LIMIT_EXCEEDED, CROWDED_TAG);
	else
		xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
}

/* MyBatis would apply a default, so it cannot be passed over. */
static void
on_attribute_list(void *parser, const xmlChar *element, const xmlChar *name, int type, int presence,
				  const xmlChar *default_value, xmlEnumeration *values)
{
	xmlFreeEnumeration(values);
	if (default_value != NULL)
		note_problem(parser, ERRCODE_INVALID_XML_DOCUMENT, xmlSAX2GetLineNumber(parser),
					 "a DOCTYPE must not give attributes default values");
}

static int
start_tag_line(const xmlParserCtxt *parser)
{
	int line = parser->input->line;

	for (const xmlChar *at = parser->input->cur; at > parser->input->base && *--at != '<';)
		line -= *at == '\n';
	return line;
}

/* libxml2 keeps lines only up to 65535, so a tag's first and last go into two spare fields. */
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
	{
		parser->node->_private = (void *) (intptr_t) start_tag_line(parser);
		parser->node->psvi = (void *) (intptr_t) parser->input->line;
	}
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

	if (element->_private != NULL && reader->entities == 0)
		first_line = (int) (intptr_t) element->_private;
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
		cursor.line = Max(first_line, (int) (intptr_t) element->psvi);
	cursor.text_line = cursor.line;
	copy_nodes(reader, element->children, &cursor);
	finish_text(reader, &cursor);
	*line = cursor.line;
	return copy;
}

/* Giving the parser its input in parts is the one safe way to end it from outside. */
static int
on_read(void *context, char *buffer, int size)
{
	XmlReader *reader = context;

	if (reader->sqlstate != 0 ||
		(INTERRUPTS_CAN_BE_PROCESSED() && (QueryCancelPending || ProcDiePending)))
		return 0;
	size = (int) strnlen(reader->unread, size);
	memcpy(buffer, reader->unread, size);
	reader->unread += size;
	return size;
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
	parser->sax->attributeDecl = on_attribute_list;
	reader->unread = utf8;
	document = xmlCtxtReadIO(parser, on_read, NULL, reader, NULL, "UTF-8", options);
	xmlFreeParserCtxt(parser);
	return document;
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
	const char *crowded;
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
	if ((crowded = find_crowded_tag(source)) != NULL)
		raise_problem(&reader, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
					  1 + count_lines((const xmlChar *) pnstrdup(source, crowded - source)),
					  CROWDED_TAG);
	initStringInfo(&reader.text);

	document = parse_document(&reader, pg_server_to_any(source, (int) strlen(source), PG_UTF8));
	PG_TRY();
	{
		int line = 1;

		CHECK_FOR_INTERRUPTS();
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
