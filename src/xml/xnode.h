/*
 * xnode.h
 *	  XML as a plain tree in the current memory context.  Its users need not know libxml2.
 *
 * The tree has what MyBatis sees: comments are gone and the text around them is joined, entities
 * are expanded, and a CDATA section is a text node of its own.
 */
#ifndef PGBATIS_XNODE_H
#define PGBATIS_XNODE_H

#include "nodes/bitmapset.h"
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
	int line;				  /* where it starts */
	List *attributes;		  /* of XmlAttribute */
	List *children;			  /* of XmlNode */
	Bitmapset *comment_lines; /* of text: the lines that end inside a comment, from 0 */
} XmlNode;

/* Returns the root element of text in the database's encoding.  Reads no file and no URL. */
extern XmlNode *xml_read(const char *source);

/* Returns NULL if the element has no such attribute. */
extern const char *xml_attribute(const XmlNode *element, const char *name);

/* The line of the file that a text node is on after the line break that follows "line". */
static inline int
xml_next_line(const XmlNode *text, int line)
{
	while (text != NULL && bms_is_member(line - text->line, text->comment_lines))
		line++;
	return line + 1;
}

static inline bool
xml_is(const XmlNode *node, const char *name)
{
	return node->name != NULL && strcmp(node->name, name) == 0;
}

#endif
