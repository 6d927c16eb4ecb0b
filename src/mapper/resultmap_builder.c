/*
 * resultmap_builder.c
 *	  Compiles <resultMap>, the maps written inline in it, and resultType.
 *
 * Maps refer to each other in circles, so a map is remembered before its content is read.  For
 * the same reason a map reads the elements that it inherits afresh: its parent may be half built.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/argument_names.h"
#include "mapper/builder.h"
#include "mapper/typed_mappings.h"
#include "reflection/type_registry.h"
#include "util/words.h"

#define MAX_EXTENDS_DEPTH 100

/* The type of a result map. */
typedef struct MapType
{
	JavaType type;
	const JavaClass *java_class; /* or NULL if it is not declared */
	const char *name;			 /* as it was written, or NULL */
} MapType;

/* What an inline <case> starts from: the mappings around it, and the elements that have them. */
typedef struct Inheritance
{
	List *mappings;
	List *elements;
} Inheritance;

static const ResultMap *build_inline_map(const Builder *builder, const XmlNode *element,
										 const ResultMap *owner, MapType type,
										 Inheritance inherited);

static JavaType
java_type(const Builder *builder, const XmlNode *element, const char *name, JavaType otherwise)
{
	const char *type = builder_attribute(builder, element, name);

	return type ? javatype_of_class(config_class(builder->config, type)) : otherwise;
}

static inline const JavaClass *
written_class(const Builder *builder, const XmlNode *element, const char *name)
{
	const Config *config = builder->config;

	return config->types ? config_java_class(config, builder_attribute(builder, element, name))
						 : NULL;
}

/* A class of the JDK that is written out means the same whether or not types are loaded. */
static MapType
map_type(const Builder *builder, const XmlNode *element, const char *name, MapType otherwise)
{
	const JavaClass *written = written_class(builder, element, name);
	JavaType type = java_type(builder, element, name, JAVA_COLLECTION);

	if (xml_attribute(element, name) == NULL || (type == JAVA_COLLECTION && otherwise.java_class))
		return otherwise;
	return (MapType){type,
					 written && (written->is_described || written == otherwise.java_class) ? written
																						   : NULL,
					 builder_attribute(builder, element, name)};
}

static ResultMap *
create_map(const Config *config, const char *id, Place place, MapType type)
{
	ResultMap *map = palloc0(sizeof(ResultMap));

	map->id = id;
	map->place = place;
	map->type_name = type.name;
	map->type = type.type == JAVA_COLLECTION ? JAVA_BEAN : type.type;
	typed_map_set_class(map, config->types, type.java_class);
	return map;
}

/* A method that returns a collection of a declared class has that class for its rows. */
static MapType
method_result(TypeRegistry *types, const char *name)
{
	const JavaClass *result = type_registry_class(types, name);

	if (class_is_collection(result) && !result->is_described && result->element->is_described)
		result = result->element;
	return (MapType){javatype_of_jdk(result->name), result};
}

/* Without resultType, MyBatis asks the Java method.  Unless that is declared, it is any class. */
const ResultMap *
resultmap_of_type(const Builder *builder, const XmlNode *element, const char *id)
{
	TypeRegistry *types = builder->config->types;
	const MethodSignature *signature = types ? type_registry_signature(types, id) : NULL;
	MapType of_method = {JAVA_BEAN};
	ResultMap *map;

	if (signature != NULL && xml_attribute(element, "resultType") != NULL)
		of_method.java_class = written_class(builder, element, "resultType");
	else if (signature != NULL && signature->result != NULL)
		of_method = method_result(types, signature->result);
	map = create_map(builder->config, id, builder_place(builder, element),
					 map_type(builder, element, "resultType", of_method));
	map->is_result_type = true;
	return map;
}

