/*
 * subxact.h
 *	  Tries something that may fail, as an EXCEPTION block of PL/pgSQL does.
 */
#ifndef PGBATIS_SUBXACT_H
#define PGBATIS_SUBXACT_H

/*
 * Runs "work" in a subtransaction.  If it fails for anything but a cancel or a lack of
 * resources, returns the error in the current memory context.  With "undo", it is rolled back
 * either way.
 */
extern ErrorData *subxact_try(void (*work)(void *arg), void *arg, bool undo);

#endif
