/*
 * evaluate.c
 *	  Runs an expression outside any plan.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "executor/evaluate.h"

NullableDatum *
evaluate_for_each(Expr *expression, List *parameter_lists)
{
	NullableDatum *values = palloc(list_length(parameter_lists) * sizeof(NullableDatum));
	ExprState *state;
	ExprContext *context;
	int16 length;
	bool by_value;
	ListCell *cell;

	while (IsA(expression, RelabelType))
		expression = ((RelabelType *) expression)->arg;
	if (IsA(expression, Param))
	{
		foreach(cell, parameter_lists)
		{
			const ParamExternData *parameter =
				&((ParamListInfo) lfirst(cell))->params[((Param *) expression)->paramid - 1];

			values[foreach_current_index(cell)] =
				(NullableDatum){parameter->value, parameter->isnull};
		}
		return values;
	}

	state = ExecInitExpr(expression_planner(expression), NULL);
	context = CreateStandaloneExprContext();
	get_typlenbyval(exprType((Node *) expression), &length, &by_value);
	foreach(cell, parameter_lists)
	{
		NullableDatum *value = &values[foreach_current_index(cell)];

		CHECK_FOR_INTERRUPTS();
		context->ecxt_param_list_info = lfirst(cell);
		value->value = ExecEvalExprSwitchContext(state, context, &value->isnull);
		if (!value->isnull)
			value->value = datumCopy(value->value, by_value, length);
		ResetExprContext(context);
	}
	FreeExprContext(context, true);
	return values;
}
