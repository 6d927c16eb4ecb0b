/*
 * variant.c
 *	  Renders a statement, and parses and analyses each of its commands as a call would.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/memutils.h"

#include "analyze/raw_tree.h"
#include "analyze/variant.h"
#include "planner/column_alias.h"
#include "statement/callable.h"
#include "statement/generated_keys.h"
#include "store/registry.h"
#include "util/subxact.h"
#include "util/words.h"

#define DOUBT_EARLIER "An earlier command of the statement may change that when it runs."

/* A variant in the making. */
typedef struct VariantBuilder
{
	DryRun run;
	Variant *variant;
} VariantBuilder;

typedef struct Command
{
	VariantBuilder *builder;
	const SqlCommand *written;
	SqlCommand command; /* as it would be run, but with the sites of ${} still marked */
	StandIns stand_ins;
	Analysis analysis;
	const char *doubt; /* what earlier commands do to any error of analysis */
} Command;

static void
keep_in_list(const VariantBuilder *builder, List **list, const void *member)
{
	MemoryContext caller = MemoryContextSwitchTo(builder->run.keep);

	*list = lappend(*list, unconstify(void *, member));
	MemoryContextSwitchTo(caller);
}

static Failure *
fail(const VariantBuilder *builder, Stage stage, const char *message, const char *hint)
{
	return builder->variant->failure = failure_create(&builder->run, stage, message, hint);
}

static void
note_constant_sorts(const Command *command)
{
	const VariantBuilder *builder = command->builder;
	ListCell *cell;

	foreach(cell, raw_tree_sort_parameters(command->analysis.parsed->stmt))
	{
		const Placeholder *placeholder;
		ConstantSort *sort;

		if (lfirst_int(cell) < 1 || lfirst_int(cell) > command->command.narguments)
			continue;
		placeholder = command->command.arguments[lfirst_int(cell) - 1].placeholder;
		sort = MemoryContextAlloc(builder->run.keep, sizeof(ConstantSort));
		*sort = (ConstantSort){
			placeholder->place,
			failure_text(&builder->run, placeholder->path ? placeholder->path->text : "")};
		keep_in_list(builder, &builder->variant->constant_sorts, sort);
	}
}

static void
note_optional_substitutions(const Command *command)
{
	ListCell *cell;

	foreach(cell, stand_ins_optional(&command->stand_ins))
	{
		FormulaUse *use = dry_run_substitution(&command->builder->run, lfirst_int(cell));

		if (use != NULL)
			use->is_like_property = true;
	}
}

/* These need no schema. */
static void
note_syntax(const Command *command)
{
	const VariantBuilder *builder = command->builder;
	Variant *variant = builder->variant;
	Node *parsed = command->analysis.parsed->stmt;

	if (IsA(parsed, UpdateStmt) || IsA(parsed, DeleteStmt))
	{
		Node *where = IsA(parsed, UpdateStmt) ? ((UpdateStmt *) parsed)->whereClause
											  : ((DeleteStmt *) parsed)->whereClause;

		if (raw_tree_filters_rows(where))
			variant->nfiltered++;
		else if (!command->stand_ins.in_code || (where == NULL && !command->stand_ins.gives_names))
			variant->nunfiltered++;
		else
			variant->nfiltered += where != NULL;
	}
	note_constant_sorts(command);
	if (raw_tree_new_table(parsed) != NULL)
		keep_in_list(builder, &variant->new_tables,
					 failure_text(&builder->run, raw_tree_new_table(parsed)->relname));
}

Fault *
missing_handler_fault(const TypeHandler *handler, Oid type, Place place)
{
	if (handler == NULL || handler->registered || registry_type_is_native(type) ||
		registry_handles_json_text(handler, type))
		return NULL;
	return fault_make(place, ERRCODE_UNDEFINED_OBJECT, "missing-handler",
					  "Give it SQL functions with pgbatis.register_type_handler.",
					  "type handler \"%s\" is not registered", handler->class_name);
}

static bool
is_in_arithmetic(const char *sql, const Argument *argument)
{
	const char *after = sql + argument->offset + argument->length;
	int before = argument->offset;

	while (before > 0 && words_is_space(sql[before - 1]))
		before--;
	while (words_is_space(*after))
		after++;
	return (before > 0 && strchr("+-*/%^", sql[before - 1])) ||
		   (*after && strchr("+-*/%^", *after));
}

