/*
 * variant.c
 *	  Takes each command of a rendering through the steps of a call, short of running it.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/memutils.h"

#include "analyze/dry_run.h"
#include "analyze/parse_analysis.h"
#include "analyze/raw_tree.h"
#include "analyze/stand_ins.h"
#include "check/script_checks.h"
#include "statement/callable.h"
#include "statement/generated_keys.h"
#include "util/subxact.h"

#define DOUBT_BLANK "It depends on the text of a ${}."
#define DOUBT_EARLIER "An earlier command of the statement may change that when it runs."

typedef struct Command
{
	Trial *trial;
	const SqlCommand *written;
	SqlCommand command; /* as it would be run, but with its blanks still marked */
	Blanks blanks;
	Analysis analysis;
	const char *doubt; /* what earlier commands do to any error of analysis */
} Command;

static const char *
keep_text(const Trial *trial, const char *text)
{
	return text ? MemoryContextStrdup(trial->keep, text) : NULL;
}

static void
keep_in_list(const Trial *trial, List **list, const void *member)
{
	MemoryContext caller = MemoryContextSwitchTo(trial->keep);

	*list = lappend(*list, unconstify(void *, member));
	MemoryContextSwitchTo(caller);
}

static Failure *
fail(const Trial *trial, Stage stage, const char *message, const char *hint)
{
	Failure *failure = MemoryContextAlloc(trial->keep, sizeof(Failure));

	*failure = (Failure){stage, "invalid-sql", keep_text(trial, message), keep_text(trial, hint)};
	trial_locate(trial, NULL, -1, failure);
	trial->variant->failure = failure;
	return failure;
}

static void
fail_to_render(const Trial *trial, const ErrorData *error)
{
	Failure *failure = fail(trial, STAGE_RENDERING, error->message, error->hint);
	const Place *place = trial->where.place;
	ListCell *cell;

	failure->place = *place;
	if (trial->variant->blanks != NIL)
		failure->doubt = DOUBT_BLANK;
	if (ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_PROGRAM_LIMIT_EXCEEDED)
		failure->doubt = "It depends on the size of the parameters.";
	foreach(cell, trial->outline->faults)
		if (place == &((Fault *) lfirst(cell))->place)
			failure->code = NULL;
	foreach(cell, trial->outline->placeholders)
		if (place == &((PlaceholderUse *) lfirst(cell))->placeholder->place)
		{
			failure->code = "placeholder-in-quotes";
			failure->doubt = NULL;
		}
}

static void
fail_to_analyse(const Command *command)
{
	const Analysis *analysis = &command->analysis;
	const ErrorData *error = analysis->error;
	Failure *failure = fail(command->trial, analysis->parsed ? STAGE_ANALYSIS : STAGE_PARSING,
							error->message, error->hint ? error->hint : error->detail);

	trial_locate(command->trial, command->command.sql, analysis->offset, failure);
	if (analysis->has_guesses)
		failure->hint = "It fails whatever JSON types the parameters have.  A cast after a #{} "
						"gives it another type.";
	failure->misses_relation = analysis_misses_relation(error);
	if (!blanks_are_innocent(&command->blanks, error, analysis->offset, analysis->parsed != NULL))
	{
		failure->doubt = DOUBT_BLANK;
		failure->message = NULL;
	}
	else if (analysis->undecided)
		failure->doubt = "It depends on the types of the parameters.";
	else if (error->sqlerrcode == ERRCODE_INSUFFICIENT_PRIVILEGE)
		failure->doubt = "Check as a role that may run the statement.";
	else if (analysis->parsed != NULL)
		failure->doubt = command->doubt;
}

