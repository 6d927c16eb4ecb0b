/*
 * model.h
 *	  A compiled mapper: statements, their scripts and their result maps.
 *
 * Everything here belongs to a Library and is complete, with all references resolved, before
 * anyone outside this module sees it.  What could not be resolved or compiled is a Fault in its
 * place.  Config properties are filled in and includes are expanded.
 */
#ifndef PGBATIS_MODEL_H
#define PGBATIS_MODEL_H

#include "config/config.h"
#include "ognl/expression.h"
#include "reflection/java_class.h"
#include "store/registry.h"
#include "util/place.h"
#include "value/declared_type.h"
#include "value/property_path.h"

typedef struct Library Library;
typedef struct ResultMap ResultMap;
typedef struct Statement Statement;

/* The registered functions that a statement's expressions can call. */
extern Registry *library_registry(const Library *library);

/* What a #{} or a mapping says of its value, kept for when the value's class is known. */
typedef struct TypeHints
{
	const JavaClass *java_class; /* javaType; NULL if it has none, or if no types are loaded */
	const char *handler;		 /* the class of typeHandler, or NULL */
	const char *jdbc_type;		 /* or NULL */
} TypeHints;

/* Scripts */

typedef enum ParameterMode
{
	PARAMETER_IN,
	PARAMETER_OUT,
	PARAMETER_INOUT
} ParameterMode;

/* A #{}, or a <parameter> of a parameterMap. */
typedef struct Placeholder
{
	Place place;
	const Fault *fault; /* if set, nothing else is */
	const PropertyPath *path;
	ParameterMode mode;
	Oid jdbc_type;				 /* for when the SQL asks for no type, or InvalidOid */
	DeclaredType declared;		 /* by jdbcType, javaType and typeHandler together */
	const TypeHandler *handler;	 /* or NULL */
	const ResultMap *result_map; /* for an OUT cursor, or NULL */
	TypeHints hints;
	bool awaits_class; /* it has no handler, since what that does is declared for each class */
} Placeholder;

/* An expression, or why it does not parse. */
typedef struct Formula
{
	const Expression *expression;
	const Fault *fault;
} Formula;

typedef enum PieceKind
{
	PIECE_TEXT,
	PIECE_PLACEHOLDER,
	PIECE_SUBSTITUTION
} PieceKind;

typedef struct Piece
{
	PieceKind kind;
	const char *text; /* TEXT; not terminated */
	int length;
	const Placeholder *placeholder;
	Formula substitution;
	Place place;
} Piece;

typedef struct SqlText
{
	List *pieces;

	/*
	 * A ${} is inside a #{}, as in #{names[${i}]}.  Placeholders are then still part of the text
	 * pieces, to be found after substituting.
	 */
	bool rescan;
} SqlText;

typedef enum ScriptKind
{
	SCRIPT_TEXT,
	SCRIPT_IF,	   /* also <when> and, without a formula, <otherwise> */
	SCRIPT_CHOOSE, /* its children are IFs */
	SCRIPT_TRIM,   /* also <where> and <set> */
	SCRIPT_FOREACH,
	SCRIPT_BIND,
	SCRIPT_FAULT
} ScriptKind;

typedef struct ScriptNode
{
	ScriptKind kind;
	Place place;
	List *children;
	Formula formula;	 /* test=, collection= or value= */
	const Fault *fault;	 /* FAULT */
	const SqlText *text; /* TEXT */

	/* Around a TRIM's or FOREACH's content; each may be NULL. */
	const SqlText *open;
	const SqlText *close;
	const SqlText *separator;

	List *prefix_overrides; /* TRIM: strings */
	List *suffix_overrides;

	const char *name;  /* BIND's name or FOREACH's item; may be NULL for the latter */
	const char *index; /* FOREACH, or NULL */
	bool nullable;
} ScriptNode;

/* Result maps */

typedef enum MappingKind
{
	MAPPING_COLUMN,
	MAPPING_JOIN,	   /* a nested result map over the same rows */
	MAPPING_SELECT,	   /* a nested select */
	MAPPING_RESULT_SET /* a nested result map over a later result set */
} MappingKind;

/* One part of column="{name=column,...}". */
typedef struct KeyPart
{
	const PropertyPath *path;
	const char *column;
} KeyPart;

