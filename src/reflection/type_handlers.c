/*
 * type_handlers.c
 *	  Finds the handler for a class, and applies those that are tables of constants.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "reflection/type_handlers.h"
#include "util/words.h"
#include "value/coerce.h"

static bool
is_own_handler(const char *handler, const char *simple_name)
{
	const char *last = words_last_part(handler);

	return strcmp(last, simple_name) == 0 &&
		   (last == handler || strncmp(handler, HANDLER_PACKAGE, strlen(HANDLER_PACKAGE)) == 0);
}

static const Storage *
storage_for(const JavaClass *java_class, const char *jdbc_type)
{
	ListCell *cell;

	foreach(cell, jdbc_type ? java_class->jdbc_storages : NIL)
	{
		const Storage *storage = lfirst(cell);

		if (strcmp(storage->jdbc_type, jdbc_type) == 0)
			return storage->handler || storage->forms ? storage : NULL;
	}
	return java_class->storage;
}

static Handling
own_handling(const JavaClass *java_class)
{
	if (java_class->kind == CLASS_ENUM)
		return (Handling){JAVA_NATIVE, java_class->by_name};
	return (Handling){java_class->kind == CLASS_SCALAR ? java_class->type : JAVA_NATIVE};
}

/* "storage" is what is declared of the handler, or NULL. */
static Handling
named_handling(const JavaClass *java_class, const char *name, const Storage *storage)
{
	const TypeHandler *handler =
		registry_handler(type_registry_functions(java_class->registry), name);
	JavaType type;

	if (handler->registered)
		return (Handling){JAVA_NATIVE, NULL, handler};
	if (storage != NULL && storage->forms != NIL)
		return (Handling){JAVA_NATIVE, storage};
	if (java_class->kind == CLASS_ENUM && is_own_handler(name, "EnumTypeHandler"))
		return own_handling(java_class);
	if (java_class->by_ordinal != NULL && is_own_handler(name, "EnumOrdinalTypeHandler"))
		return (Handling){JAVA_NATIVE, java_class->by_ordinal};
	if (!javatype_of_handler(name, &type))
		return (Handling){JAVA_NATIVE, NULL, handler};
	return type == JAVA_NATIVE ? own_handling(java_class) : (Handling){type};
}

Handling
handling_of(const JavaClass *java_class, const char *handler, const char *jdbc_type)
{
	const Storage *storage = storage_for(java_class, jdbc_type);
	const char *type = java_class->type == JAVA_BOOLEAN ? "java.lang.Boolean" : java_class->name;

	if (handler != NULL)
	{
		const Storage *named = type_registry_storage(java_class->registry, handler, type);

		if (named == NULL && storage && storage->handler && strcmp(storage->handler, handler) == 0)
			named = storage;
		return named_handling(java_class, handler, named);
	}
	if (storage == NULL)
		return own_handling(java_class);
	if (storage->forms != NIL)
		return (Handling){JAVA_NATIVE, storage};
	return named_handling(java_class, storage->handler, NULL);
}

static const struct
{
	Oid type;
	const char *name;
} plain_classes[] = {{BOOLOID, "java.lang.Boolean"},   {TEXTOID, "java.lang.String"},
					 {VARCHAROID, "java.lang.String"}, {BPCHAROID, "java.lang.String"},
					 {INT2OID, "java.lang.Integer"},   {INT4OID, "java.lang.Integer"},
					 {INT8OID, "java.lang.Long"},	   {NUMERICOID, "java.math.BigDecimal"},
					 {UUIDOID, "java.util.UUID"}};

const JavaClass *
handling_plain_class(TypeRegistry *types, Oid type)
{
	for (int i = 0; types != NULL && i < lengthof(plain_classes); i++)
		if (plain_classes[i].type == type)
		{
			const JavaClass *java_class = type_registry_class(types, plain_classes[i].name);

			return java_class->is_described ? java_class : NULL;
		}
	return NULL;
}

List *
handling_plain_classes(TypeRegistry *types)
{
	List *classes = NIL;

	for (int i = 0; i < lengthof(plain_classes); i++)
	{
		const JavaClass *java_class = handling_plain_class(types, plain_classes[i].type);

		if (java_class != NULL)
			classes = list_append_unique_ptr(classes, unconstify(JavaClass *, java_class));
	}
	return classes;
}

bool
handling_exists(const JavaClass *java_class, const char *jdbc_type)
{
	return java_class->kind <= CLASS_ENUM || storage_for(java_class, jdbc_type) != NULL;
}

bool
handling_awaits_class(TypeRegistry *registry, const char *handler)
{
	return is_own_handler(handler, "EnumOrdinalTypeHandler") ||
		   type_registry_has_handler(registry, handler);
}

static List *
append_reader(List *handlers, const JavaClass *java_class, const Storage *storage)
{
	const TypeHandler *handler =
		storage ? handling_of(java_class, NULL, storage->jdbc_type).handler : NULL;

	if (handler == NULL || handler->from_sql == NULL)
		return handlers;
	return lappend(handlers, unconstify(TypeHandler *, handler));
}

List *
handling_append_readers(List *handlers, const JavaClass *java_class)
{
	ListCell *cell;

	foreach(cell, java_class->jdbc_storages)
		handlers = append_reader(handlers, java_class, lfirst(cell));
	return append_reader(handlers, java_class, java_class->storage);
}

Value *
storage_write(const Storage *storage, const Value *given)
{
	ListCell *cell;

	foreach(cell, storage->forms)
		if (value_equals(((StoredForm *) lfirst(cell))->given, given))
			return ((StoredForm *) lfirst(cell))->stored;
	return NULL;
}

/* The handler calls the getter of JDBC that fits what it stores, and that converts from text. */
static bool
is_stored_as(Value *stored, const char *text, bool is_boolean)
{
	const char *trimmed;
	bool truth;
	double number;

	if (stored->kind == VALUE_STRING)
		return strlen(text) == (Size) stored->string.length &&
			   memcmp(text, stored->string.data, stored->string.length) == 0;
	trimmed = words_trim(text, (int) strlen(text));
	if (stored->kind == VALUE_BOOL)
		return parse_bool(trimmed, &truth) && truth == stored->boolean;
	if (is_boolean)
		trimmed = *text == 't' ? "1" : "0";
	if (strcmp(trimmed, value_to_cstring(stored)) == 0)
		return true;

	/* 10.0 is 10 too.  A double tells long integers apart no better than their text has. */
	return (stored->kind == VALUE_INT || stored->kind == VALUE_DECIMAL) && *trimmed != '\0' &&
		   coerce_try_double(value_cstring(trimmed), &number) && number == coerce_double(stored);
}

const StoredForm *
storage_read(const Storage *storage, const char *text, bool is_boolean)
{
	ListCell *cell;

	foreach(cell, storage->forms)
	{
		CHECK_FOR_INTERRUPTS();
		if (is_stored_as(((StoredForm *) lfirst(cell))->stored, text, is_boolean))
			return lfirst(cell);
	}
	return NULL;
}

void
storage_refuse(const Storage *storage, const char *text)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("\"%s\" is not a stored value of %s", words_excerpt(text), storage->java_type),
			storage->handler ? errdetail("Its type handler is %s.", storage->handler) : 0,
			errhint("If the class has changed, load its types again."));
}
