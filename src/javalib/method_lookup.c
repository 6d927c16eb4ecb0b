/*
 * method_lookup.c
 *	  Searches the tables of Java methods and classes by name and number of arguments.
 */
#include "postgres.h"

#include "javalib/method_lookup.h"

/* A one-character literal has the methods of a string, since 'x' is so easily meant as one. */
static const Builtin *const methods_of_kind[VALUE_ENTRY + 1] = {
	[VALUE_CHAR] = string_methods,	 [VALUE_INT] = number_methods,
	[VALUE_LONG] = number_methods,	 [VALUE_BIGINT] = number_methods,
	[VALUE_DOUBLE] = number_methods, [VALUE_DECIMAL] = number_methods,
	[VALUE_STRING] = string_methods, [VALUE_LIST] = list_methods,
	[VALUE_MAP] = map_methods,		 [VALUE_ENTRY] = entry_methods,
};

static const BuiltinClass *const class_tables[] = {lang_classes, math_classes, util_classes,
												   third_party_classes};

static const Builtin *
find_in_table(const Builtin *table, const char *name, int nargs)
{
	for (; table && table->name; table++)
		if (nargs >= table->min_args && nargs <= table->max_args && strcmp(table->name, name) == 0)
			return table;
	return NULL;
}

/* A date arrives as a string, or as milliseconds. */
static const Builtin *
date_methods_of(ValueKind kind)
{
	return kind == VALUE_STRING || kind == VALUE_INT || kind == VALUE_LONG ? date_methods : NULL;
}

const MethodSet *
lookup_methods(const char *name, int nargs)
{
	MethodSet *set = palloc0(sizeof(MethodSet));
	const Builtin *inherited = find_in_table(object_methods, name, nargs);

	for (int kind = VALUE_BOOL; kind <= VALUE_ENTRY; kind++)
	{
		const Builtin *own = find_in_table(methods_of_kind[kind], name, nargs);

		if (own == NULL)
			own = find_in_table(date_methods_of(kind), name, nargs);
		set->by_kind[kind] = own ? own : inherited;
	}
	set->is_of_dates = find_in_table(date_methods, name, nargs) != NULL;
	return set;
}

static bool
is_getter_of(const char *method, const char *property)
{
	return pg_strcasecmp(method, property) == 0 ||
		   (strncmp(method, "get", 3) == 0 && pg_strcasecmp(method + 3, property) == 0) ||
		   (strncmp(method, "is", 2) == 0 && pg_strcasecmp(method + 2, property) == 0);
}

const Builtin *
lookup_getter(ValueKind kind, const char *property)
{
	const Builtin *tables[] = {methods_of_kind[kind], object_methods, date_methods_of(kind)};

	for (size_t i = 0; i < lengthof(tables); i++)
		for (const Builtin *method = tables[i]; method && method->name; method++)
			if (method->min_args == 0 && is_getter_of(method->name, property))
				return method;
	return NULL;
}

const Builtin *
lookup_static(const char *class_name, const char *member, int nargs)
{
	const Builtin *found = NULL;

	for (size_t i = 0; i < lengthof(class_tables); i++)
		for (const BuiltinClass *row = class_tables[i]; !found && row->name; row++)
			if (builtin_class_is(class_name, row->name))
				found = find_in_table(row->members, member, nargs);
	return found;
}
