/*
 * staleness.c
 *	  Compares a function's arguments and result with what its statement reads and returns.
 *
 * Nothing is stored for this but the function itself, so an edit that changes neither is harmless.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"

#include "codegen/result_types.h"
#include "codegen/sql_caller.h"
#include "codegen/staleness.h"
#include "mapper/statement_reads.h"

static const char *
unread_argument(const Input *input)
{
	return psprintf("nothing reads its argument \"%s\"", input->name);
}

static const char *
missing_argument(const Input *input)
{
	return psprintf("it has no argument for \"%s\"", input->property);
}

static bool
reads_input(const StoredFunction *function, const ParameterPart *parameter, const Input *input)
{
	if (part_is_read_whole(parameter))
		return true;
	if (inputs_are_whole(function->signature.inputs))
		return parameter->properties != NIL || parameter->is_tested;
	return inputs_find(signature_property_inputs(function->signature.generator, parameter),
					   input->property) != NULL;
}

/* Without types, create_functions takes more for a whole parameter than either generator does. */
static const char *
layout_difference(const StoredFunction *function, const Statement *statement,
				  const ParameterPart *parameter)
{
	if (!inputs_are_whole(function->signature.inputs))
		return part_is_read_whole(parameter) ? "the statement takes its parameter as one value"
											 : NULL;
	return inputs_are_whole(signature_inputs(GENERATOR_FUNCTIONS, statement, parameter))
			   ? NULL
			   : "the statement takes its parameter by properties";
}

const char *
stale_fatally(const StoredFunction *function, const Statement *statement,
			  const ParameterPart *parameter)
{
	const Signature *signature = &function->signature;
	const char *difference;
	ListCell *cell;

	foreach(cell, signature->inputs)
		if (!reads_input(function, parameter, lfirst(cell)) &&
			!(inputs_are_whole(signature->inputs) && statement_root_readers(statement) != NIL))
			return unread_argument(lfirst(cell));
	if (signature->generator == GENERATOR_FUNCTIONS)
		return NULL;

	if (function->selects != (statement->kind == STATEMENT_SELECT))
		return function->selects ? "it was made for a select" : "it was made for a write";
	if ((difference = layout_difference(function, statement, parameter)) != NULL ||
		inputs_are_whole(signature->inputs))
		return difference;

	/* An interceptor may supply what the function cannot. */
	if (statement_is_intercepted(statement, INTERCEPT_PARAMETERS))
		return NULL;
	foreach(cell, signature_property_inputs(GENERATOR_API, parameter))
	{
		const Input *input = lfirst(cell);

		if (input->is_unguarded && inputs_find(signature->inputs, input->property) == NULL)
			return missing_argument(input);
	}
	return NULL;
}

static const char *
argument_difference(const Signature *old, const Signature *fresh)
{
	ListCell *cell;

	foreach(cell, fresh->inputs)
	{
		const Input *input = lfirst(cell);
		const Input *old_input = inputs_find(old->inputs, input->property);

		if (old_input == NULL)
			return missing_argument(input);
		if (old_input->type != input->type && old_input->type != input->wider_type)
			return psprintf("its argument \"%s\" is %s, where the statement takes %s",
							old_input->name, format_type_be(old_input->type),
							format_type_be(input->type));
		if (input->takes_null && !old_input->takes_null)
			return psprintf("its argument \"%s\" cannot pass null", old_input->name);
	}
	return NULL;
}

static bool
has_interceptors(const Statement *statement)
{
	return statement_is_intercepted(statement, INTERCEPT_PARAMETERS) ||
		   statement_is_intercepted(statement, INTERCEPT_SQL) ||
		   statement_is_intercepted(statement, INTERCEPT_RESULT);
}

const char *
stale_at_all(const StoredFunction *function, Table *summaries, const Statement *statement)
{
	const StatementSummary *summary = statement_summary_of(summaries, statement);
	const Signature *old = &function->signature;
	Signature fresh = signature_unnamed(old->generator, summaries, statement);
	const char *difference;

	if (!summary->analyses)
		return NULL;
	if (summary->is_partial)
		signature_keep_types(&fresh, old);
	if ((difference = argument_difference(old, &fresh)) != NULL)
		return difference;
	if (OidIsValid(old->row_type) != OidIsValid(fresh.row_type))
		return OidIsValid(old->row_type) ? "it returns rows, which the statement does not"
										 : "it does not return the statement's rows";
	if (old->is_stable && !fresh.is_stable && !summary->is_partial && !has_interceptors(statement))
		return "it is STABLE, and the statement may write";
	return OidIsValid(old->row_type) && old->row_type != JSONBOID
			   ? result_type_mismatch(statement, old->row_type)
			   : NULL;
}

const char *
stale_advice(const StoredFunction *function)
{
	const Signature *signature = &function->signature;

	if (signature->generator == GENERATOR_NONE)
		return "Change the function.";
	return psprintf("Run pgbatis.%s(%s, %s%s) again.", generator_name(signature->generator),
					quote_literal_cstr(function->namespace),
					quote_literal_cstr(get_namespace_name(function->schema)),
					signature->is_composite ? ", 'composite'" : "");
}

void
stale_raise(const StoredFunction *function, const char *difference)
{
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("function %s does not match its statement: %s", format_procedure(function->oid),
				   difference),
			errhint("%s", stale_advice(function)));
}

/* A quick look at what the statement keeps anyway.  It may err on the side of true. */
static bool
may_go_unread(Statement *statement, const Value *given, bool is_whole)
{
	const KeyTree *tree = statement_reads_of_call(statement)->parameter;
	int nread = 0;
	ListCell *cell;

	if (given->kind == VALUE_NULL || (!is_whole && given->kind != VALUE_MAP))
		return false;
	foreach(cell, tree->properties)
	{
		const KeyTree *property = lfirst(cell);

		nread += property->is_required &&
				 (is_whole || value_map_get(given, property->name, property->length) != NULL);
	}
	return is_whole ? nread == 0 && tree->use == USE_PRESENCE && tree->item == NULL
					: nread < given->map.count;
}

/* Leaves out those whose arguments were NULL. */
static List *
inputs_given(List *inputs, const Value *given)
{
	List *passed = NIL;
	ListCell *cell;

	if (inputs_are_whole(inputs))
		return inputs;
	foreach(cell, given->kind == VALUE_MAP ? inputs : NIL)
	{
		const char *key = ((Input *) lfirst(cell))->property;

		if (value_map_get(given, key, (int) strlen(key)) != NULL)
			passed = lappend(passed, lfirst(cell));
	}
	return passed;
}

void
stale_check_caller(FunctionCallInfo fcinfo, Statement *statement, const Value *given)
{
	bool is_whole;
	StoredFunction *function;
	const char *difference;

	if (!sql_caller_is_possible(fcinfo, &is_whole) || statement->fault != NULL ||
		!may_go_unread(statement, given, is_whole) ||
		(function = sql_caller_find(fcinfo, statement)) == NULL)
		return;
	function->signature.inputs = inputs_given(function->signature.inputs, given);
	difference = stale_fatally(function, statement, parameter_model_untyped(statement));
	if (difference != NULL)
		stale_raise(function, difference);
}
