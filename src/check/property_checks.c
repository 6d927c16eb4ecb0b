/*
 * property_checks.c
 *	  Finds the paths and key properties that a declared class lacks, and its missing type handlers.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/variant.h"
#include "check/class_checks.h"
#include "check/property_checks.h"
#include "check/script_checks.h"
#include "mapper/statement_reads.h"
#include "reflection/object_members.h"
#include "reflection/parameter_object.h"
#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "util/words.h"

typedef struct PropertyCheck
{
	Findings *findings;
	const ScriptInfo *script;
	const JavaClass *root;
	bool probes_keys; /* a test asks whether the ParamMap has a key */
	List *reported;	  /* Variables, each where it is first read */
	Place place;
} PropertyCheck;

/* A <selectKey> can add keys to a ParamMap. */
static bool
is_selected_key(const Statement *statement, const char *name)
{
	ListCell *cell;

	foreach(cell, statement->select_key ? statement->select_key->key_properties : NIL)
		if (strcmp(((PropertyPath *) lfirst(cell))->steps[0].name, name) == 0)
			return true;
	return false;
}

static bool
may_be_absent(const PropertyCheck *check, const char *name)
{
	if (strcmp(name, ROOT_NAME) == 0)
		return true;
	if (check->root->kind == CLASS_BEAN)
		return words_contain(LIST_NAMES, name);
	return check->probes_keys || is_selected_key(check->script->statement, name);
}

static void
report(PropertyCheck *check, const JavaClass *owner, const Variable *variable)
{
	if (list_member_ptr(check->reported, variable))
		return;
	check->reported = lappend(check->reported, unconstify(Variable *, variable));
	findings_add_fault(check->findings, reflector_no_property(owner, variable->name, check->place));
}

/* NULL if it is not known.  Reports the step that its class lacks. */
static const JavaClass *
class_of(PropertyCheck *check, const Variable *variable)
{
	const JavaClass *owner;
	const Property *property;
	bool at_root;

	check_stack_depth();
	if (variable->parent == NULL)
		return variable == check->script->variables.root ? check->root : NULL;
	owner = class_of(check, variable->parent);
	at_root = variable->parent->parent == NULL;
	if (owner == NULL)
		return NULL;
	if (variable->name == NULL)
		return class_is_collection(owner) ? owner->element : NULL;
	if (owner->kind == CLASS_MAP)
		return NULL;

	if (!class_has_properties(owner))
	{
		/* A parameter without properties answers to every name. */
		if (at_root)
			return strcmp(variable->name, ROOT_NAME) == 0 ? NULL : owner;
		if (owner->kind == CLASS_ENUM && !object_members_enum_has(owner, variable->name))
			report(check, owner, variable);
		return NULL;
	}
	property = parameter_object_property(owner, variable->name, (int) strlen(variable->name));
	if (property == NULL && !(at_root && may_be_absent(check, variable->name)))
		report(check, owner, variable);
	if (property != NULL && list_member_ptr(property->changed_by, property) &&
		!list_member_ptr(check->reported, variable))
	{
		check->reported = lappend(check->reported, unconstify(Variable *, variable));
		check_side_effect(check->findings, owner, property, property, check->place);
	}
	return property ? property_class(owner, property) : NULL;
}

/* A handler that the placeholder has kept is checked with its SQL. */
static void
check_placeholder(PropertyCheck *check, const PlaceholderUse *use)
{
	const Placeholder *placeholder = use->placeholder;
	const JavaClass *java_class;
	const TypeHandler *handler;

	check->place = placeholder->place;
	java_class = use->variable ? class_of(check, use->variable) : NULL;
	if (java_class == NULL || placeholder->handler != NULL)
		return;
	handler =
		handling_of(java_class, placeholder->hints.handler, placeholder->hints.jdbc_type).handler;
	check_type_handler(check->findings, handler, check->place);
	if (OidIsValid(use->variable->type))
		findings_add_fault(check->findings,
						   missing_handler_fault(handler, use->variable->type, check->place));
}

static inline const JavaClass *
element_or_self(const JavaClass *java_class)
{
	return class_is_collection(java_class) ? java_class->element : java_class;
}

/* Generated keys go to the only argument, or to the one that is named, or to each element. */
static void
check_key_property(const PropertyCheck *check, const PropertyPath *path, bool is_generated)
{
	const JavaClass *owner = check->root;
	const PathStep *head = &path->steps[0];
	const char *rest = path->text[head->length] == '.' ? path->text + head->length + 1 : NULL;
	const char *property = path->text;

	if (owner->kind == CLASS_ARGUMENTS)
	{
		const Property *named = parameter_object_property(owner, head->name, head->length);

		if (named != NULL && rest != NULL)
			property = rest;
		else if (!is_generated || named != NULL)
			return;
		else if (list_length(owner->properties) == 1)
			named = linitial(owner->properties);
		owner = named ? property_class(owner, named) : owner;
	}
	else if (rest != NULL && (class_is_collection(owner) || words_contain(LIST_NAMES, head->name)))
		return;
	if (is_generated)
		owner = element_or_self(owner);
	findings_add_fault(check->findings,
					   reflector_setter(owner, property, check->script->statement->place).fault);
}

void
check_properties(Findings *findings, const ScriptInfo *script)
{
	const Statement *statement = script->statement;
	PropertyCheck check = {findings, script, statement->parameter_class};
	bool is_select_key = statement->kind == STATEMENT_SELECT;
	ListCell *cell;
	ListCell *variable;

	if (check.root == NULL)
		return;
	foreach(cell, script->formulas)
	{
		const Expression *expression = ((FormulaUse *) lfirst(cell))->formula->expression;

		check.probes_keys |= expression != NULL && strstr(expression->text, "containsKey") != NULL;
	}
	foreach(cell, script->formulas)
	{
		const FormulaUse *use = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		check.place = use->place;
		foreach(variable, use->refs->variables)
			class_of(&check, lfirst(variable));
	}
	foreach(cell, script->placeholders)
		check_placeholder(&check, lfirst(cell));
	foreach(cell, is_select_key || statement->use_generated_keys ? statement->key_properties : NIL)
		check_key_property(&check, lfirst(cell), !is_select_key);
}