/* These need no schema. */
static void
note_syntax(const Command *command)
{
	const Trial *trial = command->trial;
	Variant *variant = trial->variant;
	Node *parsed = command->analysis.parsed->stmt;

	if (IsA(parsed, UpdateStmt) || IsA(parsed, DeleteStmt))
	{
		Node *where = IsA(parsed, UpdateStmt) ? ((UpdateStmt *) parsed)->whereClause
											  : ((DeleteStmt *) parsed)->whereClause;

		if (syntax_filters_rows(where))
			variant->nfiltered++;
		else if (!command->blanks.in_code || (where == NULL && !command->blanks.gives_names))
			variant->nunfiltered++;
		else
			variant->nfiltered += where != NULL;
	}
	if (syntax_new_table(parsed) != NULL)
		keep_in_list(trial, &variant->new_tables,
					 keep_text(trial, syntax_new_table(parsed)->relname));
}

static void
note_types(const Command *command)
{
	const Trial *trial = command->trial;

	for (int i = 0; i < command->command.narguments; i++)
	{
		const Placeholder *placeholder = command->command.arguments[i].placeholder;
		const PlaceholderUse *use = outline_use(trial->outline, placeholder);
		Oid type = command->analysis.types[i];
		MemoryContext caller;
		Fault *fault;

		/* Beside the stand-in NULL, a parameter is text for no reason. */
		if (type == UNKNOWNOID || (type == TEXTOID && blanks_have_null(&command->blanks)))
			type = placeholder->jdbc_type;
		if (!OidIsValid(type))
			continue;
		if (use != NULL && use->variable != NULL && lint_handler_passes(placeholder->handler))
			variable_note_type(use->variable, type);

		caller = MemoryContextSwitchTo(trial->keep);
		fault = lint_handler_for(placeholder->handler, type, placeholder->place);
		MemoryContextSwitchTo(caller);
		if (fault != NULL)
			keep_in_list(trial, &trial->variant->unhandled, fault);
	}
}

static void
analyse_with_stand_ins(Command *command)
{
	SqlCommand filled = command->command;
	Analysis *analysis = &command->analysis;

	command->blanks = blanks_fill(filled.sql);
	filled.sql = command->blanks.sql;
	do
		*analysis = analysis_of(&filled);
	while (analysis->error != NULL && analysis->parsed != NULL &&
		   !blanks_are_innocent(&command->blanks, analysis->error, analysis->offset, true) &&
		   blanks_vary(&command->blanks, analysis->offset));
}

static void
check_outputs(const Command *command)
{
	TupleDesc columns = command->analysis.columns;
	int noutputs = 0;

	for (int i = 0; i < command->written->narguments; i++)
		noutputs += command->written->arguments[i].placeholder->mode != PARAMETER_IN;
	if (noutputs != (columns ? columns->natts : 0))
		fail(command->trial, STAGE_ANALYSIS,
			 psprintf("call has %d OUT and INOUT placeholders, but its result has %d", noutputs,
					  columns ? columns->natts : 0),
			 NULL);
}

static void
check_generated_keys(const Command *command)
{
	const Statement *statement = command->trial->outline->statement;
	PreparedPlan plan = {.info = command->analysis.info};
	GeneratedKeys keys = {.of_several_commands = command->trial->rendering.ncommands > 1};
	SqlCommand filled = command->command;
	Analysis analysis = command->analysis;

	if (!keys_come_from(&keys, statement, &plan))
		return;
	filled.sql = command->blanks.sql;
	if (analysis.columns == NULL)
	{
		filled = keys_add_returning(statement, &filled, &plan);
		analysis = analysis_of(&filled);
	}
	if (analysis.error != NULL)
		fail(command->trial, STAGE_ANALYSIS, analysis.error->message,
			 "For useGeneratedKeys, the command returns the columns of keyColumn.");
	else if (analysis.columns && analysis.columns->natts < list_length(statement->key_properties))
		fail(command->trial, STAGE_ANALYSIS,
			 "statement returns fewer columns than keyProperty has properties", NULL);
}

