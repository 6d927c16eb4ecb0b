/*
 * parse_analysis.c
 *	  Analyses a command, and searches for types of parameters with which it passes.
 *
 * At first every parameter is unknown, as a string or a null would be.  After an error about types,
 * each #{} is given each type in turn, and the search goes on from any attempt that got further.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "executor/executor.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "parser/parser.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "analyze/parse_analysis.h"
#include "executor/parameter_types.h"
#include "util/subxact.h"

#define MAX_ATTEMPTS 2000

/* How many of the latest parameters are also tried together, as in #{a} + #{b}. */
#define MAX_TOGETHER 4

/* What JSON binds as, and two types that the key of a nested select often has. */
static const Oid likely_types[] = {INT4OID,		 TEXTOID,  BOOLOID, NUMERICOID,	   INT4ARRAYOID,
								   TEXTARRAYOID, JSONBOID, DATEOID, TIMESTAMPTZOID};

typedef struct Attempt
{
	const SqlCommand *command;
	Oid *chosen;				  /* or UNKNOWNOID */
	const struct Attempt *origin; /* whose failure it answers */
	int *order;
	int nmet;
	Analysis analysis;
} Attempt;

typedef struct Search
{
	int nattempts;
	List *stops;   /* the offsets at which attempts have failed */
	Attempt *best; /* the one that passed, or whose error is the most telling */
} Search;

static void
describe_columns(Analysis *analysis, const Query *query)
{
	List *targets = query->commandType == CMD_SELECT ? query->targetList : query->returningList;
	ListCell *cell;

	if (query->commandType == CMD_UTILITY)
		analysis->columns = UtilityTupleDescriptor(query->utilityStmt);
	else if (query->commandType == CMD_SELECT || targets != NIL)
		analysis->columns = ExecCleanTypeFromTL(targets);
	if (analysis->columns != NULL)
		analysis->facts = column_facts_of(query, analysis->parsed->stmt, analysis->columns->natts);
	foreach(cell, targets)
		if (!((TargetEntry *) lfirst(cell))->resjunk)
			analysis->origins =
				lappend_oid(analysis->origins, ((TargetEntry *) lfirst(cell))->resorigtbl);
}

static void
parse_command(void *arg)
{
	Attempt *attempt = arg;
	List *parsed = raw_parser(attempt->command->sql, RAW_PARSE_DEFAULT);

	if (list_length(parsed) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("cannot tell where the commands of the statement begin and end"));
	attempt->analysis.parsed = linitial(parsed);
}

static void
analyse_command(void *arg)
{
	Attempt *attempt = arg;
	Analysis *analysis = &attempt->analysis;
	List *queries;
	ListCell *cell;

	prepare_check_command(analysis->parsed->stmt);
	queries = prepare_analyse(attempt->command, copyObjectImpl(analysis->parsed), analysis->types,
							  attempt->order);
	analysis->info = query_info_of(queries, attempt->command->sql);
	foreach(cell, queries)
		if (((Query *) lfirst(cell))->canSetTag)
			describe_columns(analysis, lfirst(cell));
}

/* The callbacks of a function that calls us would take the error's position for their own. */
static void
try_step(void (*step)(void *arg), Attempt *attempt)
{
	ErrorContextCallback *callbacks = error_context_stack;
	const char *sql = attempt->command->sql;
	ErrorData *error;

	error_context_stack = NULL;
	error = subxact_try(step, attempt, true);
	error_context_stack = callbacks;

	attempt->analysis.error = error;
	attempt->analysis.offset = error != NULL && error->cursorpos > 0
								   ? pg_mbcharcliplen(sql, (int) strlen(sql), error->cursorpos - 1)
								   : -1;
}

int
analysis_parses_until(const char *sql)
{
	SqlCommand command = {sql};
	Attempt attempt = {&command};

	try_step(parse_command, &attempt);
	return attempt.analysis.error ? attempt.analysis.offset : PG_INT32_MAX;
}

/* Before translation. */
static bool
message_begins(const ErrorData *error, const char *words)
{
	return error->message_id != NULL && strncmp(error->message_id, words, strlen(words)) == 0;
}

bool
analysis_misses_relation(const ErrorData *error)
{
	return error->sqlerrcode == ERRCODE_UNDEFINED_TABLE && message_begins(error, "relation ");
}

static Attempt *
make_attempt(const Attempt *origin, const Oid *chosen)
{
	int count = origin->command->narguments;
	Attempt *attempt = palloc0(sizeof(Attempt));

	CHECK_FOR_INTERRUPTS();
	attempt->command = origin->command;
	attempt->origin = origin;
	attempt->chosen = memcpy(palloc(count * sizeof(Oid)), chosen, count * sizeof(Oid));
	attempt->order = palloc0(count * sizeof(int));
	attempt->analysis.parsed = origin->analysis.parsed;
	attempt->analysis.types = memcpy(palloc(count * sizeof(Oid)), chosen, count * sizeof(Oid));
	try_step(analyse_command, attempt);
	for (int i = 0; i < count; i++)
		attempt->nmet += attempt->order[i] > 0;
	return attempt;
}

static bool
lacks_types(const ErrorData *error)
{
	return error->sqlerrcode == ERRCODE_AMBIGUOUS_FUNCTION ||
		   error->sqlerrcode == ERRCODE_INDETERMINATE_DATATYPE;
}

static bool
is_final(const Attempt *attempt)
{
	return attempt->analysis.error == NULL || !prepare_error_may_be_cured(attempt->analysis.error);
}

