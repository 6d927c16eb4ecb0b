/*
 * driver.c
 *	  Runs libFuzzer inside a backend, with each input in a subtransaction.
 *
 * A finding is a crash, a sanitizer's report, an error with SQLSTATE XX000, or a hang.  A slow
 * input is cancelled, as a user would do, and hangs only if it does not answer.
 */
#include "postgres.h"

#include <signal.h>
#include <sys/time.h>

#include "access/xact.h"
#include "executor/spi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/resowner.h"

#include "api/arguments.h"
#include "fuzz.h"
#include "util/words.h"

/* In processor time, so that a busy machine makes no finding. */
#define CANCEL_AFTER_MICROSECONDS 250000
#define ANSWER_WITHIN_SECONDS 5

#define INPUTS_BETWEEN_CLEANUPS 2000

extern int LLVMFuzzerRunDriver(int *argc, char ***argv, int (*test)(const uint8 *, size_t));

SQL_FUNCTION(pgbatis_fuzz);

static const FuzzTarget *target;
static volatile sig_atomic_t cancelled;

void
fuzz_report(const char *finding)
{
	fprintf(stderr, "FINDING: %s\n", finding);
	abort();
}

static void
on_timer(int number)
{
	if (cancelled)
		fuzz_report("no answer to a cancel");
	cancelled = QueryCancelPending = InterruptPending = true;
}

static void
set_timer(int microseconds)
{
	struct itimerval timer = {{ANSWER_WITHIN_SECONDS, 0}, {0, microseconds}};

	setitimer(ITIMER_PROF, &timer, NULL);
	cancelled = QueryCancelPending = false;
}

bool
fuzz_attempt(void (*step)(const void *arg), const void *arg)
{
	MemoryContext caller = CurrentMemoryContext;
	ResourceOwner owner = CurrentResourceOwner;
	MemoryContext memory = AllocSetContextCreate(caller, "fuzz", ALLOCSET_DEFAULT_SIZES);
	volatile bool passed = true;

	BeginInternalSubTransaction(NULL);
	MemoryContextSwitchTo(memory);
	PG_TRY();
	{
		set_timer(CANCEL_AFTER_MICROSECONDS);
		step(arg);
	}
	PG_CATCH();
	{
		const ErrorData *error;

		MemoryContextSwitchTo(memory);
		error = CopyErrorData();
		FlushErrorState();
		if (error->sqlerrcode == ERRCODE_INTERNAL_ERROR)
			fuzz_report(psprintf("XX000: %s", error->message));
		if (!pg_verifymbstr(error->message, (int) strlen(error->message), true))
			fuzz_report(psprintf("a message is not valid text: %s", error->message));
		passed = false;
	}
	PG_END_TRY();
	set_timer(0);
	RollbackAndReleaseCurrentSubTransaction();
	MemoryContextSwitchTo(caller);
	CurrentResourceOwner = owner;
	MemoryContextDelete(memory);
	return passed;
}

static void
run_target(const void *arg)
{
	FuzzInput input = *(const FuzzInput *) arg;
	const char *at = target->binary ? "" : pnstrdup(input.bytes, input.length);

	for (int i = 0; i < FUZZ_FIELDS; i++)
	{
		Size length = strcspn(at, "\t");

		input.fields[i] = pnstrdup(at, length);
		at += length + (at[length] != '\0');
	}
	target->run(&input);
}

static int
test_input(const uint8 *data, size_t size)
{
	static uint64 count;
	FuzzInput input = {(const char *) data, (int) size};

	if (++count % INPUTS_BETWEEN_CLEANUPS == 0)
	{
		SPI_connect();
		SPI_execute("CALL fuzz.remove_dead_rows()", false, 0);
		SPI_finish();
	}
	if (target->binary || pg_verifymbstr(input.bytes, input.length, true))
		fuzz_attempt(run_target, &input);
	return 0;
}

/* (target, libFuzzer's command line); libFuzzer ends the backend */
Datum
pgbatis_fuzz(PG_FUNCTION_ARGS)
{
	const char *name = argument_text(fcinfo, 0, "target");
	List *words = words_split(argument_text(fcinfo, 1, "command"), " \n");
	int argc = list_length(words);
	char **argv = palloc0((argc + 1) * sizeof(char *));

	for (target = fuzz_targets; target->name != NULL && strcmp(target->name, name) != 0;)
		target++;
	if (target->name == NULL)
		elog(ERROR, "there is no target \"%s\"", name);
	for (int i = 0; i < argc; i++)
		argv[i] = list_nth(words, i);
	pqsignal(SIGPROF, on_timer);
	PG_RETURN_INT32(LLVMFuzzerRunDriver(&argc, &argv, test_input));
}
