/*
 * write.h
 *	  Runs the statement that was called for its effects.
 */
#ifndef PGBATIS_WRITE_H
#define PGBATIS_WRITE_H

#include "executor/call.h"

typedef struct Written
{
	int64 row_count;
	Value *parameter; /* with keys and OUT values, or NULL if it is as it was */
} Written;

/* Can be called again and again in one call, and then holds nothing from the time before. */
extern Written write_execute(Call *call, Value *parameter);

/*
 * A caller that selects the rows of a write calls these before and after.  Each runs the
 * <selectKey> if it is its turn, and the first returns the parameter with the key.
 */
extern Value *write_select_key_first(Call *call, Value *parameter);
extern void write_select_key_last(Call *call, Value *parameter);

#endif