typedef struct Mapping
{
	MappingKind kind;
	Place place;
	const Fault *fault;	  /* a reference that leads nowhere */
	const char *property; /* NULL if it only helps to tell rows apart */
	const char *column;	  /* or NULL */
	bool is_id;
	bool is_argument; /* of a <constructor> */
	int generation;	  /* how many extends up it was written */
	bool many;		  /* the property is an array of results */

	bool distinct; /* and that array is a Set */

	TypeHints hints;
	const JavaClass *java_class; /* of the property, or NULL if that is not declared */

	JavaType java_type; /* COLUMN */
	const TypeHandler *handler;
	const Storage *storage; /* of an enum or a boolean, or NULL */

	const ResultMap *nested; /* JOIN and RESULT_SET */
	const char *prefix;		 /* or NULL */
	List *not_null_columns;

	Statement *select; /* SELECT */
	List *key_parts;   /* NIL for a single key */
	bool lazy;

	const char *result_set; /* RESULT_SET */
	const char *foreign_column;
} Mapping;

typedef struct DiscriminatorCase
{
	const char *value;
	const ResultMap *map;
} DiscriminatorCase;

typedef struct Discriminator
{
	Mapping column;
	List *cases;
} Discriminator;

struct ResultMap
{
	const char *id;
	Place place;
	const Fault *fault;	   /* if set, it has no mappings */
	bool is_result_type;   /* it stands for a resultType, and has the id of its statement */
	const char *type_name; /* its class as it was written, or NULL */
	JavaType type;
	const JavaClass *java_class; /* a bean, or a scalar with a handler; NULL if not declared */
	List *automatic_handlers;	 /* those with SQL functions that its class's properties have */
	bool auto_mapping_given;
	bool auto_mapping;
	const void *origin; /* if inline: what it shares with its copies in maps that extend its own */
	List *mappings;		/* own ones first, then the inherited */
	const Discriminator *discriminator;
};

/* Statements */

typedef enum StatementKind
{
	STATEMENT_SELECT,
	STATEMENT_INSERT,
	STATEMENT_UPDATE,
	STATEMENT_DELETE
} StatementKind;

typedef enum InterceptionPoint
{
	INTERCEPT_PARAMETERS,
	INTERCEPT_SQL,
	INTERCEPT_RESULT,
	INTERCEPTION_POINTS
} InterceptionPoint;

typedef struct Interceptor
{
	const char *name;
	InterceptionPoint point;
	const char *statements; /* a pattern */
	Routine *routine;
} Interceptor;

/* A <cache>.  Namespaces that share one through <cache-ref> have the same pointer. */
typedef struct CacheOptions
{
	const char *namespace;
	Place place;
	int size;			/* in entries */
	bool fifo;			/* else LRU */
	int flush_interval; /* milliseconds, or 0 */
} CacheOptions;

struct Statement
{
	const char *id; /* with its namespace */
	const char *namespace;
	StatementKind kind;
	Place place;
	const Fault *fault; /* it cannot run at all */
	Library *library;
	const Config *config;

	const JavaClass *parameter_class; /* of a call from outside, or NULL */
	List *script;
	bool dynamic; /* its SQL depends on the parameters */
	bool raw_substitution;
	bool callable;
	bool has_parameter_map;
	List *parameter_map; /* of Placeholder: what each ? stands for */
	int timeout;		 /* seconds, or 0 */

	List *result_maps; /* at least one */
	List *result_sets; /* names */
	bool result_ordered;
	bool has_nested_selects; /* in its maps, or in those that they join */
	bool has_handlers;		 /* likewise: SQL functions run while rows are folded */

	bool use_generated_keys;
	List *key_properties; /* of PropertyPath */
	List *key_columns;
	Statement *select_key; /* which has key properties and columns of its own */
	bool key_before;	   /* of a selectKey */

	const CacheOptions *cache;	/* or NULL */
	const Fault *cache_warning; /* a <cache-ref> leads nowhere; the statement runs without */
	bool use_cache;
	bool flush_cache;
	bool flush_shared; /* flushCache is written out: the default would only cost hits */

	/* From set_option.  A selectKey has those of its statement. */
	bool strict_parameters;
	bool big_numbers_as_strings;
	List *trusted_expressions; /* rawSubstitution: the trimmed text of each, without ${} */
	List *ignored_checks;	   /* checkIgnore: codes, as strings */

	List *interceptors[INTERCEPTION_POINTS]; /* those that apply, in their order */

	/* Stored here by the modules that own these types, to save a look-up in every call. */
	struct StatementReads *reads;
	struct FixedSql *fixed_sql;
	struct SqlCache *sql_cache;
	struct StatementStats *stats;
};

static inline bool
statement_is_intercepted(const Statement *statement, InterceptionPoint point)
{
	return unlikely(statement->interceptors[point] != NIL);
}

static inline bool
statement_has_fixed_sql(const Statement *statement)
{
	return !statement->dynamic && !statement_is_intercepted(statement, INTERCEPT_SQL);
}

#endif
