/*
 * key_guard.h
 *	  Refuses the keys of a call's parameter that can only be mistakes.
 */
#ifndef PGBATIS_KEY_GUARD_H
#define PGBATIS_KEY_GUARD_H

#include "mapper/model.h"

/*
 * Raises an error for a key that the statement does not read, if it reads an absent name that
 * differs only in case or underscores, or if it has the option strictParameters.
 */
extern void key_guard_check(Statement *statement, const Value *parameter);

/* Removes the keys that "changed" has and "given" lacks, if the statement reads nothing like them.
 */
extern void key_guard_drop_unread(Statement *statement, const Value *given, Value *changed);

#endif
