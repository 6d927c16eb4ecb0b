/*
 * java_class.h
 *	  What MyBatis learns of a Java type by reflection, and we from load_types.
 *
 * A JavaClass belongs to a TypeRegistry, which has one for each name.  Properties name their types
 * and do not point to them, so reading one class reads no other.
 */
#ifndef PGBATIS_JAVA_CLASS_H
#define PGBATIS_JAVA_CLASS_H

#include "nodes/pg_list.h"

#include "reflection/javatype.h"
#include "util/table.h"
#include "value/declared_type.h"
#include "value/value.h"

/* MyBatis' name for the argument of a method at a position begins with this. */
#define POSITION_PREFIX "param"

typedef struct TypeRegistry TypeRegistry;

/* An enum's constant, or a boolean, and what a type handler writes for it. */
typedef struct StoredForm
{
	Value *given; /* as JSON has it: the constant's name, or the boolean */
	Value *stored;
} StoredForm;

/* What an application's type handler does. */
typedef struct Storage
{
	const char *java_type;
	const char *handler;   /* its class, or NULL */
	const char *jdbc_type; /* that it is for, or NULL for any */
	List *forms;		   /* NIL if only Java knows what it does */
	Value *when_null;	   /* the given form of SQL's null, or NULL */
	Value *when_unknown;   /* that of any other value, which may be a null; NULL for an error */
} Storage;

typedef struct Property
{
	const char *name;
	const char *type;
	bool is_computed;	/* a getter without a field */
	bool is_read_only;	/* only a constructor sets it */
	Jsonb *initial;		/* what it holds in a new bean, or NULL for null, 0 or false */
	bool needs_java;	/* only Java knows what it holds, unless the caller gives it */
	List *side_effects; /* the other Properties that its setter changes */
	List *changed_by;	/* those whose setters change it */
} Property;

typedef struct ConstructorArgument
{
	const char *name; /* or NULL */
	const char *type;
	const char *property; /* its key in a result, or NULL */
} ConstructorArgument;

typedef struct Constructor
{
	List *arguments;
	bool is_automatic; /* the only one, or the one with @AutomapConstructor */
} Constructor;

typedef enum ClassKind
{
	CLASS_UNKNOWN,	 /* nothing is known, or only its handler */
	CLASS_SCALAR,	 /* a primitive, or a class of the JDK for which MyBatis has a handler */
	CLASS_ENUM,		 /* in JSON, the name of a constant */
	CLASS_BEAN,		 /* or a record */
	CLASS_ARGUMENTS, /* those of a mapper's method, which MyBatis passes as a ParamMap */
	CLASS_MAP,
	CLASS_LIST,
	CLASS_SET,
	CLASS_ARRAY
} ClassKind;

typedef struct JavaClass
{
	ValueClass base;
	TypeRegistry *registry;
	const char *name; /* of ARGUMENTS: the statement's id */
	ClassKind kind;
	bool is_described; /* it has an entry of its own */

	/* SCALAR */
	JavaType type;
	bool is_primitive;
	DeclaredType declared;

	/* MAP, LIST, SET and ARRAY */
	const struct JavaClass *key; /* of a MAP */
	const struct JavaClass *element;

	/* BEAN and ARGUMENTS */
	List *properties;
	Table *properties_by_name;
	bool lacks_default_constructor;
	List *constructors;
	List *positions; /* of ARGUMENTS: the Properties that param1, param2 and so on mean */

	/* ENUM */
	List *constants;		   /* their names, as Values */
	bool has_ordinals;		   /* they are in the order of their declaration */
	Value *getters;			   /* a map from property to constant to value, or NULL */
	const Storage *by_name;	   /* EnumTypeHandler */
	const Storage *by_ordinal; /* EnumOrdinalTypeHandler, if it has ordinals */

	const Storage *storage; /* or NULL for MyBatis' own handler */
	List *jdbc_storages;	/* those that replace it for one JDBC type */
} JavaClass;

static inline bool
class_has_properties(const JavaClass *java_class)
{
	return java_class != NULL &&
		   (java_class->kind == CLASS_BEAN || java_class->kind == CLASS_ARGUMENTS);
}

static inline bool
class_is_collection(const JavaClass *java_class)
{
	return java_class != NULL && java_class->kind >= CLASS_LIST;
}

/* Returns NULL if there is none of exactly this name. */
static inline const Property *
class_property(const JavaClass *java_class, const char *name, int length)
{
	return table_get(java_class->properties_by_name, name, length);
}

#endif
