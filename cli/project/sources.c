/*
 * sources.c
 *	  Reads the files of a load, and sorts them into mappers, config, types and options.
 */
#include "postgres_fe.h"

#include "common/hashfn.h"

#include "project/naming.h"
#include "project/sources.h"
#include "project/walk.h"
#include "project/xml_scan.h"
#include "util/message.h"
#include "util/path.h"
#include "util/unicode.h"

/* The root element is looked for in this much of a file, which may be a huge dump of data. */
#define MAX_SCANNED_BYTES (16 * MEGABYTE)

static SourceFile *
new_source(const Sources *sources, const char *path, Bytes content)
{
	SourceFile *file = pg_malloc(sizeof(SourceFile));

	*file = (SourceFile){path, naming_name_of(path, sources->root), content};
	return file;
}

static void
add_json(const Sources *sources, SourceFile **slot, const char *path)
{
	Bytes content = bytes_read(path);

	if (unicode_decode(&content) == DECODING_FAILED)
		die("\"%s\" begins as UTF-16 or UTF-32, but is not valid in it", path);
	if (*slot == NULL)
		*slot = new_source(sources, path, content);
	else if (!bytes_equal((*slot)->content, content))
		die("there are \"%s\" and \"%s\"; name only one", (*slot)->path, path);
}

void
sources_name_mapper(Sources *sources, SourceFile *mapper, const char *name)
{
	const SourceFile *other = map_get(&sources->mapper_named, name);

	if (other != NULL)
		die("\"%s\" and \"%s\" would both be named \"%s\"; use --root", other->path, mapper->path,
			name);
	mapper->name = name;
	map_put(&sources->mapper_named, name, mapper);
}

/* Returns NULL for a copy of a file that is in "by_content" already. */
static SourceFile *
new_original(const Sources *sources, Map *by_content, const char *path, Bytes content)
{
	uint64 hash = hash_bytes_extended((const unsigned char *) content.data, content.length, 0);
	char *key = psprintf("%llx", (unsigned long long) hash);
	SourceFile *original = map_get(by_content, key);

	if (original == NULL || !bytes_equal(original->content, content))
	{
		original = new_source(sources, path, content);
		map_put(by_content, key, original);
		return original;
	}
	if (strcmp(path, original->path) != 0)
	{
		say("skipping \"%s\", a copy of \"%s\"", path, original->path);
		vector_add(&original->copies, path);
	}
	return NULL;
}

static void
add_xml(Sources *sources, Map *by_content, const FoundFile *found)
{
	SourceFile *file = NULL;
	Bytes content;
	XmlKind kind;

	if (!bytes_try_read(found->path, MAX_SCANNED_BYTES, &content))
		die("cannot read \"%s\": %m", found->path);
	kind = xml_scan_kind(content);
	if (kind == XML_WITHOUT_ELEMENT)
		say("\"%s\" has no XML element", found->path);

	if (kind == XML_CONFIG || (kind == XML_MAPPER && found->included))
		file = new_original(sources, by_content, found->path,
							content.length > MAX_SCANNED_BYTES ? bytes_read(found->path) : content);
	else if (kind != XML_MAPPER && found->given != NULL)
		die("\"%s\" is neither a MyBatis mapper nor a MyBatis config", found->given);
	else if (kind != XML_MAPPER)
		sources->other_xml_files++;

	if (file == NULL)
		bytes_free(content);
	else if (kind == XML_CONFIG)
		vector_add(&sources->configs, file);
	else
	{
		sources_name_mapper(sources, file, file->name);
		vector_add(&sources->mappers, file);
	}
}

Sources
sources_read(const Vector *files, const char *root)
{
	Sources sources = {.root = root};
	Map by_content = {0};
	const FoundFile *file;
	int done = 0;

	foreach(file, files)
	{
		progress_show("Reading files", ++done, files->count);
		if (file->kind == FILE_XML)
			add_xml(&sources, &by_content, file);
		else if (file->kind == FILE_TYPES)
			add_json(&sources, &sources.types, file->path);
		else if (file->kind == FILE_OPTIONS)
			add_json(&sources, &sources.options, file->path);
		else if (file->kind == FILE_SPRING)
			vector_add(&sources.spring_files, file);
		else
			die("\"%s\" is an archive; unpack it, and name the folder", file->given);
	}
	return sources;
}

void
sources_choose_config(Sources *sources, const char *path)
{
	SourceFile **found = (SourceFile **) sources->configs.items;
	const SourceFile *other;

	if (path == NULL)
	{
		if (sources->configs.count > 1)
			die("a database has one config, but there are \"%s\" and \"%s\"; name only one, or "
				"choose with --config",
				found[0]->path, found[1]->path);
		sources->config = sources->configs.count > 0 ? found[0] : NULL;
		return;
	}
	sources->config = new_source(sources, path_resolve_file(path), bytes_read(path));
	foreach(other, &sources->configs)
		if (!bytes_equal(other->content, sources->config->content))
			say("skipping \"%s\", since the config is \"%s\"", other->path, sources->config->path);
}
