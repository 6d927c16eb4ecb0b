/*
 * signature.c
 *	  Chooses the arguments of a statement's function, and gives them their names and types.
 *
 * Users' SQL depends on the signatures that create_functions gives, so they never change.  Where
 * create_api can do better, the two part here.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/expected_type.h"
#include "codegen/signature.h"
#include "codegen/sql_name.h"
#include "mapper/statement_reads.h"
#include "reflection/parameter_object.h"
#include "util/words.h"

/* Two more are skip and take. */
#define MAX_INPUTS (FUNC_MAX_ARGS - 2)

const char *
generator_name(Generator generator)
{
	return generator == GENERATOR_API ? "create_api" : "create_functions";
}

Input *
inputs_find(List *inputs, const char *property)
{
	return words_find_named(inputs, offsetof(Input, property), property, false);
}

/* A string binds as whatever the SQL asks for, so create_api takes text for any single value. */
static Input *
input_of(Generator generator, const char *property, const ParameterPart *part)
{
	Input *input = palloc0(sizeof(Input));

	input->property = property;
	input->is_unguarded = !(part->usage & USAGE_TESTED);
	if (generator == GENERATOR_FUNCTIONS)
	{
		input->type = OidIsValid(part->exact_type) ? part->exact_type : JSONBOID;
		input->wider_type = part->wider_type;
		return input;
	}
	input->type = expected_type_of(part);
	input->type = OidIsValid(input->type) ? input->type : TEXTOID;
	input->takes_null = (part->usage & USAGE_KEY_TEST) != 0;
	return input;
}

static List *
whole_parameter(const char *name, Oid type)
{
	Input *input = palloc(sizeof(Input));

	*input = (Input){name, WHOLE_PARAMETER, type};
	return list_make1(input);
}

/* The input for a parameter that is a list, under whichever of its names; else NIL. */
static List *
list_input(Generator generator, const ParameterPart *parameter)
{
	Oid type = JSONBOID;
	bool is_list = generator == GENERATOR_FUNCTIONS;
	ListCell *cell;

	foreach(cell, parameter->properties)
	{
		const ParameterPart *part = lfirst(cell);
		Oid own = input_of(generator, part->name, part)->type;

		if (!words_contain(LIST_NAMES, part->name) ||
			(OidIsValid(part->exact_type) && !type_is_array(part->exact_type)))
			return NIL;
		is_list |= part->item != NULL || type_is_array(own);
		type = type == JSONBOID && type_is_array(own) ? own : type;
	}
	if (parameter->properties == NIL || !is_list)
		return NIL;
	return whole_parameter(list_length(parameter->properties) > 1
							   ? "list"
							   : ((ParameterPart *) linitial(parameter->properties))->name,
						   type);
}

/* param1 is another name for the first argument of a declared method. */
static const char *
declared_name(const ParameterPart *parameter, const char *name)
{
	const Property *property =
		class_has_properties(parameter->java_class)
			? parameter_object_property(parameter->java_class, name, (int) strlen(name))
			: NULL;

	return property ? property->name : name;
}

List *
signature_property_inputs(Generator generator, const ParameterPart *parameter)
{
	List *inputs = NIL;
	ListCell *cell;

	foreach(cell, parameter->properties)
	{
		const ParameterPart *part = lfirst(cell);
		const char *property =
			generator == GENERATOR_FUNCTIONS ? part->name : declared_name(parameter, part->name);

		CHECK_FOR_INTERRUPTS();
		if (inputs_find(inputs, property) == NULL)
			inputs = lappend(inputs, input_of(generator, property, part));
	}
	return inputs;
}

List *
signature_inputs(Generator generator, const Statement *statement, const ParameterPart *parameter)
{
	List *inputs;

	if (part_is_read_whole(parameter))
		return whole_parameter(WHOLE_PARAMETER,
							   parameter->properties == NIL
								   ? input_of(generator, WHOLE_PARAMETER, parameter)->type
								   : JSONBOID);
	if ((inputs = list_input(generator, parameter)) != NIL)
		return inputs;
	if (list_length(parameter->properties) > MAX_INPUTS ||
		(parameter->properties == NIL &&
		 (parameter->is_tested || statement_root_readers(statement) != NIL)))
		return whole_parameter(WHOLE_PARAMETER, JSONBOID);
	return signature_property_inputs(generator, parameter);
}

const char *
signature_plain_name(const char *kind, const char *name, const char *original)
{
	const char *converted = sql_name_by_capitals(name);

	if (strlen(converted) >= NAMEDATALEN)
		ereport(ERROR, errcode(ERRCODE_NAME_TOO_LONG),
				errmsg("name \"%s\" for %s \"%s\" is too long", converted, kind, original),
				errdetail("A name may have %d bytes.", NAMEDATALEN - 1),
				errhint("pgbatis.create_api shortens it."));
	return converted;
}

static Input *
input_named(List *inputs, const char *name)
{
	ListCell *cell;

	foreach(cell, inputs)
		if (((Input *) lfirst(cell))->name && strcmp(((Input *) lfirst(cell))->name, name) == 0)
			return lfirst(cell);
	return NULL;
}

static void
name_or_refuse(List *inputs)
{
	ListCell *cell;

	foreach(cell, inputs)
	{
		Input *input = lfirst(cell);
		const char *name = signature_plain_name("property", input->property, input->property);
		const Input *rival = input_named(inputs, name);

		if (rival != NULL)
			ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
					errmsg("properties \"%s\" and \"%s\" would both be the argument \"%s\"",
						   rival->property, input->property, name),
					errhint("Use pgbatis.create_api, or rename one of them."));
		input->name = name;
	}
}

