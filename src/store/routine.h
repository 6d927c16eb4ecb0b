/*
 * routine.h
 *	  Calls a registered SQL function.
 *
 * Functions are stored by name, so that they survive pg_upgrade, and run with the caller's rights.
 */
#ifndef PGBATIS_ROUTINE_H
#define PGBATIS_ROUTINE_H

#include "fmgr.h"
#include "nodes/pg_list.h"

#include "value/value.h"

/* A registered SQL function, by its signature. */
typedef struct Routine Routine;

struct CallSnapshot;

/* A function made ready for one call of ours.  It lives in the context it was prepared in. */
typedef struct RoutineCall
{
	const Routine *routine;
	const struct RoutineUse *use;
	char volatility;
	FmgrInfo function;
	int nargs;
	Oid *argument_types;
	Oid result_type;
} RoutineCall;

/* What the registered functions of one call share. */
typedef struct RoutineUse
{
	List *prepared; /* of RoutineCall */
	bool mutable;	/* one that is not IMMUTABLE has been prepared */
	MemoryContext memory;
	const char *interceptor; /* the name of the one that is running, or that failed */
	bool lifts_read_only;	 /* the transaction is read-only for our own queries alone */

	/* If set, these are called around a STABLE function, to give it the call's snapshot. */
	void (*enter)(struct CallSnapshot *snapshot);
	void (*leave)(void);
	struct CallSnapshot *snapshot;
} RoutineUse;

/* Finds a function by "name" or "name(types)", and refuses one that we could not call. */
extern Oid routine_lookup(const char *name);

extern Routine *routine_create(const char *signature, int nargs);

/* Raises an error if the function is gone, or does not take that number of arguments. */
extern Oid routine_function(Routine *routine);

/* Checks the right to call it, once in a call. */
extern RoutineCall *routine_prepare(Routine *routine, RoutineUse *use);

extern Datum routine_invoke(RoutineCall *call, const NullableDatum *args, bool *isnull);
extern Value *routine_invoke_values(RoutineCall *call, Value **args);

#endif
