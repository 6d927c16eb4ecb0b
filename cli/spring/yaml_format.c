/*
 * yaml_format.c
 *	  Reads application.yml: flattens its trees to keys with dots, as Spring Boot does.
 */
#include "postgres_fe.h"

#include "spring/yaml_format.h"
#include "spring/yaml_tree.h"
#include "util/text.h"

/* Counting each visit through an alias. */
#define MAX_NODES 100000

/* Spring has YAML 1.1's types, and writes them back as Java does: 010 is 8, and 1.10 is 1.1. */
#define ANY_NUMBER                                                                                 \
	"^[-+]?([0-9][0-9_]*(:[0-5]?[0-9])*(\\.[0-9_]*)?(e[-+]?[0-9]+)?|\\.[0-9_]+(e[-+]?[0-9]+)?|"    \
	"0x[0-9a-f_]+|0b[01_]+|\\.inf|\\.nan)$"
#define UNCHANGED_NUMBER                                                                           \
	"^(0|-?[1-9][0-9]*|-?[1-9][0-9]{0,6}\\.([0-9]{0,7}[1-9]|0)|-?0\\.(0{0,2}[1-9]([0-9]{0,7}[1-9]" \
	")?|0))$"

typedef struct Flattener
{
	SpringFile *file;
	int nodes;
} Flattener;

static bool flatten(Flattener *flattener, const YamlNode *node, const char *key, int depth);

static bool
is_plain(const YamlNode *node, const char *spellings)
{
	return node->kind == YAML_PLAIN && strlen(node->text) <= strlen("false") &&
		   strchr(node->text, '|') == NULL &&
		   strstr(spellings, psprintf("|%s|", node->text)) != NULL;
}

static const char *
scalar_text(const YamlNode *node)
{
	if (is_plain(node, "|true|True|TRUE|yes|Yes|YES|on|On|ON|"))
		return "true";
	if (is_plain(node, "|false|False|FALSE|no|No|NO|off|Off|OFF|"))
		return "false";
	return is_plain(node, "|null|Null|NULL|~|") ? "" : node->text;
}

static const char *
scalar_doubt(const YamlNode *node)
{
	if (node->kind == YAML_PLAIN && strlen(node->text) <= MAX_KEY_BYTES &&
		text_matches(node->text, ANY_NUMBER) && !text_matches(node->text, UNCHANGED_NUMBER))
		return "YAML takes it for a number and may spell it anew, unless it is quoted";
	return NULL;
}

static bool
visit(Flattener *flattener, const YamlNode *node, int depth)
{
	if (++flattener->nodes > MAX_NODES)
		return spring_file_refuse(
			flattener->file, node->line,
			psprintf("with its aliases, it has more nodes than the limit of %d", MAX_NODES));
	if (depth > MAX_YAML_DEPTH)
		return spring_file_refuse(
			flattener->file, node->line,
			psprintf("with its aliases, it is deeper than the limit of %d", MAX_YAML_DEPTH));
	return true;
}

static bool flatten_mapping(Flattener *flattener, const YamlNode *mapping, const char *prefix,
							Map *taken, int depth);

/* The value of "<<" is a mapping or a sequence of them. */
static bool
flatten_merged(Flattener *flattener, const YamlNode *merged, const char *prefix, Map *taken,
			   int depth)
{
	const YamlNode *item;

	if (!visit(flattener, merged, depth))
		return false;
	if (merged->kind == YAML_MAPPING)
		return flatten_mapping(flattener, merged, prefix, taken, depth);
	if (merged->kind != YAML_SEQUENCE)
		return spring_file_refuse(flattener->file, merged->line, "\"<<\" needs a mapping");
	foreach(item, &merged->children)
		if (!flatten_merged(flattener, item, prefix, taken, depth + 1))
			return false;
	return true;
}

/* "taken" has the keys so far: a mapping's own come first, then those that it merges. */
static bool
flatten_mapping(Flattener *flattener, const YamlNode *mapping, const char *prefix, Map *taken,
				int depth)
{
	Vector merges = {0};
	const YamlNode *merged;

	for (int i = 0; i < mapping->children.count; i += 2)
	{
		const YamlNode *key = mapping->children.items[i];
		const YamlNode *value = mapping->children.items[i + 1];

		if (!visit(flattener, key, depth))
			return false;
		if (is_plain(key, "|<<|"))
			vector_add(&merges, value);

		/* Such a key is none of MyBatis'.  A template's {{name}} is one. */
		if (key->text == NULL || is_plain(key, "|<<|"))
			continue;
		if (strlen(prefix) + strlen(key->text) > MAX_KEY_BYTES)
			return spring_file_refuse(
				flattener->file, key->line,
				psprintf("a key is longer than the limit of %d bytes", MAX_KEY_BYTES));
		if (map_get(taken, key->text) != NULL)
			continue;
		map_put(taken, key->text, key);
		if (!flatten(flattener, value,
					 psprintf("%s%s%s", prefix, *prefix && *key->text != '[' ? "." : "",
							  scalar_text(key)),
					 depth + 1))
			return false;
	}
	foreach(merged, &merges)
		if (!flatten_merged(flattener, merged, prefix, taken, depth + 1))
			return false;
	return true;
}

static bool
flatten(Flattener *flattener, const YamlNode *node, const char *key, int depth)
{
	if (!visit(flattener, node, depth))
		return false;
	if (node->kind == YAML_MAPPING)
		return flatten_mapping(flattener, node, key, &(Map){0}, depth);
	if (node->kind != YAML_SEQUENCE)
		return spring_file_add(flattener->file, key, scalar_text(node), node->line,
							   scalar_doubt(node));
	if (node->children.count == 0)
		return spring_file_add(flattener->file, key, "", node->line, NULL);
	for (int i = 0; i < node->children.count; i++)
		if (!flatten(flattener, node->children.items[i], psprintf("%s[%d]", key, i), depth + 1))
			return false;
	return true;
}

void
yaml_format_read(SpringFile *file, const char *text)
{
	Vector roots = yaml_tree_parse(file, text);
	Flattener flattener = {file};
	const YamlNode *root;

	foreach(root, &roots)
		if (file->problem == NULL && root->kind == YAML_MAPPING &&
			spring_file_begin_document(file, root->line))
			flatten(&flattener, root, "", 0);
}
