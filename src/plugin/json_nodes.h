/*
 * json_nodes.h
 *	  Looks into and compares the parts of a jsonb without unpacking it.  Private to plugin/.
 *
 * A part is a JsonbValue in the current memory context that points into the jsonb.  NULL stands for
 * one that is absent.
 */
#ifndef PGBATIS_JSON_NODES_H
#define PGBATIS_JSON_NODES_H

#include "lib/stringinfo.h"
#include "utils/jsonb.h"

extern JsonbValue *node_root(Jsonb *jsonb);

static inline bool
node_is_object(const JsonbValue *node)
{
	return node != NULL && node->type == jbvBinary && JsonContainerIsObject(node->val.binary.data);
}

static inline bool
node_is_array(const JsonbValue *node)
{
	return node != NULL && node->type == jbvBinary && JsonContainerIsArray(node->val.binary.data);
}

/* NULL also for anything but an object. */
extern JsonbValue *node_member(const JsonbValue *node, const char *name);

/* Whether they are written alike, which 1.0 and 1.00 are not. */
extern bool node_same(const JsonbValue *a, const JsonbValue *b);

/* Appends bytes that only parts which are the same have in common. */
extern void node_append_key(StringInfo key, const JsonbValue *node);

#endif
