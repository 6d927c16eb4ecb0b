/*
 * statement_summary.c
 *	  Reduces the variants of a statement to the few facts that its callers depend on.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "analyze/certainty.h"
#include "analyze/resultmap_walk.h"
#include "analyze/statement_summary.h"
#include "store/routine.h"
#include "util/subxact.h"

static bool
is_volatile(Routine *routine)
{
	return routine != NULL && func_volatile(routine_function(routine)) == PROVOLATILE_VOLATILE;
}

static bool
calls_volatile_static(const ExprNode *node, bool at_root, void *statement)
{
	return is_volatile(registered_static(statement, node));
}

static bool
takes_raw_text(const ScriptInfo *script, const Variant *variant)
{
	ListCell *cell;

	foreach(cell, variant->path.substitutions)
		if (script->statement->raw_substitution || ((FormulaUse *) lfirst(cell))->is_listed_raw)
			return true;
	return false;
}

/* In doubt a statement writes: that costs its function GET requests, and nothing else. */
static bool
coverage_only_reads(const Coverage *coverage)
{
	const ScriptInfo *script = coverage->script;
	bool reads = coverage_is_complete(coverage) && script->faults == NIL;
	ListCell *cell;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);

		reads &= variant->only_reads && !takes_raw_text(script, variant);
	}
	foreach(cell, reads ? script->formulas : NIL)
	{
		const Expression *expression = ((FormulaUse *) lfirst(cell))->formula->expression;

		reads &= expression == NULL || !expr_walk(expression, calls_volatile_static,
												  unconstify(Statement *, script->statement));
	}
	foreach(cell, reads ? script->placeholders : NIL)
	{
		const TypeHandler *handler = ((PlaceholderUse *) lfirst(cell))->placeholder->handler;

		reads &= handler == NULL || !is_volatile(handler->to_sql);
	}
	return reads;
}

/* In doubt there is none. */
static const char *
coverage_cache_obstacle(const Coverage *coverage)
{
	const char *obstacle = NULL;
	ListCell *cell;

	foreach(cell, coverage_is_complete(coverage) ? coverage->variants : NIL)
	{
		const Variant *variant = lfirst(cell);

		if (variant->failure != NULL)
			continue;
		if (variant->cache_obstacle == NULL)
			return NULL;
		obstacle = variant->cache_obstacle;
	}
	return obstacle;
}

static void
note_maps(StatementSummary *summary)
{
	List *maps = NIL;
	ListCell *cell;
	ListCell *mapping_cell;

	foreach(cell, summary->statement->result_maps)
		maps = resultmaps_reached(maps, lfirst(cell));
	foreach(cell, maps)
		foreach(mapping_cell, ((ResultMap *) lfirst(cell))->automatic_handlers)
			summary->only_reads &= !is_volatile(((TypeHandler *) lfirst(mapping_cell))->from_sql);
	foreach(cell, maps)
		foreach(mapping_cell, ((ResultMap *) lfirst(cell))->mappings)
		{
			const Mapping *mapping = lfirst(mapping_cell);

			if (mapping->select != NULL)
				summary->nested = list_append_unique_ptr(summary->nested, mapping->select);
			if (mapping->handler != NULL && is_volatile(mapping->handler->from_sql))
				summary->only_reads = false;
		}
}

static void
note_error(StatementSummary *summary, const Fault *error)
{
	summary->is_partial = true;
	summary->error = summary->error ? summary->error : error;
}

static const Fault *
fault_of(const Failure *failure)
{
	return fault_make(failure->place,
					  failure->misses_relation ? ERRCODE_UNDEFINED_TABLE : ERRCODE_SYNTAX_ERROR,
					  "invalid-sql", NULL, "%s", failure->message);
}

static void
note_variants(StatementSummary *summary, const Coverage *coverage)
{
	const ScriptInfo *script = coverage->script;
	bool analyses = false;
	ListCell *cell;

	foreach(cell, script->faults)
		note_error(summary, lfirst(cell));
	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);
		const Failure *failure = variant->failure;

		analyses |= failure == NULL || failure->doubt != NULL;
		if (script->statement == summary->statement)
			summary->returns_rows |= variant->result_sets != NIL;
		if (failure == NULL || failure->message == NULL)
			continue;
		if (failure->doubt != NULL)
			summary->is_partial |= !bms_is_subset(variant->path.taken, coverage->passed);
		else if (summary->error == NULL && failure_is_certain(coverage, variant))
			note_error(summary, fault_of(failure));
	}
	summary->analyses &= analyses || summary->error == NULL;
}

static void
note_handled_type(void *arg)
{
	const PlaceholderUse *use = arg;
	Oid *types;
	int count;

	get_func_signature(routine_function(use->placeholder->handler->to_sql), &types, &count);
	use->variable->declared_type = types[0];
}

/* A handler's function may have been dropped, which is for check_mappers to say. */
static void
note_placeholder(StatementSummary *summary, const ScriptInfo *script, PlaceholderUse *use)
{
	const Placeholder *placeholder = use->placeholder;

	summary->has_outputs |= script->statement->callable && placeholder->mode != PARAMETER_IN;
	if (use->variable != NULL && placeholder->handler != NULL &&
		placeholder->handler->to_sql != NULL)
		subxact_try(note_handled_type, use, true);
}

static void
note_coverage(StatementSummary *summary, const Coverage *coverage)
{
	ScriptInfo *script = coverage->script;
	ListCell *cell;

	summary->only_reads &= coverage_only_reads(coverage);
	summary->cache_obstacle = coverage_cache_obstacle(coverage);
	foreach(cell, script->placeholders)
		note_placeholder(summary, script, lfirst(cell));
	note_variants(summary, coverage);
	parameter_model_add_script(summary->parameter, script);
}

/* A Coverage can be large, so it goes at once. */
static void
summarise(StatementSummary *summary, const Statement *statement)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis coverage", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	const Coverage *coverage = coverage_of(statement);

	MemoryContextSwitchTo(caller);
	note_coverage(summary, coverage);
	MemoryContextDelete(memory);
}

const StatementSummary *
statement_summary_of(Table *summaries, const Statement *statement)
{
	StatementSummary *summary = table_get_name(summaries, statement->id);

	if (summary != NULL)
		return summary;
	summary = palloc(sizeof(StatementSummary));
	*summary = (StatementSummary){statement,
								  palloc0(sizeof(ParameterPart)),
								  .analyses = statement->fault == NULL,
								  .is_partial = statement->fault != NULL,
								  .error = statement->fault,
								  .only_reads = statement->fault == NULL};
	summarise(summary, statement);
	if (statement->select_key != NULL)
		summarise(summary, statement->select_key);
	note_maps(summary);
	table_put_name(summaries, statement->id, summary);
	return summary;
}

static const ParameterPart *
summarised_parameter(const Statement *statement, void *summaries)
{
	return statement_summary_of(summaries, statement)->parameter;
}

ParameterPart *
statement_parameter(Table *summaries, const Statement *statement)
{
	return parameter_model_of_call(statement, summarised_parameter, summaries);
}

bool
statement_only_reads(Table *summaries, const Statement *statement)
{
	List *reached = list_make1(unconstify(Statement *, statement));

	for (int i = 0; i < list_length(reached); i++)
	{
		const StatementSummary *summary = statement_summary_of(summaries, list_nth(reached, i));

		CHECK_FOR_INTERRUPTS();
		if (!summary->only_reads)
			return false;
		reached = list_concat_unique_ptr(reached, summary->nested);
	}
	return true;
}