static void
note_types(const Command *command)
{
	const VariantBuilder *builder = command->builder;

	for (int i = 0; i < command->command.narguments; i++)
	{
		const Placeholder *placeholder = command->command.arguments[i].placeholder;
		const PlaceholderUse *use = script_info_use(builder->run.script, placeholder);
		Oid type = command->analysis.types[i];
		MemoryContext caller;
		Fault *fault;

		/* Beside the stand-in NULL, a parameter is text for no reason. */
		if (type == UNKNOWNOID || (type == TEXTOID && stand_ins_have_null(&command->stand_ins)))
			type = placeholder->jdbc_type;
		if (!OidIsValid(type))
			continue;
		if (use != NULL && use->variable != NULL &&
			(placeholder->handler == NULL || placeholder->handler->to_sql == NULL))
		{
			variable_note_type(use->variable, type);
			if (type_is_number(placeholder->declared.type) &&
				is_in_arithmetic(command->command.sql, &command->command.arguments[i]))
				use->variable->computed_type = placeholder->declared.type;
		}

		caller = MemoryContextSwitchTo(builder->run.keep);
		fault = missing_handler_fault(placeholder->handler, type, placeholder->place);
		MemoryContextSwitchTo(caller);
		if (fault != NULL && strstr(fault->message, MARK_PREFIX) == NULL)
			keep_in_list(builder, &builder->variant->unhandled, fault);
	}
}

static void
analyse_with_stand_ins(Command *command)
{
	SqlCommand filled = command->command;
	Analysis *analysis = &command->analysis;

	command->stand_ins = stand_ins_choose(filled.sql);
	filled.sql = command->stand_ins.sql;
	do
		*analysis = analysis_of(&filled);
	while (
		analysis->error != NULL && analysis->parsed != NULL &&
		!stand_ins_are_irrelevant(&command->stand_ins, analysis->error, analysis->offset, true) &&
		stand_ins_vary(&command->stand_ins, analysis->offset));
}

static void
check_outputs(const Command *command)
{
	TupleDesc columns = command->analysis.columns;
	int noutputs = 0;

	for (int i = 0; i < command->written->narguments; i++)
		noutputs += command->written->arguments[i].placeholder->mode != PARAMETER_IN;
	if (noutputs != (columns ? columns->natts : 0))
		fail(command->builder, STAGE_ANALYSIS,
			 psprintf("call has %d OUT and INOUT placeholders, but its result has %d", noutputs,
					  columns ? columns->natts : 0),
			 NULL);
}

static bool
inserts_values(const Node *parsed)
{
	const InsertStmt *insert = (const InsertStmt *) parsed;

	return IsA(parsed, InsertStmt) && insert->onConflictClause == NULL &&
		   (insert->selectStmt == NULL ||
			castNode(SelectStmt, insert->selectStmt)->valuesLists != NIL);
}

static void
note_key_types(const VariantBuilder *builder, const Analysis *analysis)
{
	MemoryContext caller = MemoryContextSwitchTo(builder->run.keep);

	for (int i = 0; analysis->columns != NULL && i < analysis->columns->natts; i++)
		builder->variant->key_types = lappend_oid(
			builder->variant->key_types, analysis->facts[i].has_fixed_type
											 ? TupleDescAttr(analysis->columns, i)->atttypid
											 : InvalidOid);
	MemoryContextSwitchTo(caller);
}

static void
check_generated_keys(const Command *command)
{
	const Statement *statement = command->builder->run.script->statement;
	PreparedPlan plan = {.info = command->analysis.info};
	GeneratedKeys keys = {.of_several_commands = command->builder->run.rendering.ncommands > 1};
	SqlCommand filled = command->command;
	Analysis analysis = command->analysis;

	if (!keys_come_from(&keys, statement, &plan))
		return;
	filled.sql = command->stand_ins.sql;
	if (analysis.columns == NULL)
	{
		filled = keys_add_returning(statement, &filled, &plan);
		analysis = analysis_of(&filled);
	}
	if (analysis.error != NULL)
		fail(command->builder, STAGE_ANALYSIS, analysis.error->message,
			 "For useGeneratedKeys, the command returns the columns of keyColumn.");
	else if (analysis.columns && analysis.columns->natts < list_length(statement->key_properties))
		fail(command->builder, STAGE_ANALYSIS,
			 "statement returns fewer columns than keyProperty has properties", NULL);
	else if (!keys.of_several_commands && inserts_values(analysis.parsed->stmt))
		note_key_types(command->builder, &analysis);
}

ResultColumns *
result_columns_copy(const ResultColumns *columns)
{
	int natts = columns->descriptor->natts;
	ResultColumns *copy = palloc(sizeof(ResultColumns));

	*copy = *columns;
	copy->descriptor = CreateTupleDescCopy(columns->descriptor);
	copy->origins = list_copy(columns->origins);
	copy->spellings = palloc(natts * sizeof(char *));
	copy->facts = palloc(natts * sizeof(ColumnFacts));
	for (int i = 0; i < natts; i++)
	{
		copy->spellings[i] = pstrdup(columns->spellings[i]);
		copy->facts[i] = columns->facts[i];
	}
	return copy;
}

