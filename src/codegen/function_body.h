/*
 * function_body.h
 *	  Writes and reads the text of a statement's function.  Results are in the current memory
 *	  context.
 *
 * Users' databases and dumps hold these bodies, so every version must read them all.  The first
 * line says that a generator maintains the function.  What create_functions writes after it is SQL.
 * What create_api writes is in the language pgbatis:
 *
 *	  -- pgbatis.create_api maintains "find_by_id" for "blog"
 *	  select 'blog.findById' ('id', 'authorId') composite
 *
 * That is the statement's element, its id, and the property for each argument.  Two more arguments
 * are skip and take.  The last word is there if the namespace has results => 'composite'.
 */
#ifndef PGBATIS_FUNCTION_BODY_H
#define PGBATIS_FUNCTION_BODY_H

#include "codegen/signature.h"

#define LANGUAGE_NAME "pgbatis"

typedef struct FunctionBody
{
	const char *statement; /* NULL if the text cannot be read */
	List *properties;

	/* Only the language pgbatis says these. */
	bool selects;
	bool is_composite;
} FunctionBody;

/* CREATE OR REPLACE FUNCTION. */
extern char *function_definition(const Signature *signature, const StatementSummary *summary,
								 const char *schema);

/* These raise no error. */
extern FunctionBody function_body_read(const char *source);
extern FunctionBody function_body_read_sql(const char *source, int nargs);

/*
 * Whether the source begins with the line by which a generator knows its own.  That has the
 * function's name, so that a user's copy under another name is the user's.
 */
extern bool function_body_is_marked(const char *source, Generator generator, const char *namespace,
									const char *name);

/* Whether it begins as any such line does. */
extern bool function_body_may_be_marked(const char *source);

#endif
