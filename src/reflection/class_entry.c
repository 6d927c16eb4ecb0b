/*
 * class_entry.c
 *	  Reads what a description says of one bean, enum, type handler or list of arguments.
 */
#include "postgres.h"

#include "reflection/class_entry.h"
#include "util/words.h"

#define MAX_ARGUMENTS 255	/* as in Java */
#define MAX_CONSTANTS 10000 /* Java's compiler stops below half of that */

#define BEAN_KEYS                                                                                  \
	"properties computed readOnly defaults sideEffects defaultConstructor constructors"
#define STORAGE_KEYS "handler enum boolean whenNull whenUnknown"

/* Type handlers */

static void
add_form(Storage *storage, Value *given, const JsonCursor *stored)
{
	StoredForm *form = palloc(sizeof(StoredForm));

	json_require_scalar(stored);
	*form = (StoredForm){given, stored->value};
	storage->forms = lappend(storage->forms, form);
}

/* NULL if it is absent. */
static Value *
read_given_form(const JsonCursor *at, const Storage *storage)
{
	bool is_form = at->value == NULL || at->value->kind == VALUE_NULL;
	ListCell *cell;

	foreach(cell, is_form ? NIL : storage->forms)
		is_form |= value_equals(((StoredForm *) lfirst(cell))->given, at->value);
	json_require(at, is_form,
				 "It must be a constant of \"enum\", or with \"boolean\" true or false.");
	return at->value;
}

static Storage *
read_storage(const JsonCursor *at, const char *type)
{
	Storage *storage = palloc0(sizeof(Storage));
	JsonCursor handler = json_member(at, "handler");
	JsonCursor constants = json_member(at, "enum");
	JsonCursor booleans = json_member(at, "boolean");
	JsonCursor when_null = json_member(at, "whenNull");
	JsonCursor when_unknown = json_member(at, "whenUnknown");
	bool is_boolean = words_contain("boolean java.lang.Boolean", type);

	storage->java_type = type;
	storage->handler = json_name(&handler);
	json_require(&constants, constants.value == NULL || javatype_of_jdk(type) == JAVA_BEAN,
				 "This type is no enum.");
	json_require(&booleans, booleans.value == NULL || is_boolean,
				 "Only boolean and java.lang.Boolean can have it.");
	for (int i = 0; i < json_count_at_most(&constants, VALUE_MAP, MAX_CONSTANTS); i++)
	{
		JsonCursor constant = json_child(&constants, i);

		add_form(storage, value_cstring(constant.key), &constant);
	}
	json_require_keys(&booleans, "true false");
	for (int truth = 0; booleans.value != NULL && truth <= 1; truth++)
	{
		JsonCursor stored = json_member(&booleans, truth ? "true" : "false");

		add_form(storage, value_bool(truth), &stored);
	}

	storage->when_null = read_given_form(&when_null, storage);
	storage->when_unknown = read_given_form(&when_unknown, storage);
	return storage;
}

