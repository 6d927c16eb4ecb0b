/*
 * write_schema.c
 *	  Types the keys that statement/generated_keys.c stores in the parameter itself.
 *
 * The rest of the parameter comes back as the caller gave it, and is left open.  So are the keys
 * that go deeper into it, and those that a declared class converts.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "analyze/coverage.h"
#include "describe/write_schema.h"
#include "util/words.h"

static bool
takes_object(const ScriptInfo *script)
{
	const Variable *root = script->variables.root;
	ListCell *cell;

	foreach(cell, root->properties)
		if (words_contain("list collection array", ((Variable *) lfirst(cell))->name))
			return false;
	return !root->is_used_whole && root->item == NULL;
}

/* Returns NULL unless the result is a scalar, out of which no property is picked. */
static Value *
selected_key_schema(const ValueType *key, bool quotes_big_numbers)
{
	Value *schema = NULL;
	ListCell *cell;

	if (key->is_open || key->objects != NIL || key->element != NULL)
		return NULL;
	foreach(cell, key->scalars)
	{
		const ScalarType *scalar = lfirst(cell);

		if (type_is_rowtype(scalar->sql.oid))
			return NULL;
		schema = schema_union(schema, type_schema(scalar->sql, quotes_big_numbers));
	}
	return key->may_be_null ? schema_or_null(schema) : schema;
}

/* Returns NULL if the column is not known in every variant. */
static Value *
generated_key_schema(const Coverage *coverage, int position)
{
	Value *schema = NULL;
	ListCell *cell;

	foreach(cell, coverage_is_complete(coverage) ? coverage->variants : NIL)
	{
		const Variant *variant = lfirst(cell);

		if (variant->failure != NULL)
			continue;
		if (variant->substitutes_code || variant->path.is_incomplete ||
			position >= list_length(variant->key_types) ||
			!OidIsValid(list_nth_oid(variant->key_types, position)))
			return NULL;
		schema = schema_union(schema,
							  type_schema((SqlType){list_nth_oid(variant->key_types, position), -1},
										  coverage->script->statement->big_numbers_as_strings));
	}
	return schema;
}

static void
add_key(Value **params, const PropertyPath *property, Value *schema, bool is_required)
{
	if (schema == NULL || property->nsteps > 1)
		return;
	if (*params == NULL)
		*params = schema_object(false);
	schema_add_property(*params, property->steps[0].name, schema, is_required);
}

/* Returns NULL if nothing is known.  A trigger may skip the row, and leave the caller's null. */
static Value *
params_schema(ResultModel *model, const Statement *statement)
{
	const Statement *select = statement->select_key;
	Value *params = NULL;
	const Coverage *coverage;
	ListCell *cell;

	if (statement->parameter_class != NULL || statement->callable ||
		statement_is_intercepted(statement, INTERCEPT_PARAMETERS) ||
		(select != NULL) == statement->use_generated_keys ||
		!takes_object(script_info_of(statement)))
		return NULL;
	if (select != NULL)
	{
		if (list_length(select->key_properties) == 1)
			add_key(&params, linitial(select->key_properties),
					selected_key_schema(result_model_of(model, select),
										statement->big_numbers_as_strings),
					true);
		return params;
	}
	coverage = coverage_of(statement);
	foreach(cell, statement->key_properties)
	{
		Value *schema = generated_key_schema(coverage, foreach_current_index(cell));

		add_key(&params, lfirst(cell), schema ? schema_or_null(schema) : NULL, false);
	}
	return params;
}

Value *
write_schema(ResultModel *model, const Statement *statement)
{
	Value *schema = schema_object(true);
	Value *params = params_schema(model, statement);

	schema_add_property(schema, "row_count", schema_typed("integer"), true);
	schema_add_property(schema, "params", params ? params : schema_any(), true);
	return schema;
}
