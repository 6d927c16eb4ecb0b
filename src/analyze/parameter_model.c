/*
 * parameter_model.c
 *	  Joins the variables of several scripts into one tree, and gives its parts their classes.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/parameter_model.h"
#include "analyze/variable_usage.h"
#include "mapper/statement_reads.h"
#include "reflection/parameter_object.h"
#include "reflection/type_registry.h"
#include "util/words.h"

/* What a list, a string or a number has without being an object. */
#define PSEUDO_PROPERTIES "size length empty isEmpty"

ParameterPart *
part_property(const ParameterPart *part, const char *name)
{
	return words_find_named(part->properties, offsetof(ParameterPart, name), name, false);
}

bool
part_is_object(const ParameterPart *part)
{
	ListCell *cell;

	foreach(cell, part->properties)
	{
		const ParameterPart *property = lfirst(cell);

		if (property->is_used_whole || !words_contain(PSEUDO_PROPERTIES, property->name))
			return true;
	}
	return false;
}

static Oid
exact_type(const Variable *variable, const ParameterPart *part)
{
	Oid type = variable->type;

	if (variable->types_differ || variable->keys_are_read || part_is_object(part))
		return InvalidOid;
	if (part->item != NULL)
	{
		Oid item = part->item->item ? InvalidOid : part->item->exact_type;
		Oid array = OidIsValid(item) && item != JSONBOID && item != JSONOID ? get_array_type(item)
																			: InvalidOid;

		return !OidIsValid(type) || type == array ? array : InvalidOid;
	}
	if (!OidIsValid(type) && variable->is_concatenated)
		return TEXTOID;
	return OidIsValid(type) && get_typtype(type) != TYPTYPE_PSEUDO ? type : InvalidOid;
}

static ParameterPart *
part_of(const Variable *variable)
{
	ParameterPart *part = palloc(sizeof(ParameterPart));
	Oid computed = variable->computed_type;
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	*part = (ParameterPart){.name = variable->name ? pstrdup(variable->name) : NULL,
							.item = variable->item ? part_of(variable->item) : NULL,
							.usage = variable->usage,
							.is_tested = variable->is_tested,
							.is_used_whole = variable->is_used_whole,
							.keys_are_read = variable->keys_are_read,
							.common_type = variable->common_type,
							.declared_type = variable->declared_type};
	foreach(cell, variable->properties)
		part->properties = lappend(part->properties, part_of(lfirst(cell)));
	part->exact_type = exact_type(variable, part);
	if (type_is_integer(part->exact_type) && (computed == NUMERICOID || computed == INT8OID))
		part->wider_type = computed;
	return part;
}

static void merge_content(ParameterPart *into, const ParameterPart *from);

/* "into" may be NULL.  Returns it, or else a copy of "from". */
static ParameterPart *
merge(ParameterPart *into, const ParameterPart *from)
{
	if (from == NULL)
		return into;
	if (into == NULL)
	{
		into = palloc(sizeof(ParameterPart));
		*into = (ParameterPart){from->name, .exact_type = from->exact_type,
								.wider_type = from->wider_type};
	}
	else if (into->exact_type != from->exact_type)
		into->exact_type = into->wider_type = InvalidOid;
	merge_content(into, from);
	return into;
}

static void
merge_property(ParameterPart *object, const ParameterPart *from)
{
	ParameterPart *property = part_property(object, from->name);

	if (property != NULL)
		merge(property, from);
	else
		object->properties = lappend(object->properties, merge(NULL, from));
}

static void
merge_content(ParameterPart *into, const ParameterPart *from)
{
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	into->usage |= from->usage;
	into->is_tested |= from->is_tested;
	into->is_used_whole |= from->is_used_whole;
	into->keys_are_read |= from->keys_are_read;
	into->common_type = variable_common_type(into->common_type, from->common_type);
	if (!OidIsValid(into->declared_type))
		into->declared_type = from->declared_type;
	into->item = merge(into->item, from->item);
	foreach(cell, from->properties)
		merge_property(into, lfirst(cell));
}

