/*
 * sql_command.h
 *	  What rendering gives, and what it needs of a call.
 */
#ifndef PGBATIS_SQL_COMMAND_H
#define PGBATIS_SQL_COMMAND_H

#include "mapper/model.h"
#include "store/routine.h"

/* One $n. */
typedef struct Argument
{
	const Placeholder *placeholder;
	Value *value;
	int offset; /* of the $n in its command's SQL */
	int length;
} Argument;

typedef enum SubstitutedNameKind
{
	NAME_AFTER_DOT,			 /* s.name, (x).name */
	NAME_BEFORE_PARENTHESIS, /* name (...), where the author did not write a call */
	NAME_IN_BODY			 /* after a dot in the quotes of DO or CREATE FUNCTION */
} SubstitutedNameKind;

/* A name that a caller had a hand in through ${}, and that stands where a function could. */
typedef struct SubstitutedName
{
	SubstitutedNameKind kind;
	const char *name; /* as the catalog spells it; NULL if Unicode escapes may make it any name */
} SubstitutedName;

/* In any case, since an interceptor may put the name in quotes or take it out of them. */
static inline bool
substituted_name_matches(const SubstitutedName *substituted, const char *name)
{
	return substituted->name == NULL ||
		   (name != NULL && pg_strcasecmp(substituted->name, name) == 0);
}

typedef struct SqlCommand
{
	const char *sql; /* terminated */
	int length;
	int narguments;
	Argument *arguments;

	/* These hold no positions, so they stay true of SQL that is made from this one. */
	List *substituted_names;
	List *empty_loops; /* the ScriptNode of each <foreach> of the statement that had no items */
} SqlCommand;

typedef struct Rendering
{
	int ncommands;
	SqlCommand *commands;
} Rendering;

/*
 * Stands in for the evaluation of a script's expressions.  Its owner embeds it as the first member
 * of a larger struct.  "node" is NULL for a ${}; for a branch, the result is a boolean.
 */
typedef struct RenderGuide
{
	Value *(*evaluate)(struct RenderGuide *guide, const ScriptNode *node, const Formula *formula,
					   ExprScope *names);
} RenderGuide;

/* What rendering needs of a call. */
typedef struct RenderContext
{
	Whereabouts *where;
	RoutineUse *routines;
	MemoryContext memory; /* what pgbatis.max_memory is measured on */
	RenderGuide *guide;	  /* only for render_guided */

	/* What nested selects read of the call's parameter, or NULL if none names _root. */
	const Jsonb *root;
	bool is_nested; /* else _root is the statement's own parameter */
} RenderContext;

#endif
