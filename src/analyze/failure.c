/*
 * failure.c
 *	  Turns an error into a Failure: finds its line, judges whether a real call must meet it, and
 *	  writes #{} and ${} where the error has what was rendered for them.
 */
#include "postgres.h"

#include "utils/formatting.h"

#include "analyze/failure.h"
#include "analyze/source_location.h"
#include "render/sql_lexer.h"
#include "util/words.h"

/* The types that SQL lets a literal follow, which invites INTERVAL #{v}. */
#define LITERAL_PREFIXES "interval date time timestamp timestamptz"

const char *
failure_text(const DryRun *run, const char *text)
{
	StringInfoData out;

	if (text == NULL)
		return NULL;
	initStringInfo(&out);
	while (*text != '\0')
	{
		const FormulaUse *use = dry_run_substitution(run, mark_number(text));

		if (use == NULL)
		{
			appendStringInfoChar(&out, *text++);
			continue;
		}
		appendStringInfo(&out, "${%s}",
						 use->formula->expression ? use->formula->expression->text : "");
		text += MARK_LENGTH;
	}
	return MemoryContextStrdup(run->keep, out.data);
}

Failure *
failure_create(const DryRun *run, Stage stage, const char *message, const char *hint)
{
	Failure *failure = MemoryContextAlloc(run->keep, sizeof(Failure));

	*failure = (Failure){stage,
						 "invalid-sql",
						 failure_text(run, message),
						 failure_text(run, hint),
						 run->script->statement->place,
						 linitial(run->script->branches)};
	if (run->path->is_incomplete && stage != STAGE_RENDERING)
		failure->doubt = "A volatile interceptor, which was not run, may change the SQL.";
	return failure;
}

Failure *
failure_of_rendering(const DryRun *run, const ErrorData *error)
{
	Failure *failure = failure_create(run, STAGE_RENDERING, error->message, error->hint);
	const Place *place = run->where.place;
	ListCell *cell;

	failure->place = *place;
	if (run->path->substitutions != NIL)
		failure->doubt = DOUBT_SUBSTITUTION;
	if (run->path->substitutions != NIL && strstr(error->message, MARK_PREFIX) != NULL)
		failure->message = NULL;
	if (ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_PROGRAM_LIMIT_EXCEEDED)
		failure->doubt = "It depends on the size of the parameters.";
	if (run->routines.interceptor != NULL)
	{
		failure->message = failure_text(run, psprintf("interceptor \"%s\" failed: %s",
													  run->routines.interceptor, error->message));
		failure->doubt = "It may need a setting or a right that real calls have.";
	}
	foreach(cell, run->script->faults)
		if (place == &((Fault *) lfirst(cell))->place)
			failure->code = NULL;
	foreach(cell, run->script->placeholders)
		if (place == &((PlaceholderUse *) lfirst(cell))->placeholder->place)
		{
			failure->code = "placeholder-in-quotes";
			failure->doubt = NULL;
		}
	return failure;
}

static const char *
placeholder_text(const Argument *argument)
{
	const PropertyPath *path = argument->placeholder->path;

	return psprintf("#{%s}", path ? path->text : "");
}

/* The number of a $n depends on the branches before it, and is nowhere in the mapper. */
static const char *
name_placeholders(const SqlCommand *command, const char *message)
{
	StringInfoData out;

	initStringInfo(&out);
	while (*message != '\0')
	{
		char *end = NULL;
		long number =
			*message == '$' && sql_is_digit(message[1]) ? strtol(message + 1, &end, 10) : 0;

		if (number < 1 || number > command->narguments)
		{
			appendStringInfoChar(&out, *message++);
			continue;
		}
		appendStringInfoString(&out, placeholder_text(&command->arguments[number - 1]));
		message = end;
	}
	return out.data;
}

/* The word before the offset, in lower case. */
static char *
word_before(const char *sql, int offset)
{
	int start;

	while (offset > 0 && sql_is_space(sql[offset - 1]))
		offset--;
	for (start = offset; start > 0 && sql_is_name_part(sql[start - 1]);)
		start--;
	return asc_tolower(sql + start, offset - start);
}

/* For a syntax error at a #{} that follows the name of a type.  Else NULL. */
static const char *
cast_hint(const SqlCommand *command, int offset)
{
	const char *type = word_before(command->sql, offset);

	for (int i = 0; i < command->narguments && words_contain(LITERAL_PREFIXES, type); i++)
		if (command->arguments[i].offset == offset)
			return psprintf("Only a literal can follow the name of a type.  Write %s::%s.",
							placeholder_text(&command->arguments[i]), type);
	return NULL;
}

static const char *
hint_for(const SqlCommand *command, const Analysis *analysis)
{
	const char *cast = analysis->parsed == NULL && analysis->offset >= 0
						   ? cast_hint(command, analysis->offset)
						   : NULL;

	if (cast != NULL)
		return cast;
	if (analysis->has_assumed_types)
		return "It fails whatever JSON types the parameters have.  A cast after a #{} gives it "
			   "another type.";
	return analysis->error->hint ? analysis->error->hint : analysis->error->detail;
}

Failure *
failure_of_analysis(const DryRun *run, const SqlCommand *command, const StandIns *stand_ins,
					const Analysis *analysis)
{
	const ErrorData *error = analysis->error;
	const char *message = stand_ins_restore(stand_ins, error->message, analysis->offset);
	SourceLocation location = source_location_of(run, command->sql, analysis->offset);
	Failure *failure;

	/* An error about a value quotes the author's literal, which may have a "$1" of its own. */
	if (ERRCODE_TO_CATEGORY(error->sqlerrcode) != ERRCODE_DATA_EXCEPTION)
		message = name_placeholders(command, message);
	failure = failure_create(run, analysis->parsed ? STAGE_ANALYSIS : STAGE_PARSING, message,
							 hint_for(command, analysis));
	failure->place = location.place;
	failure->branch = location.branch;
	failure->misses_relation = analysis_misses_relation(error);
	if (!stand_ins_are_irrelevant(stand_ins, error, analysis->offset, analysis->parsed != NULL))
	{
		failure->doubt = DOUBT_SUBSTITUTION;
		failure->message = NULL;
	}
	else if (analysis->undecided)
		failure->doubt = "It depends on the types of the parameters.";
	else if (error->sqlerrcode == ERRCODE_INSUFFICIENT_PRIVILEGE)
		failure->doubt = "Check as a role that may run the statement.";
	return failure;
}
