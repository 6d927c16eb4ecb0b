/*
 * result_type_checks.c
 *	  Finds a type that names a <resultMap>, and resultType="object" on several columns.
 *
 * Any unknown name is taken for a class, so neither is an error when the statement runs.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/result_type_checks.h"
#include "util/words.h"

typedef struct TypeCheck
{
	Findings *findings;
	LibraryIndex *index;
	const Config *config;
	const MapperFile *file;
} TypeCheck;

/* The attribute that says what the element's rows become, or NULL if something else says it. */
static const char *
type_attribute(const XmlNode *element)
{
	ListCell *cell;

	if (xml_attribute(element, "resultMap") != NULL || xml_attribute(element, "select") != NULL)
		return NULL;
	if (xml_is(element, "select"))
		return "resultType";
	foreach(cell, element->children)
		if (((XmlNode *) lfirst(cell))->name != NULL)
			return NULL;
	if (xml_is(element, "case"))
		return "resultType";
	if (xml_is(element, "collection"))
		return "ofType";
	return xml_is(element, "association") ? "javaType" : NULL;
}

/* A map is often named after its class, and then the name means the class. */
static bool
is_class(const TypeCheck *check, const char *name, const Declaration *map)
{
	const char *type = config_attribute(check->config, map->element, "type");

	return javatype_of_class(name) != JAVA_BEAN ||
		   strcmp(config_class(check->config, name), name) != 0 ||
		   (type != NULL && (strcmp(type, name) == 0 || strcmp(words_last_part(type), name) == 0));
}

static void
check_element(const TypeCheck *check, const XmlNode *element)
{
	const char *attribute = type_attribute(element);
	const char *name = attribute ? config_attribute(check->config, element, attribute) : NULL;
	const Declaration *map =
		name ? library_index_result_map(check->index, check->file->namespace, name) : NULL;
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (map != NULL && !is_class(check, name, map))
		findings_add_once(
			check->findings, SEVERITY_WARNING, "type-names-result-map",
			(Place){check->file->name, element->line},
			psprintf("%s \"%s\" is taken for a class, so the <resultMap> of that id is not used",
					 attribute, name),
			psprintf("Write resultMap=\"%s\".", name));
	foreach(cell, element->children)
		if (((XmlNode *) lfirst(cell))->name != NULL)
			check_element(check, lfirst(cell));
}

void
check_type_names(Findings *findings, LibraryIndex *index, const Config *config,
				 const Declaration *declaration)
{
	TypeCheck check = {findings, index, config, declaration->file};

	check_element(&check, declaration->element);
}

/* Beside "int" or "string", more columns are often there for a DISTINCT or a UNION to sort by. */
void
check_object_result(Findings *findings, const Declaration *declaration, const Coverage *coverage)
{
	const Config *config = coverage->script->statement->config;
	const char *type = config_attribute(config, declaration->element, "resultType");
	ListCell *cell;

	if (type == NULL || xml_attribute(declaration->element, "resultMap") != NULL ||
		(pg_strcasecmp(config_class(config, type), "object") != 0 &&
		 strcmp(config_class(config, type), "java.lang.Object") != 0))
		return;
	foreach(cell, coverage->variants)
	{
		List *results = ((Variant *) lfirst(cell))->result_sets;

		if (results != NIL && ((ResultColumns *) linitial(results))->descriptor->natts > 1)
			findings_add(
				findings, SEVERITY_WARNING, "first-column-only", declaration->place,
				psprintf("resultType \"%s\" keeps only the first of the query's columns", type),
				"Write resultType=\"map\" for an object with all of them.");
	}
}
