/*
 * timeout.c
 *	  Cancels a statement through the server's own timers.
 *
 * Statements can be nested, and the timer is always set for the earliest of their deadlines.
 */
#include "postgres.h"

#include <signal.h>

#include "miscadmin.h"
#include "storage/latch.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"

#include "executor/timeout.h"

static TimeoutId timer = MAX_TIMEOUTS;
static TimestampTz deadline = DT_NOEND;
static volatile sig_atomic_t fired;

static void
on_deadline(void)
{
	fired = true;
	QueryCancelPending = true;
	InterruptPending = true;
	SetLatch(MyLatch);
}

static void
set_deadline(TimestampTz when)
{
	deadline = when;
	if (when == DT_NOEND)
		disable_timeout(timer, false);
	else
		enable_timeout_at(timer, when);
}

/* For use in PG_CATCH. */
static void
rethrow_as_timeout(const Statement *statement, MemoryContext memory)
{
	ErrorData *error;

	/* Another error may have come first, and our cancel must not hit what runs next. */
	fired = false;
	if (geterrcode() != ERRCODE_QUERY_CANCELED)
	{
		QueryCancelPending = false;
		PG_RE_THROW();
	}
	MemoryContextSwitchTo(memory);
	error = CopyErrorData();
	FlushErrorState();
	error->message = psprintf("canceling statement \"%s\" due to its timeout of %d s",
							  statement->id, statement->timeout);
	ReThrowError(error);
}

void
timeout_run_timed(const Statement *statement, int nruns, void (*work)(void *arg), void *arg)
{
	MemoryContext caller = CurrentMemoryContext;
	TimestampTz outer = deadline;
	TimestampTz own = GetCurrentTimestamp() +
					  Min((int64) statement->timeout * nruns, PG_INT32_MAX) * USECS_PER_SEC;

	if (outer <= own)
	{
		work(arg);
		return;
	}
	if (timer == MAX_TIMEOUTS)
		timer = RegisterTimeout(USER_TIMEOUT, on_deadline);

	fired = false;
	PG_TRY();
	{
		set_deadline(own);
		work(arg);
		set_deadline(DT_NOEND);
		CHECK_FOR_INTERRUPTS();
	}
	PG_CATCH();
	{
		set_deadline(outer);
		if (fired)
			rethrow_as_timeout(statement, caller);
		PG_RE_THROW();
	}
	PG_END_TRY();
	set_deadline(outer);
}
