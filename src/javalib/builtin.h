/*
 * builtin.h
 *	  The Java methods, statics and constructors that expressions may call.
 *
 * Each is a row of a table that ends with a NULL name.  A method gets its receiver as the first
 * argument, so one function can serve both list.size() and CollectionUtils.size(list).
 *
 * A function either chooses a value that it was given and returns it unchanged, or makes a new
 * one that is not authored.  builtin_call marks the result as authored if all the arguments are.
 */
#ifndef PGBATIS_BUILTIN_H
#define PGBATIS_BUILTIN_H

#include "value/utf16.h"

/* As a count of arguments. */
#define STATIC_FIELD (-1)
#define ANY_NUMBER PG_INT32_MAX

typedef struct BuiltinCall
{
	const char *name;
	int variant;
	Value **args;
	int nargs;
} BuiltinCall;

typedef struct Builtin
{
	const char *name;
	int min_args; /* without the receiver */
	int max_args;
	Value *(*function)(const BuiltinCall *call);
	int variant; /* tells apart the rows that share a function */
} Builtin;

typedef struct BuiltinClass
{
	const char *name;
	const Builtin *members; /* constructors are named "new" */
} BuiltinClass;

extern Value *builtin_call(const Builtin *builtin, Value **args, int nargs);

/* classes.c */
extern bool builtin_class_is(const char *written, const char *class_name);
extern bool builtin_is_map_class(const char *class_name);
extern bool builtin_instanceof(const Value *value, const char *class_name);
extern Value *builtin_new_array(const char *class_name, Value *contents);

/* Arguments, converted as OGNL converts them.  A null is an error, but for call_int a zero. */
extern Value *call_present(const BuiltinCall *call, int position);
extern Value *call_list(const BuiltinCall *call, int position);
extern Value *call_map(const BuiltinCall *call, int position);
extern Utf16 call_text(const BuiltinCall *call, int position);
extern int call_int(const BuiltinCall *call, int position);

/* The arguments from "first" on as a new list.  One list there stands for its items, and among
 * several, nulls are dropped, as OGNL drops them. */
extern Value *call_varargs(const BuiltinCall *call, int first);

/* Tables, and the functions that are in more than one. */
extern const Builtin object_methods[];
extern const Builtin string_methods[];
extern const Builtin number_methods[];
extern const Builtin date_methods[];
extern const Builtin list_methods[];
extern const Builtin map_methods[];
extern const Builtin entry_methods[];
extern const BuiltinClass lang_classes[];
extern const BuiltinClass math_classes[];
extern const BuiltinClass util_classes[];
extern const BuiltinClass third_party_classes[];

extern Value *java_identity(const BuiltinCall *call);
extern Value *java_constant(const BuiltinCall *call); /* the variant itself */
extern Value *java_equals(const BuiltinCall *call);
extern Value *java_to_string(const BuiltinCall *call);
extern Value *java_compare(const BuiltinCall *call);
extern Value *java_size(const BuiltinCall *call);
extern Value *java_get_class(const BuiltinCall *call);
extern Value *java_format(const BuiltinCall *call);
extern Value *java_collect(const BuiltinCall *call);
extern Value *java_narrow(const BuiltinCall *call); /* the variant is a Primitive */
extern Value *java_abs(const BuiltinCall *call);
extern Value *java_extreme(const BuiltinCall *call); /* the variant is 1 for max, -1 for min */

typedef enum Primitive
{
	PRIMITIVE_BYTE,
	PRIMITIVE_SHORT,
	PRIMITIVE_INT,
	PRIMITIVE_LONG,
	PRIMITIVE_DOUBLE
} Primitive;

#endif
