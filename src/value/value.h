/*
 * value.h
 *	  The values that expressions compute with and that parameters are made of.
 *
 * The kinds are the Java types that MyBatis would see for the same JSON.  Everything is
 * allocated in the current memory context and never freed singly.  A value may point into the
 * jsonb or Datum it was made from.  A null is a Value too: no function returns a NULL pointer
 * unless it says so.  Only maps and lists change after they are made.
 */
#ifndef PGBATIS_VALUE_H
#define PGBATIS_VALUE_H

#include "utils/jsonb.h"
#include "utils/numeric.h"

typedef enum ValueKind
{
	VALUE_NULL,
	VALUE_BOOL,	   /* boolean */
	VALUE_CHAR,	   /* integer: a code point */
	VALUE_INT,	   /* integer, within int32 */
	VALUE_LONG,	   /* integer */
	VALUE_BIGINT,  /* numeric, without a fraction */
	VALUE_DOUBLE,  /* real; JSON never gives one */
	VALUE_DECIMAL, /* numeric */
	VALUE_STRING,  /* string */
	VALUE_LIST,	   /* list */
	VALUE_MAP,	   /* map */
	VALUE_ENTRY	   /* entry: an element of entrySet() */
} ValueKind;

typedef struct Value Value;

typedef struct ValueEntry
{
	Value *key;
	Value *value;
} ValueEntry;

/* The declared class of a value.  Its owner embeds this as the first member of a larger struct. */
typedef struct ValueClass
{
	/* A property, or a method without arguments.  NULL leaves it to the kind of the value. */
	Value *(*member)(const Value *object, const char *name, int length, bool is_call);
} ValueClass;

struct Value
{
	ValueKind kind;

	/*
	 * The mapper's author wrote all of it, so ${} may paste it as SQL.  Anything that a parameter
	 * had a hand in is not authored, except that concatenation keeps track in string.authored.
	 */
	bool authored;

	bool has_class;

	/* For a value read from a column or a function: what it binds as.  Else InvalidOid. */
	Oid sql_type;
	union
	{
		Datum sql_datum;
		const ValueClass *value_class; /* if has_class, which a value with an sql_type never is */
	};

	union
	{
		bool boolean;
		int64 integer;
		double real;
		Numeric numeric;
		struct
		{
			const char *data; /* in the database encoding, not terminated, never holds a NUL */
			int length;

			/*
			 * One flag for each byte, or NULL if all are as the value's.  After them come the
			 * length + 1 flags that value_has_empty_part_at reads.
			 */
			const bool *authored;
		} string;
		struct
		{
			Value **items;
			int count;
			int capacity; /* may be less than count, which means no spare room */
			bool unique;  /* stands for a Set */
		} list;
		struct
		{
			ValueEntry *entries;
			int count;
			int capacity;
			bool sorted; /* string keys in jsonb's order */
		} map;
		ValueEntry entry;
	};
};

static inline Value *
value_class_member(const Value *object, const char *name, int length, bool is_call)
{
	return unlikely(object->has_class) ? object->value_class->member(object, name, length, is_call)
									   : NULL;
}

/* What a value is as part of a text: for an enum, what its toString() gives. */
static inline Value *
value_for_text(Value *value)
{
	Value *text = value_class_member(value, "toString", (int) strlen("toString"), true);

	return text ? text : value;
}

/* None of these is authored. */
extern Value *value_null(void);
extern Value *value_bool(bool boolean);
extern Value *value_integer(int64 integer); /* an INT if it fits, else a LONG */
extern Value *value_string(const char *data, int length);
extern Value *value_cstring(const char *string);
extern Value *value_list(Value **items, int count);
extern Value *value_map(void);
extern Value *value_long(int64 integer);
extern Value *value_char(int code_point);
extern Value *value_double(double real);
extern Value *value_numeric(ValueKind kind, Numeric numeric); /* BIGINT or DECIMAL */
extern Value *value_entry(ValueEntry entry);

/* Like palloc, but counted against pgbatis.max_memory, and refusing too much with class 54. */
extern void *value_alloc(Size size);

/* The same checks, for memory that something else is about to allocate. */
extern void value_reserve(Size size);

/* The value itself if it is authored, else an authored copy.  Members stay as they are. */
extern Value *value_authored(Value *value);

/* Whether the value is authored, and so is everything that it holds. */
extern bool value_wholly_authored(const Value *value);

/* Java's equals: 1 is not 1.0 or "1".  JSON cannot tell an Integer from a Long, so nor do we. */
extern bool value_equals(const Value *a, const Value *b);

extern void value_list_append(Value *list, Value *item);
extern int value_list_find(const Value *list, const Value *item); /* -1 if it is not there */

/* For keys of any kind.  Returns NULL if the map has no such key. */
extern ValueEntry *value_map_find(const Value *map, const Value *key);
extern void value_map_store(Value *map, Value *key, Value *value);

/* Returns NULL if the map has no such key. */
extern Value *value_map_get(const Value *map, const char *key, int length);
extern void value_map_put(Value *map, const char *key, int length, Value *value);

/* Java's String.valueOf as a VALUE_STRING, keeping track of what is authored. */
extern Value *value_to_string(Value *value);
extern char *value_to_cstring(Value *value);

/* The strings of all parts, joined, keeping track of what is authored. */
extern Value *value_concat(Value **parts, int count);

/* Whether an empty string from a parameter was joined in before this byte, or at the length. */
static inline bool
value_has_empty_part_at(const Value *string, int position)
{
	return string->string.authored != NULL &&
		   string->string.authored[string->string.length + position];
}

/* "null", "a string", "a list" and so on, for messages. */
extern const char *value_kind_name(const Value *value);

/* Nesting is limited by pgbatis.max_depth, and the current context by pgbatis.max_memory. */
extern Value *value_from_jsonb(Jsonb *jsonb);
extern Value *value_from_jsonb_value(JsonbValue *jsonb);
extern Value *value_from_numeric(Numeric numeric); /* as if it were a JSON number */
extern Jsonb *value_to_jsonb(Value *value);

/* What to_jsonb makes of a detoasted, non-null Datum, with sql_type and sql_datum set. */
extern Value *value_from_datum(Datum datum, Oid type);

/* As value_to_parameter in to_datum.h does, for a value of which nothing is declared. */
extern Datum value_to_datum(Value *value, Oid type, bool *isnull);

#endif
