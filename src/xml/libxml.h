/*
 * libxml.h
 *	  Text as a libxml2 document, with its entities not yet expanded.  Private to xnode.c.
 */
#ifndef PGBATIS_LIBXML_H
#define PGBATIS_LIBXML_H

#include <libxml/tree.h>

#define MAX_XML_DEPTH 200

/* Starts as all zeroes. */
typedef struct XmlParse
{
	const char *unread;
	int depth; /* elements that are open */

	/* The first problem, in UTF-8, if sqlstate is not 0. */
	int sqlstate;
	int line;
	char problem[256];
} XmlParse;

/*
 * The caller frees the document, which may be NULL.  It is whole only if there is no problem and
 * CHECK_FOR_INTERRUPTS passes.
 */
extern xmlDoc *xmlparse_document(XmlParse *parse, const char *utf8);

/* The lines on which an element's start tag begins and ends. */
static inline int
xmlparse_first_line(const xmlNode *element)
{
	return (int) (intptr_t) element->_private;
}

static inline int
xmlparse_last_line(const xmlNode *element)
{
	return (int) (intptr_t) element->psvi;
}

#endif
