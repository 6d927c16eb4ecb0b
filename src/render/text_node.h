/*
 * text_node.h
 *	  Appends the text between the elements of dynamic SQL.  Private to render/.
 */
#ifndef PGBATIS_TEXT_NODE_H
#define PGBATIS_TEXT_NODE_H

#include "render/dynamic_context.h"

/* Adds to the pending text, with markers for the placeholders and for what callers gave. */
extern void text_node_write(DynamicContext *dynamic, const NodeFrame *frame, const SqlText *text);

/* Moves the pending text from "start" on into the marked SQL. */
extern void text_node_flush(DynamicContext *dynamic, NodeFrame *frame, int start);

/* Both of those.  "text" may be NULL. */
extern void text_node_apply(DynamicContext *dynamic, NodeFrame *frame, const SqlText *text);

#endif
