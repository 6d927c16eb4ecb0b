#ifndef PGBATIS_CLI_YAML_TREE_H
#define PGBATIS_CLI_YAML_TREE_H

#include "spring/document.h"

#define MAX_YAML_DEPTH 50

typedef enum YamlKind
{
	YAML_PLAIN, /* a scalar whose type depends on its looks */
	YAML_STRING,
	YAML_SEQUENCE,
	YAML_MAPPING
} YamlKind;

/* An alias is the very node of its anchor, so a small tree can have a huge number of paths. */
typedef struct YamlNode
{
	YamlKind kind;
	int line;
	const char *text; /* of a scalar */
	Vector children;  /* of a mapping: key, value, key, value... */
} YamlNode;

/* The root of each document in this UTF-8 text.  It may refuse the file instead. */
extern Vector yaml_tree_parse(SpringFile *file, const char *text);

#endif
