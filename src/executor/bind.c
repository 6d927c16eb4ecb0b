/*
 * bind.c
 *	  Converts the values of a command's placeholders to Datums, as MyBatis' ParameterHandler does.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "executor/bind.h"
#include "planner/name_guard.h"
#include "store/registry.h"
#include "util/words.h"
#include "value/to_datum.h"

/* Returns false if the value needs converting, which can fail. */
static inline bool
bind_directly(const Argument *argument, ParamExternData *parameter)
{
	const Value *value = argument->value;
	Oid type = parameter->ptype;

	if (value->sql_type == type && !argument->placeholder->declared.is_json)
		parameter->value = value->sql_datum;
	else if (value->kind == VALUE_INT && type == INT4OID)
		parameter->value = Int32GetDatum((int32) value->integer);
	else if ((value->kind == VALUE_INT || value->kind == VALUE_LONG) && type == INT8OID)
		parameter->value = Int64GetDatum(value->integer);
	else if (value->kind == VALUE_INT && type == INT2OID &&
			 value->integer == (int16) value->integer)
		parameter->value = Int16GetDatum((int16) value->integer);
	else if (value->kind == VALUE_BOOL && type == BOOLOID)
		parameter->value = BoolGetDatum(value->boolean);
	else
		return false;
	return true;
}

/* It reads no catalog, since the transaction has failed. */
static char *
conversion_hint(const Value *value, Oid type)
{
	if (value->kind == VALUE_STRING && (type == JSONOID || type == JSONBOID))
		return pstrdup("A string is read as JSON text here.  To store the string itself, write "
					   "to_jsonb(#{...}::text).");
	if (value->kind == VALUE_STRING && value->string.length == 0)
		return pstrdup("For no value, pass null.");
	return pstrdup("Pass a value of the type that the SQL needs there, or cast the placeholder.");
}

/* For use in PG_CATCH.  A limit or a cancel is not the parameter's fault. */
static void
blame_argument(MemoryContext memory, const Argument *argument, Oid type)
{
	int category = ERRCODE_TO_CATEGORY(geterrcode());
	ErrorData *error;

	if (category != ERRCODE_DATA_EXCEPTION && category != ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION &&
		category != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION &&
		category != ERRCODE_FEATURE_NOT_SUPPORTED)
		PG_RE_THROW();
	MemoryContextSwitchTo(memory);
	error = CopyErrorData();
	FlushErrorState();
	error->message = psprintf("parameter \"%s\": %s",
							  words_excerpt(argument->placeholder->path->text), error->message);
	if (error->hint == NULL && category == ERRCODE_DATA_EXCEPTION)
		error->hint = conversion_hint(argument->value, type);
	ReThrowError(error);
}

static void
report_ambiguity(const Call *call, const Placeholder *placeholder, Ambiguity ambiguity)
{
	bool strict = call->statement != NULL && call->statement->strict_parameters;
	const char *name = words_excerpt(placeholder->path->text);

	if (ambiguity == AMBIGUITY_BASE64)
		ereport(strict ? ERROR : WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("parameter \"%s\" looks like base64, but is not declared as bytes", name),
				strict ? 0 : errdetail("Its characters are taken as the bytes."),
				errhint("Add jdbcType=BINARY to decode it, or pass hexadecimal digits after \\x."));
	else
		ereport(strict ? ERROR : WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("parameter \"%s\" is a date that may begin with its day or its month", name),
				strict ? 0 : errdetail("It is read with the month first, as DateStyle says."),
				errhint("Write it as YYYY-MM-DD, or set DateStyle to DMY."));
}

/* "warned" has the placeholders that a warning has named, so that a <foreach> gives only one. */
static pg_noinline void
bind_converted(Call *call, const Argument *argument, ParamExternData *parameter, List **warned)
{
	MemoryContext caller = CurrentMemoryContext;
	const Placeholder *placeholder = argument->placeholder;
	const Place *place = call->where.place;
	Conversion conversion = {placeholder->declared};

	call->where.place = &placeholder->place;
	PG_TRY();
	{
		parameter->value =
			value_to_parameter(argument->value, parameter->ptype, &conversion, &parameter->isnull);
	}
	PG_CATCH();
	{
		blame_argument(caller, argument, parameter->ptype);
	}
	PG_END_TRY();
	if (unlikely(conversion.ambiguity != AMBIGUITY_NONE) && !list_member_ptr(*warned, placeholder))
	{
		report_ambiguity(call, placeholder, conversion.ambiguity);
		*warned = lappend(*warned, unconstify(Placeholder *, placeholder));
	}
	call->where.place = place;
}

ParamListInfo
bind_parameters(Call *call, const PreparedPlan *plan, const SqlCommand *command)
{
	ParamListInfo parameters = makeParamList(command->narguments);
	List *warned = NIL;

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
		if (unlikely(placeholder->handler != NULL) &&
			!registry_handles_json_text(placeholder->handler, parameter->ptype))
		{
			const Place *place = call->where.place;

			call->where.place = &placeholder->place;
			registry_require_handler(placeholder->handler, parameter->ptype);
			call->where.place = place;
		}
		if (placeholder->mode == PARAMETER_OUT)
			parameter->isnull = true;
		else if (!bind_directly(argument, parameter))
			bind_converted(call, argument, parameter, &warned);
	}
	return parameters;
}
