/*
 * statement_summary.c
 *	  Reduces the variants of a statement to the few facts that its callers depend on.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "analyze/coverage.h"
#include "analyze/resultmap_walk.h"
#include "analyze/statement_summary.h"
#include "mapper/statement_reads.h"
#include "store/routine.h"
#include "util/words.h"

/* What a list, a string or a number has without being an object. */
#define PSEUDO_PROPERTIES "size length empty isEmpty"

static bool
has_real_properties(const Variable *variable)
{
	ListCell *cell;

	foreach(cell, variable->properties)
	{
		const Variable *property = lfirst(cell);

		if (property->is_used_whole || !words_contain(PSEUDO_PROPERTIES, property->name))
			return true;
	}
	return false;
}

/* InvalidOid if it takes JSON to say it. */
static Oid
variable_type(const Variable *variable)
{
	Oid type = variable->type;

	if (variable->types_differ || variable->keys_are_read || has_real_properties(variable))
		return InvalidOid;
	if (variable->item != NULL)
	{
		Oid item = variable->item->item ? InvalidOid : variable_type(variable->item);
		Oid array = OidIsValid(item) && item != JSONBOID && item != JSONOID ? get_array_type(item)
																			: InvalidOid;

		return !OidIsValid(type) || type == array ? array : InvalidOid;
	}
	if (!OidIsValid(type) && variable->is_concatenated)
		return TEXTOID;
	return OidIsValid(type) && get_typtype(type) != TYPTYPE_PSEUDO ? type : InvalidOid;
}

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

static List *
add_input(List *inputs, Input new)
{
	Input *input = words_find_named(inputs, offsetof(Input, property), new.property, false);

	if (input != NULL)
	{
		input->type = input->type == new.type ? new.type : InvalidOid;
		input->wider_type = OidIsValid(input->type) ? input->wider_type : InvalidOid;
		return inputs;
	}
	input = palloc(sizeof(Input));
	*input = (Input){NULL, pstrdup(new.property), new.type, new.wider_type};
	return lappend(inputs, input);
}

static Input
input_of(const char *property, const Variable *variable)
{
	Oid type = variable_type(variable);
	Oid computed = variable->computed_type;
	bool is_wider = type_is_integer(type) && (computed == NUMERICOID || computed == INT8OID);

	return (Input){NULL, property, type, is_wider ? computed : InvalidOid};
}

static void
note_root(StatementSummary *summary, const Variable *root)
{
	ListCell *cell;

	foreach(cell, root ? root->properties : NIL)
	{
		const Variable *variable = lfirst(cell);

		summary->root_inputs = add_input(summary->root_inputs, input_of(variable->name, variable));
	}
}

static bool
is_selected_key(const Statement *statement, const char *name)
{
	const Statement *key = statement->select_key;
	ListCell *cell;

	foreach(cell, key && key->key_before ? key->key_properties : NIL)
		if (strcmp(((PropertyPath *) lfirst(cell))->text, name) == 0)
			return true;
	return false;
}

static void
note_coverage(StatementSummary *summary, const Coverage *coverage)
{
	const ScriptInfo *script = coverage->script;
	const Variable *root = script->variables.root;
	ListCell *cell;

	summary->only_reads &= coverage_only_reads(coverage);
	summary->cache_obstacle = coverage_cache_obstacle(coverage);
	summary->tests_parameter |= root->is_tested;
	foreach(cell, script->placeholders)
		summary->has_outputs |=
			script->statement->callable &&
			((PlaceholderUse *) lfirst(cell))->placeholder->mode != PARAMETER_IN;

	if (root->is_used_whole || root->keys_are_read || root->item != NULL)
	{
		summary->uses_parameter = true;
		summary->inputs = add_input(summary->inputs, input_of("_parameter", root));
	}
	foreach(cell, root->properties)
	{
		const Variable *variable = lfirst(cell);

		/* Otherwise it is only named by a #{} that comes before its <bind>. */
		bool is_read = variable->is_evaluated || variable->is_used_whole ||
					   variable->types_differ || variable->properties != NIL ||
					   variable->item != NULL;

		if (is_read && !is_selected_key(script->statement, variable->name))
			summary->inputs = add_input(summary->inputs, input_of(variable->name, variable));
	}
	note_root(summary, variable_find(&script->variables, root, ROOT_NAME));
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
	*summary = (StatementSummary){statement, .only_reads = statement->fault == NULL};
	summarise(summary, statement);
	if (statement->select_key != NULL)
		summarise(summary, statement->select_key);
	note_maps(summary);
	table_put_name(summaries, statement->id, summary);
	return summary;
}

List *
statement_root_inputs(Table *summaries, const Statement *statement)
{
	List *inputs = NIL;
	ListCell *select;
	ListCell *cell;

	foreach(select, statement_root_readers(statement))
		foreach(cell, statement_summary_of(summaries, lfirst(select))->root_inputs)
			inputs = add_input(inputs, *(Input *) lfirst(cell));
	return inputs;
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