static void
read_column(const Builder *builder, const XmlNode *element, Mapping *mapping)
{
	const char *handler = builder_attribute(builder, element, "typeHandler");

	mapping->place = builder_place(builder, element);
	mapping->column = builder_attribute(builder, element, "column");
	mapping->java_type = java_type(builder, element, "javaType", JAVA_BEAN);
	if (handler != NULL)
		mapping->handler = library_type_handler(builder->library, handler, &mapping->java_type);
	if (builder->config->types != NULL)
		mapping->hints = (TypeHints){written_class(builder, element, "javaType"),
									 handler ? config_class(builder->config, handler) : NULL,
									 builder_attribute(builder, element, "jdbcType")};
}

/* column="{name=column, ...}" */
static void
read_key_parts(Mapping *mapping)
{
	List *words = words_split(mapping->column, "{}=, ");

	for (int i = 0; i < list_length(words); i += 2)
	{
		KeyPart *part = palloc(sizeof(KeyPart));
		const char *problem = "Write it as {name=column, name=column}.";

		part->path = i + 1 < list_length(words) ? path_parse(list_nth(words, i), &problem) : NULL;
		if (part->path == NULL)
		{
			mapping->fault =
				fault_make(mapping->place, ERRCODE_SYNTAX_ERROR, "invalid-mapper", problem,
						   "composite key \"%s\" is not valid", mapping->column);
			return;
		}
		part->column = list_nth(words, i + 1);
		mapping->key_parts = lappend(mapping->key_parts, part);
	}
}

static void
read_select(const Builder *builder, const XmlNode *element, const char *select, Mapping *mapping)
{
	const char *fetch_type = xml_attribute(element, "fetchType");
	Declaration *declaration =
		lookup_reference(builder->library, DECLARATION_STATEMENT, builder->file->namespace, select,
						 mapping->place, &mapping->fault);

	mapping->lazy = !mapping->is_argument &&
					(fetch_type ? strcmp(fetch_type, "lazy") == 0 : builder->config->lazy_loading);
	if (declaration != NULL)
		mapping->select = statement_build(builder->library, declaration);
	if (mapping->column != NULL && strpbrk(mapping->column, "=,") != NULL)
		read_key_parts(mapping);
}

static void
read_nested_map(const Builder *builder, const XmlNode *element, const ResultMap *owner,
				Mapping *mapping)
{
	const char *reference = builder_attribute(builder, element, "resultMap");
	MapType type = map_type(builder, element, xml_is(element, "collection") ? "ofType" : "javaType",
							(MapType){JAVA_BEAN, typed_mapping_result_class(mapping)});

	mapping->foreign_column = builder_attribute(builder, element, "foreignColumn");
	mapping->prefix = builder_attribute(builder, element, "columnPrefix");
	mapping->not_null_columns =
		words_split(builder_attribute(builder, element, "notNullColumn"), "{}, ");
	mapping->nested = reference ? resultmap_follow(builder->library, builder->file->namespace,
												   reference, mapping->place)
								: build_inline_map(builder, element, owner, type, (Inheritance){0});
}

/* What the column is read as; for an argument from a result map, Object if that is not written. */
static JavaType
mapping_type(const Builder *builder, const XmlNode *element, const ResultMap *owner,
			 const Mapping *mapping)
{
	if (mapping->is_argument)
		return mapping->kind == MAPPING_JOIN ? java_type(builder, element, "javaType", JAVA_NATIVE)
											 : mapping->java_type;

	/* MyBatis 3.6 converts to the type of the setter, and that of a Map takes anything. */
	if (builder->config->mybatis_version >= MYBATIS_3_6 && owner->type == JAVA_MAP &&
		xml_attribute(element, "typeHandler") == NULL)
		return JAVA_BEAN;
	return mapping->java_type;
}

