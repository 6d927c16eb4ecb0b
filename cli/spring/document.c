/*
 * document.c
 *	  Holds the keys and values of a Spring Boot file, whatever its format.
 */
#include "postgres_fe.h"

#include "spring/document.h"
#include "spring/property_name.h"
#include "util/path.h"

#define MAX_DOCUMENTS 100
#define MAX_PROPERTIES 10000

bool
spring_file_refuse(SpringFile *file, int line, const char *problem)
{
	if (file->problem == NULL)
		file->problem = psprintf("%s:%d: %s", path_shorten(file->path), line, problem);
	return false;
}

bool
spring_file_begin_document(SpringFile *file, int line)
{
	Document *document = pg_malloc0(sizeof(Document));

	if (file->documents.count == MAX_DOCUMENTS)
		return spring_file_refuse(
			file, line, psprintf("there are more documents than the limit of %d", MAX_DOCUMENTS));
	document->file = file;
	vector_add(&file->documents, document);
	return true;
}

bool
spring_file_add(SpringFile *file, const char *key, const char *value, int line, const char *doubt)
{
	Document *document = file->documents.items[file->documents.count - 1];
	Property *property;
	Property *earlier;

	if (++file->nproperties > MAX_PROPERTIES)
		return spring_file_refuse(
			file, line, psprintf("there are more keys than the limit of %d", MAX_PROPERTIES));
	if (strlen(key) > MAX_KEY_BYTES)
		return spring_file_refuse(
			file, line, psprintf("a key is longer than the limit of %d bytes", MAX_KEY_BYTES));

	property = pg_malloc(sizeof(Property));
	*property = (Property){key, value, file->path, line, doubt, property_name_split(key)};
	property->name = property_name_uniform(&property->elements);
	earlier = map_get(&document->by_name, property->name);

	/* Of two equal keys the later counts. */
	if (earlier != NULL && strcmp(earlier->key, key) == 0)
	{
		*earlier = *property;
		return true;
	}
	if (earlier == NULL)
		map_put(&document->by_name, property->name, property);
	else if (strcmp(earlier->value, value) != 0)
		earlier->doubt = property->doubt =
			psprintf("lines %d and %d spell one key in two ways, with different values",
					 earlier->line, line);
	vector_add(&document->properties, property);
	return true;
}

Vector
document_list(const Document *document, const char *name)
{
	const Property *property = map_get(&document->by_name, name);
	Vector list = {0};

	if (property != NULL)
		vector_add(&list, property);
	else
		while ((property = map_get(&document->by_name, psprintf("%s.%d", name, list.count))) !=
			   NULL)
			vector_add(&list, property);
	return list;
}

char *
property_place(const Property *property)
{
	return psprintf("%s:%d", path_shorten(property->path), property->line);
}
