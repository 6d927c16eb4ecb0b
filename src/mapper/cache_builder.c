/*
 * cache_builder.c
 *	  Reads <cache> and follows <cache-ref>.
 */
#include "postgres.h"

#include "mapper/builder.h"
#include "config/mybatis_settings.h"
#include "util/words.h"

#define DEFAULT_CACHE_SIZE 1024
#define MAX_CACHE_REFERENCES 100

static const XmlNode *
find_child(const MapperFile *file, const char *name)
{
	ListCell *cell;

	foreach(cell, file->root->children)
		if (xml_is(lfirst(cell), name))
			return lfirst(cell);
	return NULL;
}

/* The first file of the namespace that has such an element, or NULL. */
static const MapperFile *
find_file_with(Library *library, const char *namespace, const char *name)
{
	ListCell *cell;

	foreach(cell, library_files(library, namespace))
		if (find_child(lfirst(cell), name) != NULL)
			return lfirst(cell);
	return NULL;
}

static void
read_count(const Builder *builder, const XmlNode *element, const char *name, int *count,
		   const Fault **fault)
{
	const char *text = builder_attribute(builder, element, name);

	if (text != NULL && !mybatis_setting_parse_count(text, count))
		*fault =
			fault_make(builder_place(builder, element), ERRCODE_INVALID_PARAMETER_VALUE,
					   "invalid-mapper", NULL, "<cache> has the invalid %s \"%s\"", name, text);
}

static const CacheOptions *
read_cache(const Builder *builder, const Fault **fault)
{
	const CacheOptions **slot = namespace_cache_slot(builder->library, builder->file->namespace);
	const XmlNode *element = find_child(builder->file, "cache");
	const char *eviction = builder_attribute(builder, element, "eviction");
	const Fault *problem = NULL;
	CacheOptions *options;

	if (*slot != NULL)
		return *slot;

	options = MemoryContextAllocZero(library_memory(builder->library), sizeof(CacheOptions));
	options->namespace = builder->file->namespace;
	options->place = builder_place(builder, element);
	options->size = DEFAULT_CACHE_SIZE;
	options->fifo = eviction && (pg_strcasecmp(eviction, "FIFO") == 0 ||
								 strcmp(words_last_part(eviction), "FifoCache") == 0);
	read_count(builder, element, "size", &options->size, &problem);
	read_count(builder, element, "flushInterval", &options->flush_interval, &problem);
	if (problem != NULL)
		*fault = problem;
	else
		*slot = options;
	return *slot;
}

void
cache_build(const Builder *origin, Statement *statement)
{
	Builder builder = *origin;
	const XmlNode *first = find_child(origin->file, "cache-ref");

	for (int hops = 0; builder.file != NULL && hops < MAX_CACHE_REFERENCES; hops++)
	{
		const XmlNode *reference = find_child(builder.file, "cache-ref");
		const char *namespace;

		if (find_child(builder.file, "cache") != NULL)
		{
			statement->cache = read_cache(&builder, &statement->fault);
			return;
		}
		if (reference == NULL)
			return;
		namespace = builder_attribute(&builder, reference, "namespace");
		builder.file = find_file_with(builder.library, namespace, "cache");
		if (builder.file == NULL)
			builder.file = find_file_with(builder.library, namespace, "cache-ref");
	}

	/* An application can declare its cache in Java, with @CacheNamespace. */
	statement->cache_warning = fault_make(
		builder_place(origin, first), ERRCODE_UNDEFINED_OBJECT, "cache-unavailable",
		"The statements run without a cache. To have one, give that namespace a <cache>.",
		"<cache-ref> to \"%s\" leads to no <cache>", builder_attribute(origin, first, "namespace"));
}