static void
note_results(Command *command)
{
	const Trial *trial = command->trial;
	const Analysis *analysis = &command->analysis;
	Variant *variant = trial->variant;
	Node *parsed = analysis->parsed->stmt;

	variant->only_reads &= analysis->info.read_only && !analysis->info.is_volatile;
	if (analysis->columns != NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(trial->keep);

		variant->result_sets =
			lappend(variant->result_sets, CreateTupleDescCopy(analysis->columns));
		MemoryContextSwitchTo(caller);
	}

	if (analysis->info.command == CMD_UTILITY ||
		(analysis->info.command == CMD_SELECT && analysis->info.is_volatile))
		command->doubt = DOUBT_EARLIER;
	if (analysis->info.command == CMD_UTILITY && variant->utility == NULL &&
		syntax_new_table(parsed) == NULL && !IsA(parsed, CallStmt) && !IsA(parsed, ExplainStmt) &&
		!IsA(parsed, DeclareCursorStmt))
		variant->utility = CreateCommandName(parsed);
}

static void
rewrite_call(void *arg)
{
	Command *command = arg;

	command->command = callable_rewrite(command->written);
}

static void
check_command(Command *command)
{
	const Trial *trial = command->trial;
	const Statement *statement = trial->outline->statement;
	Variant *variant = trial->variant;
	ErrorData *error;

	command->command = *command->written;
	if (statement->callable && (error = subxact_try(rewrite_call, command, true)) != NULL)
	{
		fail(trial, STAGE_PARSING, error->message, error->hint)->doubt =
			variant->blanks ? DOUBT_BLANK : NULL;
		return;
	}

	analyse_with_stand_ins(command);
	variant->has_blank_code |= command->blanks.in_code;
	variant->has_unknown_columns |= command->blanks.gives_columns || command->blanks.gives_names;
	if (command->analysis.parsed != NULL)
		note_syntax(command);
	if (command->analysis.error != NULL)
	{
		fail_to_analyse(command);
		return;
	}

	note_types(command);
	if (statement->callable && callable_has_outputs(command->written))
	{
		variant->has_unknown_columns = true;
		check_outputs(command);
	}
	else if (statement->use_generated_keys)
		check_generated_keys(command);
	note_results(command);
}

static void
check_commands(Trial *trial)
{
	Variant *variant = trial->variant;
	Command command = {trial};
	Failure *doubtful = NULL;

	for (int i = 0; i < trial->rendering.ncommands && variant->failure == NULL; i++)
	{
		CHECK_FOR_INTERRUPTS();
		command.written = &trial->rendering.commands[i];
		check_command(&command);

		/* A later command may still have an error that is certain. */
		if (variant->failure != NULL && variant->failure->doubt != NULL)
		{
			doubtful = doubtful ? doubtful : variant->failure;
			command.doubt = DOUBT_EARLIER;
			variant->failure = NULL;
		}
	}
	if (variant->failure == NULL)
		variant->failure = doubtful;
}

Variant *
variant_create(Outline *outline)
{
	Variables *variables = &outline->variables;
	Variant *variant = palloc0(sizeof(Variant));
	Trial trial = {.outline = outline, .variant = variant, .keep = CurrentMemoryContext};
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis variant", ALLOCSET_DEFAULT_SIZES);
	ErrorData *error;
	ListCell *cell;

	variant->parameter = variable_value(variables, variables->root);
	variant->usual_size = variables->usual_size;
	variant->only_reads = true;
	variant->guesses = palloc(list_length(variables->all) * sizeof(Guess *));
	foreach(cell, variables->all)
		variant->guesses[foreach_current_index(cell)] = ((Variable *) lfirst(cell))->guess;

	MemoryContextSwitchTo(scratch);
	error = trial_render(&trial);
	if (error != NULL)
		fail_to_render(&trial, error);
	else
		check_commands(&trial);
	MemoryContextSwitchTo(trial.keep);
	MemoryContextDelete(scratch);
	return variant;
}

void
variant_restore(const Variant *variant, Outline *outline)
{
	ListCell *cell;

	variables_reset(&outline->variables);
	outline->variables.usual_size = variant->usual_size;
	foreach(cell, outline->variables.all)
		((Variable *) lfirst(cell))->guess = variant->guesses[foreach_current_index(cell)];
}