/* Analysis does not go through the text in order, so any new place to fail may be progress. */
static bool
got_further(const Search *search, const Attempt *attempt, const Attempt *origin)
{
	if (is_final(attempt) || attempt->nmet != origin->nmet)
		return attempt->nmet >= origin->nmet;
	return attempt->analysis.offset > origin->analysis.offset ||
		   !list_member_int(search->stops, attempt->analysis.offset);
}

/*
 * An error further right may have come first, if it is in a function's arguments or if the assumed
 * type has caused it.
 */
static bool
is_more_telling(const Attempt *attempt, const Attempt *best, Oid assumed)
{
	if (is_final(attempt) || attempt->nmet > best->nmet || lacks_types(best->analysis.error))
		return true;
	return attempt->nmet == best->nmet && attempt->analysis.offset > best->analysis.offset &&
		   OidIsValid(assumed) &&
		   strstr(attempt->analysis.error->message, format_type_be(assumed)) == NULL &&
		   !message_begins(best->analysis.error, "function ") &&
		   !message_begins(best->analysis.error, "procedure ");
}

/* The placeholders that analysis has met and that have no type yet, latest first. */
static List *
find_suspects(const Attempt *attempt)
{
	const SqlCommand *command = attempt->command;
	List *suspects = NIL;
	int below = PG_INT32_MAX;

	while (list_length(suspects) * lengthof(likely_types) < MAX_ATTEMPTS)
	{
		int latest = -1;

		CHECK_FOR_INTERRUPTS();
		for (int i = 0; i < command->narguments; i++)
			if (attempt->chosen[i] == UNKNOWNOID && attempt->order[i] < below &&
				attempt->order[i] > (latest < 0 ? 0 : attempt->order[latest]))
				latest = i;
		if (latest < 0)
			break;
		below = attempt->order[latest];
		suspects = list_append_unique_ptr(
			suspects, unconstify(Placeholder *, command->arguments[latest].placeholder));
	}
	return suspects;
}

static bool search_from(Search *search, const Attempt *origin);

/* Gives the suspects a type, or with InvalidOid their jdbcTypes.  Returns true to end the search.
 */
static bool
try_type(Search *search, const Attempt *origin, List *suspects, Oid type)
{
	const SqlCommand *command = origin->command;
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis attempt", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	Oid *chosen = palloc(command->narguments * sizeof(Oid));
	const Attempt *best = search->best;
	Attempt *attempt;
	bool ended = false;

	for (int i = 0; i < command->narguments; i++)
	{
		const Placeholder *placeholder = command->arguments[i].placeholder;
		Oid new = OidIsValid(type) ? type : placeholder->jdbc_type;

		chosen[i] =
			OidIsValid(new) && list_member_ptr(suspects, placeholder) ? new : origin->chosen[i];
	}
	attempt = make_attempt(origin, chosen);
	if (got_further(search, attempt, origin))
	{
		if (is_more_telling(attempt, best, type))
			search->best = attempt;
		ended = is_final(attempt) || search_from(search, attempt);
	}
	MemoryContextSwitchTo(caller);
	if (search->best == best)
		MemoryContextDelete(memory);
	return ended || ++search->nattempts >= MAX_ATTEMPTS;
}

static bool
try_types(Search *search, const Attempt *origin, List *suspects)
{
	if (OidIsValid(((Placeholder *) linitial(suspects))->jdbc_type) &&
		try_type(search, origin, suspects, InvalidOid))
		return true;
	for (int i = 0; i < lengthof(likely_types); i++)
		if (try_type(search, origin, suspects, likely_types[i]))
			return true;
	return false;
}

static bool
search_from(Search *search, const Attempt *origin)
{
	List *suspects = find_suspects(origin);
	List *together = NIL;
	ListCell *cell;

	check_stack_depth();
	search->stops = lappend_int(search->stops, origin->analysis.offset);
	foreach(cell, suspects)
	{
		together = lappend(together, lfirst(cell));
		if (try_types(search, origin, list_make1(lfirst(cell))))
			return true;
		if (list_length(together) > 1 &&
			(list_length(together) <= MAX_TOGETHER || lnext(suspects, cell) == NULL) &&
			try_types(search, origin, together))
			return true;
	}
	return false;
}

/* In #{a} + #{b}, one takes its type from the one assumed for the other. */
static bool
depends_on_assumed_type(const Attempt *attempt, int index)
{
	if (attempt->chosen[index] != UNKNOWNOID)
		return true;
	for (attempt = attempt->origin; attempt->order != NULL; attempt = attempt->origin)
		if (attempt->order[index] > 0 && attempt->analysis.types[index] == UNKNOWNOID)
			return true;
	return false;
}

Analysis
analysis_of(const SqlCommand *command)
{
	Attempt start = {command, palloc(command->narguments * sizeof(Oid))};
	Search search = {0};
	Analysis analysis;

	try_step(parse_command, &start);
	if (start.analysis.error != NULL)
		return start.analysis;

	for (int i = 0; i < command->narguments; i++)
		start.chosen[i] = UNKNOWNOID;
	search.best = make_attempt(&start, start.chosen);
	/* A list grows in the memory that it began in, which must outlast the attempts. */
	search.stops = list_make1_int(search.best->analysis.offset);
	if (!is_final(search.best))
		search_from(&search, search.best);

	analysis = search.best->analysis;
	analysis.has_assumed_types = !is_final(search.best) && search.best->origin != &start;
	analysis.undecided =
		!is_final(search.best) && (search.nattempts >= MAX_ATTEMPTS ||
								   (lacks_types(analysis.error) && search.best->nmet > 0));
	for (int i = 0; i < command->narguments; i++)
		if (depends_on_assumed_type(search.best, i))
			analysis.types[i] = UNKNOWNOID;
	return analysis;
}