static bool
is_selected_key(const Statement *statement, const char *name)
{
	const Statement *key = statement->select_key;
	ListCell *cell;

	foreach(cell, key && key->key_before ? key->key_properties : NIL)
		if (strcmp(((PropertyPath *) lfirst(cell))->text, name) == 0)
			return true;
	return false;
}

/* Otherwise it is only named by a #{} that comes before its <bind>. */
static bool
is_read(const Variable *variable)
{
	return variable->is_evaluated || variable->is_used_whole || variable->types_differ ||
		   variable->properties != NIL || variable->item != NULL;
}

void
parameter_model_add_script(ParameterPart *parameter, ScriptInfo *script)
{
	const Variable *root = script->variables.root;
	ParameterPart *read;
	List *given = NIL;
	ListCell *variable;
	ListCell *part;

	variable_usage_note(script);
	read = part_of(root);
	forboth(variable, root->properties, part, read->properties)
		if (is_read(lfirst(variable)) &&
			!is_selected_key(script->statement, ((Variable *) lfirst(variable))->name))
			given = lappend(given, lfirst(part));
	read->properties = given;

	if (!part_is_read_whole(parameter))
		parameter->exact_type = read->exact_type;
	else if (part_is_read_whole(read) && parameter->exact_type != read->exact_type)
		parameter->exact_type = InvalidOid;
	merge_content(parameter, read);
}

static void
assign_class(ParameterPart *part, const JavaClass *java_class)
{
	ListCell *cell;

	check_stack_depth();
	part->java_class = java_class;
	if (part->item != NULL && java_class->element != NULL)
		assign_class(part->item, java_class->element);
	foreach(cell, part->properties)
	{
		ParameterPart *child = lfirst(cell);
		const Property *property =
			class_has_properties(java_class)
				? parameter_object_property(java_class, child->name, (int) strlen(child->name))
				: NULL;

		if (property != NULL)
			assign_class(child, property_class(java_class, property));
		else if (java_class->kind == CLASS_MAP)
			assign_class(child, java_class->element);
	}
}

/* A scalar or a list answers to every name, and parameterType may be the class of a list's items.
 */
static void
assign_parameter_class(ParameterPart *parameter, const JavaClass *java_class)
{
	ListCell *cell;

	assign_class(parameter, java_class);
	foreach(cell, java_class->kind != CLASS_ARGUMENTS ? parameter->properties : NIL)
	{
		ParameterPart *part = lfirst(cell);

		if (part->java_class != NULL)
			continue;
		if (part->item != NULL && !class_is_collection(java_class))
			assign_class(part->item, java_class);
		else if (java_class->kind != CLASS_BEAN)
			assign_class(part, java_class);
	}
}

ParameterPart *
parameter_model_of_call(const Statement *statement, OwnParameter own, void *arg)
{
	ParameterPart *parameter = merge(NULL, own(statement, arg));
	ParameterPart *root = NULL;
	ListCell *cell;

	foreach(cell, statement_root_readers(statement))
		root = merge(root, part_property(own(lfirst(cell), arg), ROOT_NAME));

	/* These come last and change no exact type, so that they disturb no argument of a function. */
	foreach(cell, root ? root->properties : NIL)
	{
		const ParameterPart *read = lfirst(cell);
		ParameterPart *property = part_property(parameter, read->name);

		if (property != NULL)
			merge_content(property, read);
		else
			merge_property(parameter, read);
	}
	if (statement->parameter_class != NULL)
		assign_parameter_class(parameter, statement->parameter_class);
	return parameter;
}

static const ParameterPart *
untyped_parameter(const Statement *statement, void *unused)
{
	ParameterPart *parameter = palloc0(sizeof(ParameterPart));

	parameter_model_add_script(parameter, script_info_of(statement));
	if (statement->select_key != NULL)
		parameter_model_add_script(parameter, script_info_of(statement->select_key));
	return parameter;
}

ParameterPart *
parameter_model_untyped(const Statement *statement)
{
	return parameter_model_of_call(statement, untyped_parameter, NULL);
}
