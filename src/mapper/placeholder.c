/*
 * placeholder.c
 *	  Compiles a #{}, or a <parameter> of a parameterMap, into a Placeholder.
 */
#include "postgres.h"

#include "mapper/library.h"
#include "mapper/placeholder.h"
#include "reflection/type_handlers.h"
#include "util/words.h"

#define OPTIONS "javaType jdbcType jdbcTypeName mode numericScale resultMap typeHandler"

static void
refuse(Placeholder *placeholder, const char *content, const char *problem)
{
	if (placeholder->fault == NULL)
		placeholder->fault =
			fault_make(placeholder->place, ERRCODE_SYNTAX_ERROR, "invalid-placeholder", problem,
					   "placeholder #{%s} is not valid", words_excerpt(content));
}

static void
read_java_type(Placeholder *placeholder, const char *class_name)
{
	placeholder->declared.type = javatype_class_sql_type(class_name);
	placeholder->declared.is_util_date =
		pg_strcasecmp(class_name, "date") == 0 || strcmp(class_name, "java.util.Date") == 0;
}

/* One of MyBatis' own handlers is for one Java type, so it says as much as javaType. */
static void
read_handler(Placeholder *placeholder, const Statement *statement, const char *name)
{
	DeclaredType *declared = &placeholder->declared;
	JavaType type = JAVA_BEAN;

	placeholder->hints.handler = config_class(statement->config, name);
	placeholder->handler = library_type_handler(statement->library, name, &type);
	declared->is_json = placeholder->handler != NULL && placeholder->handler->is_json;
	if (placeholder->handler == NULL && !OidIsValid(declared->type))
		declared->type = strstr(name, "Blob") || (type == JAVA_NATIVE && strstr(name, "Byte"))
							 ? BYTEAOID
							 : javatype_sql_type(type);
}

/* An OUT value is read with the handler of its property's class, and with no other. */
static bool
awaits_class(const Placeholder *placeholder, const Statement *statement)
{
	TypeRegistry *types = statement->config->types;

	return types != NULL && placeholder->handler != NULL && !placeholder->handler->registered &&
		   placeholder->mode == PARAMETER_IN &&
		   handling_awaits_class(types, placeholder->hints.handler);
}

/* MyBatis chooses a handler by the Java type.  Only among those for a Date does jdbcType choose. */
static const Placeholder *
finish_placeholder(Placeholder *placeholder, const Statement *statement)
{
	DeclaredType *declared = &placeholder->declared;

	if (awaits_class(placeholder, statement))
	{
		placeholder->awaits_class = true;
		placeholder->handler = NULL;
	}
	if (!OidIsValid(declared->type) ||
		(declared->is_util_date && placeholder->jdbc_type == DATEOID))
		declared->type = placeholder->jdbc_type;
	return placeholder;
}

/* Returns what is wrong, or NULL. */
static const char *
read_option(Placeholder *placeholder, const Statement *statement, const char *namespace,
			const char *name, const char *value)
{
	if (!words_contain(OPTIONS, name))
		return psprintf("The options are: %s.", OPTIONS);
	if (strcmp(name, "jdbcType") == 0 && !javatype_jdbc(value, &placeholder->jdbc_type))
		return psprintf("\"%s\" is not a JDBC type.", value);
	if (strcmp(name, "jdbcType") == 0)
		placeholder->hints.jdbc_type = value;
	if (strcmp(name, "javaType") == 0)
	{
		read_java_type(placeholder, config_class(statement->config, value));
		placeholder->hints.java_class = config_java_class(statement->config, value);
	}
	if (strcmp(name, "typeHandler") == 0)
		read_handler(placeholder, statement, value);
	if (strcmp(name, "resultMap") == 0)
		placeholder->result_map =
			library_result_map(statement->library, namespace, value, placeholder->place);
	if (strcmp(name, "mode") == 0)
	{
		if (!words_contain("IN OUT INOUT", value))
			return "The modes are: IN OUT INOUT.";
		if (strcmp(value, "IN") != 0)
			placeholder->mode = strcmp(value, "OUT") == 0 ? PARAMETER_OUT : PARAMETER_INOUT;
	}
	return NULL;
}

static Placeholder *
create_placeholder(const char *path, const char *content, Place place)
{
	Placeholder *placeholder = palloc0(sizeof(Placeholder));
	const char *problem;

	placeholder->place = place;
	placeholder->path = path_parse(path, &problem);
	if (placeholder->path == NULL)
		refuse(placeholder, content, problem);
	return placeholder;
}

const Placeholder *
placeholder_parse(const Statement *statement, const char *content, Place place)
{
	int path_length = (int) strcspn(content, ",:");
	Placeholder *placeholder = create_placeholder(words_trim(content, path_length), content, place);
	const char *options = content + path_length;
	ListCell *cell;

	if (*options == ':')
		options = psprintf("jdbcType=%s", options + 1);
	foreach(cell, words_split(options, ","))
	{
		const char *option = lfirst(cell);
		const char *equals = strchr(option, '=');
		const char *problem = "An option is written as name=value.";

		if (equals != NULL)
			problem = read_option(placeholder, statement, statement->namespace,
								  words_trim(option, (int) (equals - option)),
								  words_trim(equals + 1, (int) strlen(equals + 1)));
		if (problem != NULL)
			refuse(placeholder, content, problem);
	}
	return finish_placeholder(placeholder, statement);
}

const Placeholder *
placeholder_from_element(const Statement *statement, const char *namespace, const XmlNode *element,
						 Place place)
{
	const char *property = config_attribute(statement->config, element, "property");
	Placeholder *placeholder = create_placeholder(property, property, place);
	ListCell *cell;

	foreach(cell, words_split(OPTIONS, " "))
	{
		const char *value = config_attribute(statement->config, element, lfirst(cell));
		const char *problem =
			value ? read_option(placeholder, statement, namespace, lfirst(cell), value) : NULL;

		if (problem != NULL)
			refuse(placeholder, property, problem);
	}
	return finish_placeholder(placeholder, statement);
}
