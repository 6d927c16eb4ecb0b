/*
 * stats.h
 *	  Counts what each statement costs, for this connection and for the server.
 *
 * Counts are first pending, in private memory, and stats_flush adds them to both totals.  They
 * outlive reloads.
 *
 * A span is a stretch of work on one statement.  Spans nest: a call has one, and so has each run of
 * a nested select within it.  Those that an error cuts short end with their transaction or
 * subtransaction, and count as errors.  So nobody has to catch anything.
 */
#ifndef PGBATIS_STATS_H
#define PGBATIS_STATS_H

#include "mapper/model.h"
#include "monitor/counts.h"

/* The statement's pending counts.  Add to them at once, since the next flush takes them. */
extern StatementStats *stats_of(Statement *statement);
extern void stats_flush(void);

/* These begin a span.  With a NULL statement it counts for none. */
extern void stats_enter(Statement *statement);
extern void stats_enter_untimed(Statement *statement);
extern void stats_reenter(Statement *statement, double earlier_ms);

/* Ends the latest span.  Returns the "earlier_ms" with which a cursor's next one goes on. */
extern double stats_leave(void);

/*
 * The latest span is to be a call of this statement, or of none.  It counts as one if it fails.  If
 * the span has had a call, as in execute_batch, this one is timed by itself.
 */
extern void stats_expect_call(Statement *statement);

/* Counts that call. */
extern void stats_count_call(Statement *statement);

/* This connection's totals, in the order of first use.  Some have no calls.  Do not free it. */
extern List *stats_all(void);
extern void stats_reset(void);

#endif
