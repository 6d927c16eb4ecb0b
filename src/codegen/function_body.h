/*
 * function_body.h
 *	  The SQL text of a statement's function.  Results are in the current memory context.
 */
#ifndef PGBATIS_FUNCTION_BODY_H
#define PGBATIS_FUNCTION_BODY_H

#include "codegen/signature.h"

/* CREATE OR REPLACE FUNCTION. */
extern char *wrapper_definition(const Signature *signature, const char *schema);

/*
 * The line that begins the body, by which create_functions knows its own.  It has the function's
 * name, so that a user's copy under another name is the user's.
 */
extern char *wrapper_mark(const char *namespace, const char *name);

#endif
