/*
 * result_model.c
 *	  Makes the type of each statement that is reached, and then gives nested selects theirs.
 */
#include "postgres.h"

#include "analyze/column_variants.h"
#include "describe/compiled_types.h"
#include "describe/guessed_types.h"
#include "describe/result_model.h"
#include "util/limit.h"
#include "util/table.h"

struct ResultModel
{
	Table *results; /* ValueTypes, by the id of their statement */
};

ResultModel *
result_model_create(void)
{
	ResultModel *model = palloc(sizeof(ResultModel));

	model->results = table_new(CurrentMemoryContext);
	return model;
}

/* The type lacks its Inclusions, which are appended to the list. */
static ValueType *
result_of(ResultModel *model, const Statement *statement, List **inclusions)
{
	ValueType *result = table_get_name(model->results, statement->id);
	ModelBuilder builder = {statement};
	List *variants;
	ListCell *cell;

	if (result != NULL)
		return result;
	result = palloc0(sizeof(ValueType));
	table_put_name(model->results, statement->id, result);
	if (statement_is_intercepted(statement, INTERCEPT_RESULT))
	{
		result->is_open = result->may_be_null = true;
		return result;
	}
	variants = column_variants_of(statement);
	if (variants == NIL)
		guessed_types_add(&builder, result);
	foreach(cell, variants)
	{
		compiled_types_add(&builder, result, lfirst(cell));
		limit_check_memory(CurrentMemoryContext, 0);
	}
	*inclusions = list_concat(*inclusions, builder.inclusions);
	return result;
}

/* What is included is a whole result, which has no Inclusion itself; so one pass is enough. */
const ValueType *
result_model_of(ResultModel *model, const Statement *statement)
{
	List *inclusions = NIL;
	const ValueType *result = result_of(model, statement, &inclusions);

	for (int i = 0; i < list_length(inclusions); i++)
	{
		const Inclusion *inclusion = list_nth(inclusions, i);
		const ValueType *source = inclusion->select
									  ? result_of(model, inclusion->select, &inclusions)
									  : inclusion->source;

		value_type_add_all(inclusion->type, source);
		inclusion->type->may_be_null |= inclusion->keeps_null && source->may_be_null;
	}
	return result;
}
