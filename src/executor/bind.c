/*
 * bind.c
 *	  Converts the values of a command's placeholders to Datums, as MyBatis' ParameterHandler does.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "executor/bind.h"
#include "executor/name_guard.h"
#include "store/registry.h"

/* Returns false if the value needs converting, which can fail. */
static inline bool
bind_directly(Value *value, ParamExternData *parameter)
{
	if (OidIsValid(value->sql_type))
		parameter->value = value->sql_datum;
	else if (value->kind == VALUE_INT)
		parameter->value = Int32GetDatum((int32) value->integer);
	else if (value->kind == VALUE_LONG)
		parameter->value = Int64GetDatum(value->integer);
	else if (value->kind == VALUE_BOOL)
		parameter->value = BoolGetDatum(value->boolean);
	else
		return false;
	return true;
}

static pg_noinline void
bind_converted(Call *call, const Argument *argument, ParamExternData *parameter)
{
	MemoryContext caller = CurrentMemoryContext;
	const Place *place = call->where.place;

	call->where.place = &argument->placeholder->place;
	PG_TRY();
	{
		parameter->value = value_to_datum(argument->value, parameter->ptype, &parameter->isnull);
	}
	PG_CATCH();
	{
		error_blame(caller, "parameter \"%s\"", argument->placeholder->path->text);
	}
	PG_END_TRY();
	call->where.place = place;
}

ParamListInfo
bind_parameters(Call *call, const PreparedPlan *plan, const SqlCommand *command)
{
	ParamListInfo parameters = makeParamList(command->narguments);

	/* A plan is shared by all who render its SQL, be it the author's text or a caller's. */
	if (unlikely(command->substituted_names != NIL))
		name_guard_check(command, plan->source->query_list);

	for (int i = 0; i < command->narguments; i++)
	{
		const Argument *argument = &command->arguments[i];
		const Placeholder *placeholder = argument->placeholder;
		ParamExternData *parameter = &parameters->params[i];

		CHECK_FOR_INTERRUPTS();
		*parameter =
			(ParamExternData){.pflags = PARAM_FLAG_CONST, .ptype = plan->parameters.types[i]};
		if (unlikely(placeholder->handler != NULL))
		{
			const Place *place = call->where.place;

			call->where.place = &placeholder->place;
			registry_require_handler(placeholder->handler, parameter->ptype);
			call->where.place = place;
		}
		if (placeholder->mode == PARAMETER_OUT)
			parameter->isnull = true;
		else if (!bind_directly(argument->value, parameter))
			bind_converted(call, argument, parameter);
	}
	return parameters;
}