static Mapping *
build_mapping(const Builder *builder, const XmlNode *element, const ResultMap *owner)
{
	Mapping *mapping = palloc0(sizeof(Mapping));
	const char *select = builder_attribute(builder, element, "select");
	JavaType declared = java_type(builder, element, "javaType", JAVA_BEAN);

	compile_unit_check_limits(builder->library);
	read_column(builder, element, mapping);
	mapping->is_id = xml_is(element, "id") || xml_is(element, "idArg");
	mapping->is_argument = xml_is(element, "arg") || xml_is(element, "idArg");
	mapping->property =
		builder_attribute(builder, element, mapping->is_argument ? "name" : "property");
	mapping->many =
		xml_is(element, "collection") || declared == JAVA_COLLECTION || declared == JAVA_ARRAY;

	if (select != NULL)
		mapping->kind = MAPPING_SELECT;
	else if (words_contain("association collection", element->name) ||
			 xml_attribute(element, "resultMap") != NULL)
	{
		mapping->result_set = builder_attribute(builder, element, "resultSet");
		mapping->kind = mapping->result_set ? MAPPING_RESULT_SET : MAPPING_JOIN;
	}
	mapping->java_type = mapping_type(builder, element, owner, mapping);
	if (!mapping->is_argument)
		typed_mapping_resolve(mapping, owner);

	if (select != NULL)
		read_select(builder, element, select, mapping);
	else if (mapping->kind != MAPPING_COLUMN)
		read_nested_map(builder, element, owner, mapping);

	if (mapping->column == NULL && mapping->nested == NULL && mapping->fault == NULL)
		mapping->fault =
			fault_make(mapping->place, ERRCODE_INVALID_OBJECT_DEFINITION, "invalid-mapper", NULL,
					   "<%s> needs the attribute \"column\"", element->name);
	return mapping;
}

static List *
build_mappings(const Builder *builder, const XmlNode *parent, const ResultMap *owner)
{
	List *mappings = NIL;
	ListCell *cell;

	check_stack_depth();
	foreach(cell, parent->children)
	{
		const XmlNode *child = lfirst(cell);

		if (xml_is(child, "constructor"))
			mappings = list_concat(mappings, build_mappings(builder, child, owner));
		else if (child->name != NULL && !xml_is(child, "discriminator"))
			mappings = lappend(mappings, build_mapping(builder, child, owner));
	}
	return mappings;
}

/* A case that is written inline starts from the mappings that "owner" has so far. */
static const Discriminator *
build_discriminator(const Builder *builder, const XmlNode *element, const ResultMap *owner,
					List *elements)
{
	Discriminator *discriminator = palloc0(sizeof(Discriminator));
	MapType own_type = {owner->type, owner->java_class};
	ListCell *cell;

	read_column(builder, element, &discriminator->column);
	typed_mapping_resolve(&discriminator->column, owner);
	foreach(cell, element->children)
	{
		const XmlNode *child = lfirst(cell);
		DiscriminatorCase *choice;
		const char *reference;

		if (child->name == NULL)
			continue;
		compile_unit_check_limits(builder->library);
		reference = builder_attribute(builder, child, "resultMap");
		choice = palloc(sizeof(DiscriminatorCase));
		choice->value =
			typed_case_value(&discriminator->column, builder_attribute(builder, child, "value"));
		choice->map = reference ? resultmap_follow(builder->library, builder->file->namespace,
												   reference, builder_place(builder, child))
								: build_inline_map(builder, child, owner,
												   map_type(builder, child, "resultType", own_type),
												   (Inheritance){owner->mappings, elements});
		discriminator->cases = lappend(discriminator->cases, choice);
	}
	return discriminator;
}

static void
read_content(const Builder *builder, const XmlNode *element, ResultMap *map, Inheritance inherited)
{
	ListCell *cell;

	map->auto_mapping_given = xml_attribute(element, "autoMapping") != NULL;
	map->auto_mapping = builder_flag(element, "autoMapping", false);
	map->mappings = list_concat_copy(inherited.mappings, build_mappings(builder, element, map));
	foreach(cell, element->children)
		if (xml_is(lfirst(cell), "discriminator"))
			map->discriminator = build_discriminator(
				builder, lfirst(cell), map,
				lappend(list_copy(inherited.elements), unconstify(XmlNode *, element)));
}

