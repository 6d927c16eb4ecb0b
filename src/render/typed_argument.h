/*
 * typed_argument.h
 *	  Applies the type handler that the class of a #{}'s value has.  Private to this folder.
 */
#ifndef PGBATIS_TYPED_ARGUMENT_H
#define PGBATIS_TYPED_ARGUMENT_H

#include "render/sql_command.h"

/*
 * Replaces an enum or a boolean by what is stored for it, and the placeholder by a copy that
 * declares the class's type and handler.  "is_key" says that the value is from a column already.
 */
extern void typed_argument_resolve(Argument *argument, TypeRegistry *types, bool is_key);

#endif
