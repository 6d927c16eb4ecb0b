/*
 * yaml_tree.c
 *	  Builds trees from the events of libyaml's parser.
 *
 * libyaml's own loader has no limit on depth, and refuses an anchor that is defined again.
 */
#include "postgres_fe.h"

#include <yaml.h>

#include "lib/stringinfo.h"

#include "spring/yaml_tree.h"
#include "util/message.h"

/*
 * A source file may have Maven's "@name@" where the built one has a value, and no scalar can begin
 * with "@".  So the parser sees this character of the private use area in its place.
 */
#define MASKED_AT "\xEE\x80\x80"

typedef struct Builder
{
	SpringFile *file;
	yaml_parser_t parser;
	yaml_event_t event;
	Map anchors;
} Builder;

static char *
replace_all(const char *text, const char *old, const char *new)
{
	StringInfoData replaced;
	const char *found;

	initStringInfo(&replaced);
	for (; (found = strstr(text, old)) != NULL; text = found + strlen(old))
	{
		appendBinaryStringInfo(&replaced, text, (int) (found - text));
		appendStringInfoString(&replaced, new);
	}
	appendStringInfoString(&replaced, text);
	return pg_realloc(replaced.data, replaced.len + 1);
}

static int
current_line(const Builder *builder)
{
	return (int) builder->event.start_mark.line + 1;
}

static bool
next_event(Builder *builder)
{
	yaml_parser_t *parser = &builder->parser;

	yaml_event_delete(&builder->event);
	if (yaml_parser_parse(parser, &builder->event))
		return true;
	if (parser->problem == NULL)
		die("out of memory");
	return spring_file_refuse(
		builder->file, (int) parser->problem_mark.line + 1,
		psprintf("this is no valid YAML: %s%s", parser->problem,
				 strstr(parser->problem, "start any token") ? ", such as a tab" : ""));
}

static YamlNode *
refuse(Builder *builder, const char *problem)
{
	spring_file_refuse(builder->file, current_line(builder), problem);
	return NULL;
}

static YamlNode *build_node(Builder *builder, int depth);

static YamlNode *
build_children(Builder *builder, YamlNode *node, int depth)
{
	Map keys = {0};

	if (depth >= MAX_YAML_DEPTH)
		return refuse(builder,
					  psprintf("the nesting is deeper than the limit of %d", MAX_YAML_DEPTH));
	while (next_event(builder))
	{
		const YamlNode *child;

		if (builder->event.type == YAML_SEQUENCE_END_EVENT ||
			builder->event.type == YAML_MAPPING_END_EVENT)
			return node;
		if ((child = build_node(builder, depth + 1)) == NULL)
			break;
		if (node->kind == YAML_MAPPING && node->children.count % 2 == 0 && child->text != NULL)
		{
			if (map_get(&keys, child->text) != NULL && strcmp(child->text, "<<") != 0)
				return refuse(builder, "a mapping has this key twice");
			map_put(&keys, child->text, child);
		}
		vector_add(&node->children, child);
	}
	return NULL;
}

/* Of the current event and those that belong to it.  NULL after the file has been refused. */
static YamlNode *
build_node(Builder *builder, int depth)
{
	const yaml_event_t *event = &builder->event;
	const char *anchor;
	YamlNode *node;

	if (event->type == YAML_ALIAS_EVENT)
	{
		node = map_get(&builder->anchors, (char *) event->data.alias.anchor);
		return node ? node : refuse(builder, "an alias refers to no finished node");
	}

	node = pg_malloc0(sizeof(YamlNode));
	node->line = current_line(builder);
	if (event->type == YAML_SCALAR_EVENT)
	{
		const char *text = (char *) event->data.scalar.value;

		if (strlen(text) != event->data.scalar.length)
			return refuse(builder, "a string has the character U+0000");
		node->kind = event->data.scalar.plain_implicit ? YAML_PLAIN : YAML_STRING;
		node->text = replace_all(text, MASKED_AT, "@");
		anchor = (char *) event->data.scalar.anchor;
	}
	else if (event->type == YAML_SEQUENCE_START_EVENT)
	{
		node->kind = YAML_SEQUENCE;
		anchor = (char *) event->data.sequence_start.anchor;
	}
	else
	{
		node->kind = YAML_MAPPING;
		anchor = (char *) event->data.mapping_start.anchor;
	}

	anchor = anchor ? pg_strdup(anchor) : NULL;
	if (node->text == NULL)
		node = build_children(builder, node, depth);
	if (anchor != NULL)
		map_put(&builder->anchors, anchor, node);
	return node;
}

Vector
yaml_tree_parse(SpringFile *file, const char *text)
{
	const char *masked = replace_all(text, "@", MASKED_AT);
	Builder builder = {file};
	Vector roots = {0};

	if (!yaml_parser_initialize(&builder.parser))
		die("out of memory");
	yaml_parser_set_input_string(&builder.parser, (const unsigned char *) masked, strlen(masked));
	while (file->problem == NULL && next_event(&builder) &&
		   builder.event.type != YAML_STREAM_END_EVENT)
		if (builder.event.type == YAML_DOCUMENT_START_EVENT && next_event(&builder))
		{
			builder.anchors = (Map){0};
			vector_add(&roots, build_node(&builder, 0));
		}
	yaml_event_delete(&builder.event);
	yaml_parser_delete(&builder.parser);
	return roots;
}