/* Properties that are the same in snake case keep their own spellings. */
static void
name_apart(List *inputs)
{
	List *names = NIL;
	ListCell *cell;
	ListCell *name;
	ListCell *other;

	foreach(cell, inputs)
		names = lappend(names, sql_name_of(((Input *) lfirst(cell))->property));
	forboth(cell, inputs, name, names)
	{
		Input *input = lfirst(cell);
		const char *chosen = lfirst(name);

		foreach(other, names)
			if (other != name && strcmp(lfirst(other), lfirst(name)) == 0)
				chosen = input->property;
		input->name = sql_name_fit(chosen, input->property);
	}
}

static bool
returns_rows(Generator generator, const StatementSummary *summary)
{
	const Statement *statement = summary->statement;

	if (statement->kind == STATEMENT_SELECT)
		return !summary->has_outputs;
	return generator == GENERATOR_API && summary->returns_rows && !statement->callable;
}

Signature
signature_unnamed(Generator generator, Table *summaries, const Statement *statement)
{
	bool has_rows = returns_rows(generator, statement_summary_of(summaries, statement));

	return (Signature){
		.generator = generator,
		.inputs = signature_inputs(generator, statement, statement_parameter(summaries, statement)),
		.row_type = has_rows ? JSONBOID : InvalidOid,
		.is_stable = has_rows && statement->kind == STATEMENT_SELECT &&
					 statement_only_reads(summaries, statement)};
}

Signature *
signature_create(Generator generator, Table *summaries, const Statement *statement)
{
	Signature *signature = palloc(sizeof(Signature));
	List *inputs;

	*signature = signature_unnamed(generator, summaries, statement);
	inputs = signature->inputs;
	if (!inputs_are_whole(inputs) && generator == GENERATOR_API)
		name_apart(inputs);
	else if (!inputs_are_whole(inputs))
		name_or_refuse(inputs);
	signature->is_paged = generator == GENERATOR_API && statement->kind == STATEMENT_SELECT &&
						  OidIsValid(signature->row_type) && !input_named(inputs, "skip") &&
						  !input_named(inputs, "take");
	return signature;
}

bool
signature_replaces(const Signature *signature, const Signature *old)
{
	ListCell *cell;
	ListCell *old_cell;

	if (list_length(signature->inputs) != list_length(old->inputs) ||
		signature->is_paged != old->is_paged || signature->row_type != old->row_type)
		return false;
	forboth(cell, signature->inputs, old_cell, old->inputs)
	{
		const Input *input = lfirst(cell);
		const Input *old_input = lfirst(old_cell);

		if (input->type != old_input->type || strcmp(input->name, old_input->name) != 0)
			return false;
	}
	return true;
}

/* A new property does not take the name of one that is still there. */
static void
keep_names(List *inputs, List *old_inputs)
{
	ListCell *cell;

	foreach(cell, old_inputs)
	{
		const Input *old = lfirst(cell);
		Input *holder = input_named(inputs, old->name);
		Input *same = inputs_find(inputs, old->property);

		if (holder == NULL || same == NULL || holder == same)
			continue;
		holder->name = sql_name_hashed(old->name, holder->property);
		same->name = old->name;
	}
}

/* Callers who pass arguments by position would not notice that two had changed places. */
static List *
in_old_order(List *inputs, List *old_inputs)
{
	List *ordered = NIL;
	ListCell *cell;

	foreach(cell, old_inputs)
	{
		Input *input = input_named(inputs, ((Input *) lfirst(cell))->name);

		if (input != NULL)
			ordered = list_append_unique_ptr(ordered, input);
	}
	return list_concat_unique_ptr(ordered, inputs);
}

/* To create_functions, jsonb also means that it knows no type. */
void
signature_keep_types(Signature *signature, const Signature *old)
{
	ListCell *cell;

	foreach(cell, signature->inputs)
	{
		Input *input = lfirst(cell);
		const Input *old_input = inputs_find(old->inputs, input->property);

		if (old_input == NULL ||
			(old->generator != signature->generator && old_input->type == JSONBOID))
			continue;
		input->type = old_input->type;
		input->wider_type = InvalidOid;
	}
}

void
signature_warn_of_error(const StatementSummary *summary, bool has_function)
{
	Whereabouts where;

	if (summary->error == NULL)
		return;
	whereabouts_push(&where);
	where.place = &summary->error->place;
	where.statement = summary->statement->id;
	ereport(WARNING,
			errmsg("statement \"%s\" has an error: %s", summary->statement->id,
				   summary->error->message),
			has_function ? errdetail("The arguments of its function keep their types.")
						 : errdetail("The arguments of its function may lack their types."));
	whereabouts_pop(&where);
}

static List *
copy_inputs(List *inputs)
{
	List *copy = NIL;
	ListCell *cell;

	foreach(cell, inputs)
		copy = lappend(copy, memcpy(palloc(sizeof(Input)), lfirst(cell), sizeof(Input)));
	return copy;
}

void
signature_follow(Signature *signature, const Signature *old, const StatementSummary *summary)
{
	bool keeps_narrow;
	ListCell *cell;

	signature->inputs = copy_inputs(signature->inputs);
	if (old != NULL && signature->generator == GENERATOR_API)
	{
		keep_names(signature->inputs, old->inputs);
		signature->inputs = in_old_order(signature->inputs, old->inputs);
	}
	if (old != NULL && summary->is_partial)
		signature_keep_types(signature, old);

	/* A function that is there keeps its narrower arguments, since other objects may depend on it.
	 */
	keeps_narrow = old != NULL && signature_replaces(signature, old);
	foreach(cell, keeps_narrow ? NIL : signature->inputs)
	{
		Input *input = lfirst(cell);

		if (OidIsValid(input->wider_type))
			input->type = input->wider_type;
	}
}
