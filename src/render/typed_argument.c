/*
 * typed_argument.c
 *	  Chooses a handler for each value when it is bound, as MyBatis' UnknownTypeHandler does.
 */
#include "postgres.h"

#include "reflection/object_members.h"
#include "reflection/parameter_object.h"
#include "reflection/type_handlers.h"
#include "render/typed_argument.h"
#include "util/words.h"

static Oid
plain_type(const Value *value)
{
	static const Oid types[] = {[VALUE_BOOL] = BOOLOID,
								[VALUE_INT] = INT4OID,
								[VALUE_LONG] = INT8OID,
								[VALUE_DECIMAL] = NUMERICOID,
								[VALUE_STRING] = TEXTOID};

	return value->kind < lengthof(types) ? types[value->kind] : InvalidOid;
}

/* For a value that no class has described, such as a member of a Map.  NULL if nothing does. */
static const JavaClass *
hinted_class(const Placeholder *placeholder, const Value *value, TypeRegistry *types)
{
	const JavaClass *written = placeholder->hints.java_class;
	const Storage *only;

	if (written != NULL && (written->is_described || placeholder->awaits_class))
		return written;
	only = placeholder->awaits_class
			   ? type_registry_storage(types, placeholder->hints.handler, NULL)
			   : NULL;
	if (only != NULL)
		return type_registry_class(types, only->java_type);
	return written || placeholder->hints.handler ? NULL
												 : handling_plain_class(types, plain_type(value));
}

static Value *
stored_value(const Storage *storage, Value *value, const Placeholder *placeholder)
{
	Value *stored = storage_write(storage, value);

	if (stored == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("parameter \"%s\": no stored value is declared for \"%s\" of %s",
					   words_excerpt(placeholder->path->text),
					   words_excerpt(value_to_cstring(value)), storage->java_type));
	return stored;
}

/* Of the handlers for a java.util.Date, jdbcType or the handler's name chooses one. */
static DeclaredType
declared_type(const JavaClass *java_class, const Handling *handling, const Placeholder *placeholder)
{
	DeclaredType declared = placeholder->declared;

	if (class_is_collection(java_class) && java_class->element->kind == CLASS_SCALAR &&
		handling->handler == NULL)
		return java_class->element->declared;
	if (java_class->kind != CLASS_SCALAR || handling->storage != NULL || handling->handler != NULL)
	{
		declared.is_json = handling->handler != NULL && handling->handler->is_json;
		return declared;
	}
	declared = java_class->declared;
	if (handling->type != java_class->type)
		declared.type = javatype_sql_type(handling->type);
	else if (declared.is_util_date && placeholder->jdbc_type == DATEOID)
		declared.type = DATEOID;
	declared.is_bytes = declared.type == BYTEAOID;
	return declared;
}

/* Whether it is a list, at any depth, of enums or booleans that are stored as something else. */
static bool
holds_stored_forms(const JavaClass *java_class)
{
	if (!class_is_collection(java_class))
		return false;
	while (class_is_collection(java_class))
		java_class = java_class->element;
	return handling_of(java_class, NULL, NULL).storage != NULL;
}

static Placeholder *
copy_placeholder(Argument *argument)
{
	Placeholder *copy = value_alloc(sizeof(Placeholder));

	*copy = *argument->placeholder;
	argument->placeholder = copy;
	return copy;
}

void
typed_argument_resolve(Argument *argument, TypeRegistry *types, bool is_key)
{
	const Placeholder *placeholder = argument->placeholder;
	const JavaClass *java_class = value_java_class(argument->value);
	DeclaredType declared;
	Handling handling;

	/* MyBatis sets a null without asking the handler. */
	if (argument->value->kind == VALUE_NULL || (java_class == NULL && is_key))
		return;
	if (java_class == NULL &&
		(java_class = hinted_class(placeholder, argument->value, types)) != NULL)
		argument->value = parameter_object_convert(
			java_class, memcpy(value_alloc(sizeof(Value)), argument->value, sizeof(Value)),
			placeholder->path->text);
	if (java_class == NULL)
	{
		if (placeholder->awaits_class)
			copy_placeholder(argument)->handler =
				registry_handler(type_registry_functions(types), placeholder->hints.handler);
		return;
	}

	handling = handling_of(java_class, placeholder->hints.handler, placeholder->hints.jdbc_type);
	declared = declared_type(java_class, &handling, placeholder);
	if (handling.storage != NULL && argument->value->kind != VALUE_NULL)
		argument->value = stored_value(handling.storage, argument->value, placeholder);
	else if (handling.handler == NULL && holds_stored_forms(java_class))
		argument->value = object_members_as_stored(argument->value);
	if (handling.handler != placeholder->handler || declared.type != placeholder->declared.type ||
		declared.is_util_date != placeholder->declared.is_util_date || declared.is_bytes ||
		declared.is_json != placeholder->declared.is_json)
	{
		Placeholder *copy = copy_placeholder(argument);

		copy->handler = handling.handler;
		copy->declared = declared;
	}
}
