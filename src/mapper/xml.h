/*
 * xml.h
 *	  XML as a plain tree in the current memory context.  Nothing else knows libxml2.
 *
 * The tree has what MyBatis sees: comments are gone and the text around them is joined, entities
 * are expanded, and a CDATA section is a text node of its own.
 */
#ifndef PGBATIS_XML_H
#define PGBATIS_XML_H

#include "nodes/pg_list.h"

typedef struct XmlAttribute
{
	const char *name;
	const char *value;
} XmlAttribute;

typedef struct XmlNode
{
	const char *name; /* NULL for text */
	const char *text;
	int line;		  /* where it starts */
	List *attributes; /* of XmlAttribute */
	List *children;	  /* of XmlNode */
} XmlNode;

/* Returns the root element of text in the database's encoding.  Reads no file and no URL. */
extern XmlNode *xml_read(const char *source);

/* Returns NULL if the element has no such attribute. */
extern const char *xml_attribute(const XmlNode *element, const char *name);

static inline bool
xml_is(const XmlNode *node, const char *name)
{
	return node->name != NULL && strcmp(node->name, name) == 0;
}

#endif
