/*
 * json_nodes.c
 *	  Compares the parts of jsonb values by their stored bytes.
 */
#include "postgres.h"

#include "compat.h"
#include "plugin/json_nodes.h"

JsonbValue *
node_root(Jsonb *jsonb)
{
	JsonbValue *root = palloc(sizeof(JsonbValue));

	if (!JsonbExtractScalar(&jsonb->root, root))
		JsonbToJsonbValue(jsonb, root);
	return root;
}

JsonbValue *
node_member(const JsonbValue *node, const char *name)
{
	if (!node_is_object(node))
		return NULL;
	return getKeyJsonValueFromContainer(node->val.binary.data, name, (int) strlen(name), NULL);
}

static int
stored_bytes(const JsonbValue *node, const char **bytes)
{
	switch (node->type)
	{
		case jbvString:
			*bytes = node->val.string.val;
			return node->val.string.len;
		case jbvNumeric:
			*bytes = VARDATA_ANY(node->val.numeric);
			return (int) VARSIZE_ANY_EXHDR(node->val.numeric);
		case jbvBinary:
			*bytes = (const char *) node->val.binary.data;
			return node->val.binary.len;
		default:
			*bytes = node->type == jbvBool && node->val.boolean ? "t" : "f";
			return 1;
	}
}

bool
node_same(const JsonbValue *a, const JsonbValue *b)
{
	const char *a_bytes;
	const char *b_bytes;
	int length;

	if (a == NULL || b == NULL || a->type != b->type)
		return a == b;
	length = stored_bytes(a, &a_bytes);
	return length == stored_bytes(b, &b_bytes) && memcmp(a_bytes, b_bytes, length) == 0;
}

void
node_append_key(StringInfo key, const JsonbValue *node)
{
	const char *bytes = "";
	int head[] = {node ? (int) node->type : -1, node ? stored_bytes(node, &bytes) : 0};

	appendBinaryStringInfo(key, (const char *) head, sizeof(head));
	appendBinaryStringInfo(key, bytes, head[1]);
}
