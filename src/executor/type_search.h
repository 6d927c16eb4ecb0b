/*
 * type_search.h
 *	  Finds types for a command's parameters where those that their values suggest do not pass.
 */
#ifndef PGBATIS_TYPE_SEARCH_H
#define PGBATIS_TYPE_SEARCH_H

#include "executor/type_inference.h"

/*
 * Starts from "declared", and changes as few of those as it can.  If no types pass, the result has
 * the error, which names the parameter that is its cause if one is.
 */
extern Inferred type_search(const SqlCommand *command, const ArgumentType *given, Oid *declared);

#endif
