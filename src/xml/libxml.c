/*
 * libxml.c
 *	  Runs libxml2 so that it reads nothing but its input, and ends soon after a cancel.
 *
 * The server may use libxml2 too, so no global handler is touched.  Our callbacks never raise an
 * error or palloc: they note a problem, for the caller to raise once libxml2 has returned.
 */
#include "postgres.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include "miscadmin.h"

#include "util/limit.h"
#include "util/words.h"
#include "xml/libxml.h"

#define MAX_XML_ATTRIBUTES 200
#define XML_SPACE " \t\r\n"
#define CROWDED_TAG "a tag has more attributes than the limit of " CppAsString2(MAX_XML_ATTRIBUTES)
#define DEEP_ELEMENTS "elements are nested deeper than the limit of " CppAsString2(MAX_XML_DEPTH)
#define DEEP_DECLARATION "an element declaration is nested deeper than the limit"
#define LARGE_ENTITIES "entities expand past the limit, or refer to themselves"
#define LONG_NAME "a name or identifier is longer than the limit"
#define LONG_TEXT "text is longer than the limit of 10 MB for a file that declares entities"

#if LIBXML_VERSION >= 21200
typedef const xmlError *LibxmlError;
#else
typedef xmlError *LibxmlError;
#define xmlCtxtSetMaxAmplification(parser, factor) ((void) (factor))
#endif

/* The library that is loaded may be newer than these headers. */
#if LIBXML_VERSION < 21300
#define XML_ERR_RESOURCE_LIMIT 114
#endif

/* How libxml2 reports one of its own limits, and how we do. */
typedef struct LibxmlLimit
{
	int code;
	const char *words; /* in the message, since most codes have other uses too */
	int sqlstate;
	const char *problem;
} LibxmlLimit;

/* The first match counts.  Before 2.13, a limit borrows the code of a syntax error or the like. */
static const LibxmlLimit libxml_limits[] = {
	{XML_ERR_ENTITY_LOOP, "", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LARGE_ENTITIES},
	{XML_ERR_RESOURCE_LIMIT, "Maximum entity", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LARGE_ENTITIES},
	{XML_ERR_RESOURCE_LIMIT, "too deep", ERRCODE_STATEMENT_TOO_COMPLEX, DEEP_DECLARATION},
	{XML_ERR_ELEMCONTENT_NOT_FINISHED, "too deep", ERRCODE_STATEMENT_TOO_COMPLEX, DEEP_DECLARATION},
	{XML_ERR_NAME_TOO_LONG, "", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_NAME},
	{XML_ERR_RESOURCE_LIMIT, "", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_ATTRIBUTE_NOT_FINISHED, "too long", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_ENTITY_NOT_FINISHED, "too long", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_CDATA_NOT_FINISHED, "too big", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_COMMENT_NOT_FINISHED, "too big", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_PI_NOT_FINISHED, "too big", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_INTERNAL_ERROR, "Huge input", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_NO_MEMORY, "Huge input", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
	{XML_ERR_NO_MEMORY, "huge text", ERRCODE_PROGRAM_LIMIT_EXCEEDED, LONG_TEXT},
};

static bool
must_end(const XmlParse *parse)
{
	return parse->sqlstate != 0 ||
		   (INTERRUPTS_CAN_BE_PROCESSED() && (QueryCancelPending || ProcDiePending));
}

static void
note_problem(xmlParserCtxt *parser, int sqlstate, int line, const char *problem)
{
	XmlParse *parse = parser->_private;

	if (parse == NULL || parse->sqlstate != 0)
		return;
	parse->sqlstate = sqlstate;
	parse->line = line;
	strlcpy(parse->problem, problem, sizeof(parse->problem));
}

static void
stop_parser(xmlParserCtxt *parser, int sqlstate, const char *problem)
{
	note_problem(parser, sqlstate, xmlSAX2GetLineNumber(parser), problem);
	xmlStopParser(parser);
}

/* Only the first line of a message is libxml2's own: the next may quote the file. */
static const LibxmlLimit *
find_limit(int code, const char *message)
{
	const char *line_end = message + strcspn(message, "\n");

	for (size_t i = 0; i < lengthof(libxml_limits); i++)
	{
		const char *words = strstr(message, libxml_limits[i].words);

		if (libxml_limits[i].code == code && words != NULL && words <= line_end)
			return &libxml_limits[i];
	}
	return NULL;
}

static void
on_error(void *parser, LibxmlError error)
{
	const char *message = error->message ? error->message : "unknown error";
	const LibxmlLimit *limit = find_limit(error->code, message);

	if (limit != NULL)
		note_problem(parser, limit->sqlstate, error->line, limit->problem);
	else if (error->code == XML_ERR_NO_MEMORY)
		note_problem(parser, ERRCODE_OUT_OF_MEMORY, error->line, "out of memory");
	else if (error->level >= XML_ERR_ERROR || error->code == XML_WAR_UNDECLARED_ENTITY)
		note_problem(parser, ERRCODE_INVALID_XML_DOCUMENT, error->line, message);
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
	XmlParse *parse = parser->_private;

	/* An entity's content is parsed without reading input. */
	if (must_end(parse))
	{
		xmlStopParser(parser);
		return;
	}
	if (++parse->depth > MAX_XML_DEPTH)
	{
		stop_parser(parser, ERRCODE_STATEMENT_TOO_COMPLEX, DEEP_ELEMENTS);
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

static void
on_end_tag(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
	xmlParserCtxt *parser = context;
	XmlParse *parse = parser->_private;

	parse->depth--;
	xmlSAX2EndElementNs(parser, name, prefix, uri);
}

/* Stopping the parser is not safe in every callback, but ending its input is. */
static int
on_read(void *context, char *buffer, int size)
{
	XmlParse *parse = context;

	if (must_end(parse))
		return 0;
	size = (int) strnlen(parse->unread, size);
	memcpy(buffer, parse->unread, size);
	parse->unread += size;
	return size;
}

xmlDoc *
xmlparse_document(XmlParse *parse, const char *utf8)
{
	xmlParserCtxt *parser;
	xmlDoc *document;
	int options = XML_PARSE_NONET | XML_PARSE_IGNORE_ENC;
	const char *crowded = find_crowded_tag(utf8);

	if (crowded != NULL)
	{
		*parse = (XmlParse){
			.sqlstate = ERRCODE_PROGRAM_LIMIT_EXCEEDED, .line = 1, .problem = CROWDED_TAG};
		for (const char *at = utf8; at < crowded; at++)
			parse->line += *at == '\n';
		return NULL;
	}

	/* This lifts a limit on the length of text, and with it the guards against entities. */
	if (strstr(utf8, "<!ENTITY") == NULL)
		options |= XML_PARSE_HUGE;

	xmlInitParser();
	parser = xmlNewParserCtxt();
	if (parser == NULL)
		ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
	parser->_private = parse;
	parser->sax->serror = on_error;
	parser->sax->startElementNs = on_start_tag;
	parser->sax->endElementNs = on_end_tag;
	parser->sax->entityDecl = on_entity;
	parser->sax->externalSubset = NULL;
	parser->sax->resolveEntity = NULL;
	parser->sax->attributeDecl = on_attribute_list;

	/* By default entities may grow a file fivefold, which for a small file is far below our limit.
	 */
	xmlCtxtSetMaxAmplification(parser, 5 + MAX_MAPPER_BYTES / (strlen(utf8) + 1));

	parse->unread = utf8;
	document = xmlCtxtReadIO(parser, on_read, NULL, parse, NULL, "UTF-8", options);
	xmlFreeParserCtxt(parser);
	return document;
}