static const ResultMap *
finish_map(ResultMap *map)
{
	if (map->fault == NULL)
		map->fault = typed_map_choose_constructor(map);
	if (map->fault == NULL)
		map->fault = arguments_name(map);
	if (map->fault != NULL)
	{
		map->mappings = NIL;
		map->discriminator = NULL;
	}
	return map;
}

static const ResultMap *
build_inline_map(const Builder *builder, const XmlNode *element, const ResultMap *owner,
				 MapType type, Inheritance inherited)
{
	ResultMap *map = create_map(builder->config, owner->id, builder_place(builder, element), type);
	ListCell *cell;

	/* The owner may be abstract, and so not declared.  Its mappings get the subclass's types. */
	if (map->java_class != owner->java_class && map->java_class != NULL)
	{
		inherited.mappings = NIL;
		foreach(cell, inherited.elements)
			inherited.mappings =
				list_concat(inherited.mappings, build_mappings(builder, lfirst(cell), map));
	}
	map->origin = element;
	read_content(builder, element, map, inherited);
	return finish_map(map);
}

/* A property of the child's replaces the parent's, and any constructor replaces the parent's. */
static void
inherit(ResultMap *map, List *parents_mappings, int generation)
{
	Table *properties = table_new(CurrentMemoryContext);
	bool has_constructor = false;
	ListCell *cell;

	foreach(cell, map->mappings)
	{
		Mapping *own = lfirst(cell);

		has_constructor |= own->is_argument;
		if (own->property != NULL)
			table_put_name(properties, own->property, own);
	}
	foreach(cell, parents_mappings)
	{
		Mapping *mapping = lfirst(cell);

		mapping->generation = generation;
		if ((!mapping->is_argument || !has_constructor) &&
			(mapping->property == NULL || table_get_name(properties, mapping->property) == NULL))
			map->mappings = lappend(map->mappings, mapping);
	}
	table_discard(properties);
}

static void
read_ancestors(Library *library, const Declaration *declaration, ResultMap *map)
{
	for (int depth = 0; map->fault == NULL; depth++)
	{
		Builder builder = builder_for(library, declaration);
		const char *extends = builder_attribute(&builder, declaration->element, "extends");

		if (extends == NULL)
			return;
		compile_unit_check_limits(library);
		declaration = lookup_reference(library, DECLARATION_RESULT_MAP, builder.file->namespace,
									   extends, declaration->place, &map->fault);
		if (declaration == NULL)
			return;
		if (declaration->compiled == map || depth == MAX_EXTENDS_DEPTH)
			map->fault =
				fault_make(map->place, ERRCODE_STATEMENT_TOO_COMPLEX, "invalid-mapper", NULL,
						   "resultMap \"%s\" extends itself, or more maps than the limit of %d",
						   map->id, MAX_EXTENDS_DEPTH);
		else
		{
			builder = builder_for(library, declaration);
			inherit(map, build_mappings(&builder, declaration->element, map), depth + 1);
		}
	}
}

const ResultMap *
resultmap_follow(Library *library, const char *namespace, const char *reference, Place place)
{
	const Fault *fault = NULL;
	Declaration *declaration =
		lookup_reference(library, DECLARATION_RESULT_MAP, namespace, reference, place, &fault);
	Builder builder;
	ResultMap *map;

	if (declaration == NULL)
	{
		map = create_map(library_config(library), reference, place, (MapType){JAVA_BEAN});
		map->fault = fault;
		return map;
	}
	if (declaration->compiled != NULL)
		return declaration->compiled;

	builder = builder_for(library, declaration);
	map = create_map(builder.config, declaration->id, declaration->place,
					 map_type(&builder, declaration->element, "type", (MapType){JAVA_BEAN}));
	compile_unit_remember(library, declaration, map);
	read_content(&builder, declaration->element, map, (Inheritance){0});
	read_ancestors(library, declaration, map);
	return finish_map(map);
}