static void
note_columns(const Command *command)
{
	const VariantBuilder *builder = command->builder;
	const Analysis *analysis = &command->analysis;
	const Node *parsed = analysis->parsed->stmt;
	ResultColumns result = {.descriptor = analysis->columns,
							.origins = analysis->origins,
							.is_limited = raw_tree_is_limited(parsed),
							.are_outputs = builder->run.script->statement->callable &&
										   callable_has_outputs(command->written),
							.spellings =
								alias_spellings(command->stand_ins.sql, parsed, analysis->columns),
							.facts = analysis->facts};
	MemoryContext caller = MemoryContextSwitchTo(builder->run.keep);

	builder->variant->result_sets =
		lappend(builder->variant->result_sets, result_columns_copy(&result));
	MemoryContextSwitchTo(caller);

	/* After AS, the stand-in NULL is a label. */
	for (int i = 0; command->stand_ins.in_code && i < analysis->columns->natts; i++)
		if (strcmp(NameStr(TupleDescAttr(analysis->columns, i)->attname), "null") == 0)
			builder->variant->has_unknown_columns = true;
}

static const char *
cache_obstacle(const QueryInfo *info)
{
	if (!info->read_only)
		return "locks or writes rows";
	if (info->is_volatile)
		return "calls a volatile function";
	if (info->row_security)
		return "reads a table with row-level security";
	return info->cacheable
			   ? NULL
			   : "calls a stable function, reads the clock, or reads what changes without a commit";
}

static void
note_results(Command *command)
{
	const VariantBuilder *builder = command->builder;
	const Analysis *analysis = &command->analysis;
	Variant *variant = builder->variant;
	Node *parsed = analysis->parsed->stmt;

	variant->only_reads &= analysis->info.read_only && !analysis->info.is_volatile;
	if (variant->cache_obstacle == NULL)
		variant->cache_obstacle = cache_obstacle(&analysis->info);
	if (analysis->columns != NULL)
		note_columns(command);

	if (analysis->info.command == CMD_UTILITY ||
		(analysis->info.command == CMD_SELECT && analysis->info.is_volatile))
		command->doubt = DOUBT_EARLIER;
	if (analysis->info.command == CMD_UTILITY && variant->utility == NULL &&
		raw_tree_new_table(parsed) == NULL && !IsA(parsed, CallStmt) && !IsA(parsed, ExplainStmt) &&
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
	const VariantBuilder *builder = command->builder;
	const Statement *statement = builder->run.script->statement;
	Variant *variant = builder->variant;
	ErrorData *error;

	command->command = *command->written;
	if (statement->callable && (error = subxact_try(rewrite_call, command, true)) != NULL)
	{
		fail(builder, STAGE_PARSING, error->message, error->hint)->doubt =
			variant->path.substitutions ? DOUBT_SUBSTITUTION : NULL;
		return;
	}

	analyse_with_stand_ins(command);
	variant->substitutes_code |= command->stand_ins.in_code;
	variant->has_unknown_columns |=
		command->stand_ins.gives_columns || command->stand_ins.gives_names;
	note_optional_substitutions(command);
	if (command->analysis.parsed != NULL)
		note_syntax(command);
	if (command->analysis.error != NULL)
	{
		variant->failure = failure_of_analysis(&builder->run, &command->command,
											   &command->stand_ins, &command->analysis);
		if (variant->failure->doubt == NULL && command->analysis.parsed != NULL)
			variant->failure->doubt = command->doubt;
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
check_commands(VariantBuilder *builder)
{
	Variant *variant = builder->variant;
	Command command = {builder};
	Failure *doubtful = NULL;

	for (int i = 0; i < builder->run.rendering.ncommands && variant->failure == NULL; i++)
	{
		CHECK_FOR_INTERRUPTS();
		command.written = &builder->run.rendering.commands[i];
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
variant_create(ScriptInfo *script)
{
	ParameterTree *variables = &script->variables;
	Variant *variant = palloc0(sizeof(Variant));
	VariantBuilder builder = {
		{.script = script, .path = &variant->path, .keep = CurrentMemoryContext}, variant};
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis variant", ALLOCSET_DEFAULT_SIZES);
	ErrorData *error;
	ListCell *cell;

	variant->parameter = variable_value(variables, variables->root);
	variant->usual_size = variables->usual_size;
	variant->only_reads = true;
	variant->samples = palloc(list_length(variables->all) * sizeof(Sample *));
	foreach(cell, variables->all)
		variant->samples[foreach_current_index(cell)] = ((Variable *) lfirst(cell))->sample;

	MemoryContextSwitchTo(scratch);
	error = dry_run_render(&builder.run);
	if (error != NULL)
		variant->failure = failure_of_rendering(&builder.run, error);
	else
		check_commands(&builder);
	variant->only_reads &= !variant->path.may_write;
	variant->has_unknown_columns |= variant->path.is_incomplete;
	MemoryContextSwitchTo(builder.run.keep);
	MemoryContextDelete(scratch);
	return variant;
}

void
variant_restore(const Variant *variant, ScriptInfo *script)
{
	ListCell *cell;

	parameter_tree_reset(&script->variables);
	script->variables.usual_size = variant->usual_size;
	foreach(cell, script->variables.all)
		((Variable *) lfirst(cell))->sample = variant->samples[foreach_current_index(cell)];
}