List *
class_entry_read_handler(const JsonCursor *at)
{
	List *storages = NIL;

	for (int i = 0; i < json_count(at, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(at, i);
		Storage *storage;

		json_require_keys(&member, STORAGE_KEYS);
		storage = read_storage(&member, member.key);
		storage->handler = at->key;
		storages = lappend(storages, storage);
	}
	return storages;
}

static void
read_storages(const JsonCursor *at, JavaClass *java_class)
{
	Storage *own = read_storage(at, java_class->name);
	JsonCursor by_type = json_member(at, "byJdbcType");

	if (own->handler != NULL || own->forms != NIL)
		java_class->storage = own;
	for (int i = 0; i < json_count(&by_type, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(&by_type, i);
		Storage *storage;
		Oid unused;

		json_require(&member, javatype_jdbc(member.key, &unused), "That is not a JDBC type.");
		json_require_keys(&member, STORAGE_KEYS);
		storage = read_storage(&member, java_class->name);
		storage->jdbc_type = member.key;
		java_class->jdbc_storages = lappend(java_class->jdbc_storages, storage);
	}
}

/* Enums */

static void
read_constants(const JsonCursor *at, JavaClass *java_class)
{
	JsonCursor constants = json_member(at, "constants");
	JsonCursor stored = json_member(at, "enum");
	Table *names = table_new(CurrentMemoryContext);

	java_class->has_ordinals = constants.value != NULL;
	for (int i = 0; i < json_count_at_most(&constants, VALUE_LIST, MAX_CONSTANTS); i++)
	{
		JsonCursor constant = json_child(&constants, i);
		const char *name = json_name(&constant);

		json_require(&constant, table_get_name(names, name) == NULL, "It is listed twice.");
		table_put_name(names, name, constant.value);
		java_class->constants = lappend(java_class->constants, constant.value);
	}
	for (int i = 0; i < json_count(&stored, VALUE_MAP); i++)
	{
		JsonCursor constant = json_child(&stored, i);

		if (java_class->has_ordinals)
			json_require(&constant, table_get_name(names, constant.key) != NULL,
						 "It is not among the \"constants\".");
		else
			java_class->constants = lappend(java_class->constants, value_cstring(constant.key));
	}
	table_discard(names);
}

/* What MyBatis' own two handlers for enums do. */
static const Storage *
own_storage(const JavaClass *java_class, bool by_ordinal)
{
	Storage *storage = palloc0(sizeof(Storage));
	ListCell *cell;

	storage->java_type = java_class->name;
	foreach(cell, java_class->constants)
		add_form(storage, lfirst(cell),
				 &(JsonCursor){.value = by_ordinal ? value_integer(foreach_current_index(cell))
												   : lfirst(cell)});
	return storage;
}

static void
read_getters(const JsonCursor *at, JavaClass *java_class)
{
	JsonCursor getters = json_member(at, "getters");

	for (int i = 0; i < json_count(&getters, VALUE_MAP); i++)
	{
		JsonCursor getter = json_child(&getters, i);

		for (int j = 0; j < json_count(&getter, VALUE_MAP); j++)
		{
			JsonCursor result = json_child(&getter, j);

			if (result.value->kind != VALUE_NULL)
				json_require_scalar(&result);
		}
	}
	java_class->getters = getters.value;
}

/* Beans */

static Property *
add_property(JavaClass *java_class, const char *name, const char *type)
{
	Property *property = palloc0(sizeof(Property));

	property->name = name;
	property->type = type;
	java_class->properties = lappend(java_class->properties, property);
	table_put_name(java_class->properties_by_name, name, property);
	return property;
}

static void
read_properties(const JsonCursor *at, JavaClass *java_class)
{
	java_class->properties_by_name = table_new(CurrentMemoryContext);
	for (int i = 0; i < json_count(at, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(at, i);

		add_property(java_class, member.key, json_type(&member));
	}
}

static Property *
named_property(const JsonCursor *at, const JavaClass *java_class, const char *name)
{
	Property *property = table_get_name(java_class->properties_by_name, name);

	json_require(at, property != NULL,
				 java_class->kind == CLASS_BEAN ? "It is not among the \"properties\"."
												: "It is not among the \"parameters\".");
	return property;
}

static void
read_property_traits(const JsonCursor *at, JavaClass *java_class)
{
	JsonCursor computed = json_member(at, "computed");
	JsonCursor read_only = json_member(at, "readOnly");
	JsonCursor defaults = json_member(at, "defaults");

	for (int i = 0; i < json_count(&computed, VALUE_LIST); i++)
	{
		JsonCursor item = json_child(&computed, i);
		const char *name = json_name(&item);
		Property *property = table_get_name(java_class->properties_by_name, name);

		property = property ? property : add_property(java_class, name, "java.lang.Object");
		property->is_computed = property->needs_java = true;
	}
	for (int i = 0; i < json_count(&read_only, VALUE_LIST); i++)
	{
		JsonCursor item = json_child(&read_only, i);

		named_property(&item, java_class, json_name(&item))->is_read_only = true;
	}
	for (int i = 0; i < json_count(&defaults, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(&defaults, i);
		Property *property = named_property(&member, java_class, member.key);

		if (member.value->kind == VALUE_NULL)
			property->needs_java = true;
		else
			property->initial = value_to_jsonb(member.value);
	}
}

static void
read_side_effects(const JsonCursor *at, const JavaClass *java_class)
{
	for (int i = 0; i < json_count(at, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(at, i);
		Property *set = named_property(&member, java_class, member.key);

		for (int j = 0; j < json_count(&member, VALUE_LIST); j++)
		{
			JsonCursor item = json_child(&member, j);
			Property *changed = named_property(&item, java_class, json_name(&item));

			set->side_effects = lappend(set->side_effects, changed);
			changed->changed_by = lappend(changed->changed_by, set);
		}
	}
}

static ConstructorArgument *
read_argument(const JsonCursor *at)
{
	ConstructorArgument *argument = palloc(sizeof(ConstructorArgument));
	JsonCursor member;

	json_require_keys(at, "name type property");
	member = json_member(at, "name");
	argument->name = json_name(&member);
	member = json_member(at, "property");
	argument->property = member.value ? json_name(&member) : argument->name;
	member = json_member(at, "type");
	argument->type = member.value ? json_type(&member) : "java.lang.Object";
	return argument;
}

static Constructor *
read_constructor(const JsonCursor *at)
{
	Constructor *constructor = palloc0(sizeof(Constructor));
	JsonCursor member;

	json_require_keys(at, "automap arguments");
	member = json_member(at, "automap");
	constructor->is_automatic = json_flag(&member, false);
	member = json_member(at, "arguments");
	for (int i = 0; i < json_count_at_most(&member, VALUE_LIST, MAX_ARGUMENTS); i++)
	{
		JsonCursor item = json_child(&member, i);

		constructor->arguments = lappend(constructor->arguments, read_argument(&item));
	}
	return constructor;
}

static void
read_bean(const JsonCursor *at, JavaClass *java_class)
{
	JsonCursor member = json_member(at, "properties");

	java_class->kind = CLASS_BEAN;
	read_properties(&member, java_class);
	read_property_traits(at, java_class);
	member = json_member(at, "sideEffects");
	read_side_effects(&member, java_class);
	member = json_member(at, "defaultConstructor");
	java_class->lacks_default_constructor = !json_flag(&member, true);
	member = json_member(at, "constructors");
	for (int i = 0; i < json_count(&member, VALUE_LIST); i++)
	{
		JsonCursor item = json_child(&member, i);

		java_class->constructors = lappend(java_class->constructors, read_constructor(&item));
	}
}

static bool
has_any_key(const JsonCursor *at, const char *keys)
{
	ListCell *cell;

	foreach(cell, words_split(keys, " "))
		if (json_member(at, lfirst(cell)).value != NULL)
			return true;
	return false;
}

void
class_entry_read(const JsonCursor *at, JavaClass *java_class)
{
	bool is_enum;
	bool is_bean;

	json_require_keys(at, BEAN_KEYS " " STORAGE_KEYS " byJdbcType constants getters");
	is_enum = has_any_key(at, "enum constants getters");
	is_bean = has_any_key(at, BEAN_KEYS);
	json_require(at, !is_enum || !is_bean, "A class cannot be both an enum and a bean.");
	json_require(at, !(is_enum || is_bean) || javatype_of_jdk(at->key) == JAVA_BEAN,
				 "A type of the JDK can only be given a handler.");

	java_class->is_described = true;
	read_storages(at, java_class);
	if (is_enum)
	{
		java_class->kind = CLASS_ENUM;
		read_constants(at, java_class);
		read_getters(at, java_class);
		java_class->by_name = own_storage(java_class, false);
		java_class->by_ordinal = java_class->has_ordinals ? own_storage(java_class, true) : NULL;
	}
	else if (is_bean || (at->value->map.count == 0 && javatype_of_jdk(at->key) == JAVA_BEAN))
		read_bean(at, java_class);
}

/* Methods */

JavaClass *
class_entry_read_arguments(const JsonCursor *parameters, const JsonCursor *order, const char *id)
{
	JavaClass *arguments = palloc0(sizeof(JavaClass));

	arguments->name = id;
	arguments->kind = CLASS_ARGUMENTS;
	read_properties(parameters, arguments);
	for (int i = 0; i < json_count_at_most(order, VALUE_LIST, MAX_ARGUMENTS); i++)
	{
		JsonCursor item = json_child(order, i);

		arguments->positions =
			lappend(arguments->positions, named_property(&item, arguments, json_name(&item)));
	}
	if (order->value == NULL && list_length(arguments->properties) == 1)
		arguments->positions = arguments->properties;
	return arguments;
}
