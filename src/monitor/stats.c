/*
 * stats.c
 *	  Keeps each statement's counts for the life of the connection, and the stack of spans.
 *
 * Nothing here points into a call or a Library, and ending a span allocates nothing.  That makes it
 * safe while a transaction aborts, or the backend exits.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/memutils.h"

#include "monitor/server_stats.h"
#include "monitor/stats.h"

#define INITIAL_SPANS 16

typedef struct StatsEntry
{
	StatementStats pending; /* first, since the Statement points at it */
	bool is_pending;
	struct StatsEntry *next_pending;
	StatementStats total;
	ServerStatsRef shared;
} StatsEntry;

typedef struct Span
{
	StatsEntry *entry; /* or NULL */
	int nest_level;	   /* of the transaction that it began in */
	bool is_counted;   /* among the calls */
	instr_time since;  /* zero if it is not timed */
	double earlier_ms;
} Span;

static Table *by_id;
static List *totals;
static StatsEntry *first_pending;

static Span *spans;
static int nspans;
static int max_spans;

static StatsEntry *
find_entry(const char *id)
{
	MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);
	StatsEntry *entry;

	if (by_id == NULL)
		by_id = table_new(TopMemoryContext);
	entry = table_get_name(by_id, id);
	if (entry == NULL)
	{
		entry = palloc0(sizeof(StatsEntry));
		entry->pending.id = entry->total.id = pstrdup(id);
		totals = lappend(totals, &entry->total);
		table_put_name(by_id, entry->total.id, entry);
	}
	MemoryContextSwitchTo(caller);
	return entry;
}

static inline StatsEntry *
entry_of(Statement *statement)
{
	if (statement == NULL)
		return NULL;
	if (unlikely(statement->stats == NULL))
		statement->stats = &find_entry(statement->id)->pending;
	return (StatsEntry *) statement->stats;
}

static inline StatementStats *
pending_of(StatsEntry *entry)
{
	if (!entry->is_pending)
	{
		entry->is_pending = true;
		entry->next_pending = first_pending;
		first_pending = entry;
	}
	return &entry->pending;
}

StatementStats *
stats_of(Statement *statement)
{
	return pending_of(entry_of(statement));
}

void
stats_flush(void)
{
	while (first_pending != NULL)
	{
		StatsEntry *entry = first_pending;
		StatementStats counts = entry->pending;

		first_pending = entry->next_pending;
		entry->is_pending = false;
		entry->pending = (StatementStats){counts.id};
		counts_add(&entry->total, &counts);
		server_stats_add(&entry->shared, &counts);
	}
}

static double
add_time(const Span *span)
{
	StatementStats *stats;
	instr_time taken;
	double whole_ms;

	if (span->entry == NULL || !span->is_counted || INSTR_TIME_IS_ZERO(span->since))
		return 0;
	INSTR_TIME_SET_CURRENT(taken);
	INSTR_TIME_SUBTRACT(taken, span->since);
	whole_ms = span->earlier_ms + INSTR_TIME_GET_MILLISEC(taken);
	stats = pending_of(span->entry);
	INSTR_TIME_ADD(stats->time, taken);
	stats->max_ms = Max(stats->max_ms, whole_ms);
	return whole_ms;
}

double
stats_leave(void)
{
	Assert(nspans > 0);
	return add_time(&spans[--nspans]);
}

/* A cursor that waits for its reader has no span, so an error elsewhere is not its own. */
static void
fail_spans(int nest_level)
{
	while (nspans > 0 && spans[nspans - 1].nest_level >= nest_level)
	{
		Span *span = &spans[nspans - 1];

		if (span->entry != NULL)
		{
			pending_of(span->entry)->errors++;
			pending_of(span->entry)->calls += !span->is_counted;
			span->is_counted = true;
		}
		stats_leave();
	}
}

static void
on_transaction(XactEvent event, void *arg)
{
	if (event != XACT_EVENT_ABORT && event != XACT_EVENT_PARALLEL_ABORT)
		return;
	fail_spans(0);
	stats_flush();
}

/* If a span is left, its call goes on, and will flush when it ends. */
static void
on_subtransaction(SubXactEvent event, SubTransactionId own, SubTransactionId parent, void *arg)
{
	if (event != SUBXACT_EVENT_ABORT_SUB)
		return;
	fail_spans(GetCurrentTransactionNestLevel());
	if (nspans == 0)
		stats_flush();
}

static void
enlarge_spans(void)
{
	if (spans == NULL)
	{
		RegisterXactCallback(on_transaction, NULL);
		RegisterSubXactCallback(on_subtransaction, NULL);
		spans = MemoryContextAlloc(TopMemoryContext, INITIAL_SPANS * sizeof(Span));
		max_spans = INITIAL_SPANS;
		return;
	}
	spans = repalloc(spans, 2 * sizeof(Span) * max_spans);
	max_spans *= 2;
}

void
stats_enter_untimed(Statement *statement)
{
	StatsEntry *entry = entry_of(statement);

	if (unlikely(nspans == max_spans))
		enlarge_spans();
	spans[nspans++] = (Span){entry, GetCurrentTransactionNestLevel(), true};
}

void
stats_reenter(Statement *statement, double earlier_ms)
{
	stats_enter_untimed(statement);
	spans[nspans - 1].earlier_ms = earlier_ms;
	INSTR_TIME_SET_CURRENT(spans[nspans - 1].since);
}

void
stats_enter(Statement *statement)
{
	stats_reenter(statement, 0);
}

void
stats_expect_call(Statement *statement)
{
	Span *span = &spans[nspans - 1];

	if (span->entry != NULL && span->is_counted)
	{
		add_time(span);
		INSTR_TIME_SET_CURRENT(span->since);
	}
	span->entry = entry_of(statement);
	span->is_counted = false;
}

void
stats_count_call(Statement *statement)
{
	Span *span = &spans[nspans - 1];

	span->entry = entry_of(statement);
	span->is_counted = true;
	pending_of(span->entry)->calls++;
}

List *
stats_all(void)
{
	stats_flush();
	return totals;
}

void
stats_reset(void)
{
	ListCell *cell;

	foreach(cell, stats_all())
	{
		StatementStats *total = lfirst(cell);

		*total = (StatementStats){total->id};
	}
}
