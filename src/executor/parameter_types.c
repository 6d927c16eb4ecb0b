/*
 * parameter_types.c
 *	  Infers parameter types by analysing a command, again and again if it must.
 *
 * Analysis coerces an unknown parameter to what its place asks for, and we listen.  Where no place
 * asks, analysis either leaves it unknown or fails.  Then the parameter that it met last gets its
 * fallback, and we try again.  That is only a guess, since the failure may have another cause: the
 * server makes up a type where none was asked for.  When such a parameter is found, its fallback is
 * settled, and all guesses are taken back.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "parser/parse_node.h"
#include "tcop/tcopprot.h"
#include "utils/lsyscache.h"

#include "executor/parameter_types.h"
#include "util/subxact.h"

typedef struct Inference
{
	const SqlCommand *command;
	const ArgumentType *given;
	Oid *settled; /* declared, or a fallback in place of a type that the server made up */
	Oid *chosen;  /* settled, or a fallback that was guessed after a failure */
	Oid *found;	  /* by the latest attempt */
	int *order;	  /* in which that attempt met each; 0 if it did not */
	int nmet;
	bool stale; /* something was settled after the attempt began */
} Inference;

static Oid
literal_type(const Value *value)
{
	switch (value->kind)
	{
		case VALUE_BOOL:
			return BOOLOID;
		case VALUE_INT:
			return INT4OID;
		case VALUE_LONG:
			return INT8OID;
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return NUMERICOID;
		case VALUE_DOUBLE:
			return FLOAT8OID;
		default:
			return UNKNOWNOID;
	}
}

/* The array of the elements' common type, or jsonb if they have none. */
static Oid
list_type(const Value *list)
{
	static const Oid ranks[] = {INT4OID, INT8OID, NUMERICOID};
	Oid common = InvalidOid;

	for (int i = 0; i < list->list.count; i++)
	{
		const Value *item = list->list.items[i];
		Oid type = item->kind == VALUE_STRING ? TEXTOID : literal_type(item);
		int nranked = 0;

		if (item->kind == VALUE_NULL || type == common)
			continue;
		if (type == UNKNOWNOID)
			return JSONBOID;
		for (int rank = 0; OidIsValid(common) && rank < lengthof(ranks) && nranked < 2; rank++)
			if ((ranks[rank] == type || ranks[rank] == common) && ++nranked == 2)
				type = ranks[rank];
		if (OidIsValid(common) && nranked < 2)
			return JSONBOID;
		common = type;
	}
	return OidIsValid(common) ? get_array_type(common) : TEXTARRAYOID;
}

ArgumentType
prepare_argument_type(const Argument *argument)
{
	const Value *value = argument->value;
	Oid jdbc_type = argument->placeholder->jdbc_type;
	Oid type = OidIsValid(value->sql_type) ? value->sql_type : literal_type(value);

	if (type != UNKNOWNOID)
		return (ArgumentType){type, type};
	if (value->kind == VALUE_LIST)
		return (ArgumentType){UNKNOWNOID, list_type(value)};
	if (value->kind == VALUE_MAP)
		return (ArgumentType){UNKNOWNOID, JSONBOID};
	return (ArgumentType){UNKNOWNOID, OidIsValid(jdbc_type) ? jdbc_type : TEXTOID};
}

static Node *
make_param(const ParamRef *reference, const Oid *types, int count)
{
	Param *param;

	if (reference->number < 1 || reference->number > count)
		return NULL;
	param = makeNode(Param);
	param->paramkind = PARAM_EXTERN;
	param->paramid = reference->number;
	param->paramtype = types[reference->number - 1];
	param->paramtypmod = -1;
	param->paramcollid = get_typcollation(param->paramtype);
	param->location = reference->location;
	return (Node *) param;
}

static Node *
meet_parameter(ParseState *parser, ParamRef *reference)
{
	Inference *inference = parser->p_ref_hook_state;
	Node *param = make_param(reference, inference->found, inference->command->narguments);

	if (param != NULL)
		inference->order[reference->number - 1] = ++inference->nmet;
	return param;
}

static void
settle(Inference *inference, int index)
{
	inference->settled[index] = inference->given[index].fallback;
	inference->stale = true;
}

/*
 * Outside any expression, text is only the server's own fallback for an output column.  And in
 * "$1 - interval '1 day'" it takes $1 for an interval only because the other side is one.
 */
static bool
is_made_up(const ParseState *parser, Oid type, Oid fallback)
{
	if (type == INTERVALOID)
		return fallback == DATEOID || fallback == TIMESTAMPOID || fallback == TIMESTAMPTZOID;
	return type == TEXTOID && fallback != TEXTOID && parser->p_expr_kind == EXPR_KIND_NONE;
}

static Node *
coerce_parameter(ParseState *parser, Param *param, Oid type, int32 typmod, int location)
{
	Inference *inference = parser->p_ref_hook_state;
	int index = param->paramid - 1;

	if (param->paramkind != PARAM_EXTERN || param->paramtype != UNKNOWNOID)
		return NULL;

	if (inference->found[index] == UNKNOWNOID)
	{
		if (!is_made_up(parser, type, inference->given[index].fallback))
			inference->found[index] = type;
		else if (inference->settled != NULL)
			settle(inference, index);
	}
	param->paramtype = type;
	param->paramcollid = get_typcollation(type);
	return (Node *) param;
}

static void
listen_to_parser(ParseState *parser, void *inference)
{
	parser->p_ref_hook_state = inference;
	parser->p_paramref_hook = meet_parameter;
	parser->p_coerce_param_hook = coerce_parameter;
}

static void
analyse(void *arg)
{
	Inference *inference = arg;
	SPIPrepareOptions options = {.parserSetup = listen_to_parser, .parserSetupArg = inference};
	int count = inference->command->narguments;

	if (inference->stale)
		memcpy(inference->chosen, inference->settled, count * sizeof(Oid));
	inference->stale = false;
	memcpy(inference->found, inference->chosen, count * sizeof(Oid));
	memset(inference->order, 0, count * sizeof(int));
	SPI_connect();
	SPI_prepare_extended(inference->command->sql, &options);
	SPI_finish();
}

List *
prepare_analyse(const SqlCommand *command, RawStmt *parsed, Oid *types, int *order)
{
	ArgumentType *given = palloc(command->narguments * sizeof(ArgumentType));
	Inference inference = {.command = command, .given = given};

	inference.found = types;
	inference.order = memset(order, 0, command->narguments * sizeof(int));
	for (int i = 0; i < command->narguments; i++)
		given[i] = (ArgumentType){types[i], types[i]};
	return pg_analyze_and_rewrite_withcb(parsed, command->sql, listen_to_parser, &inference, NULL);
}

bool
prepare_error_is_about_types(const ErrorData *error)
{
	int code = error->sqlerrcode;

	return code == ERRCODE_AMBIGUOUS_FUNCTION || code == ERRCODE_UNDEFINED_FUNCTION ||
		   code == ERRCODE_INDETERMINATE_DATATYPE || code == ERRCODE_DATATYPE_MISMATCH ||
		   code == ERRCODE_CANNOT_COERCE || code == ERRCODE_UNDEFINED_OBJECT ||
		   code == ERRCODE_WRONG_OBJECT_TYPE;
}

static bool
is_guessed_array(const Inference *inference, int index)
{
	return inference->command->arguments[index].value->kind == VALUE_LIST &&
		   inference->given[index].declared == UNKNOWNOID &&
		   inference->chosen[index] != UNKNOWNOID && inference->chosen[index] != JSONBOID;
}

/* Gives a type to the suspect that analysis met last, and to all from the same #{}. */
static bool
choose_for_latest(Inference *inference)
{
	const Argument *arguments = inference->command->arguments;
	int count = inference->command->narguments;
	int latest = -1;

	for (int i = 0; i < count; i++)
		if ((inference->found[i] == UNKNOWNOID || is_guessed_array(inference, i)) &&
			inference->order[i] > (latest < 0 ? 0 : inference->order[latest]))
			latest = i;
	for (int i = 0; latest >= 0 && i < count; i++)
		if (arguments[i].placeholder == arguments[latest].placeholder &&
			inference->given[i].declared == UNKNOWNOID)
			inference->chosen[i] =
				is_guessed_array(inference, i) || inference->chosen[i] == JSONBOID
					? JSONBOID
					: inference->given[i].fallback;
	return latest >= 0;
}

/* CASE and COALESCE make text of unknowns, although nothing asked for it. */
static bool
settle_against_text(Inference *inference)
{
	for (int i = 0; i < inference->command->narguments; i++)
		if (inference->chosen[i] == UNKNOWNOID && inference->found[i] == TEXTOID &&
			inference->given[i].fallback != TEXTOID)
			settle(inference, i);
	return inference->stale;
}

static void
analyse_until_sound(Inference *inference)
{
	ErrorData *first_error = NULL;
	ErrorData *error;

	while ((error = subxact_try(analyse, inference, false)) != NULL || inference->stale)
	{
		if (inference->stale)
			continue;
		first_error = first_error ? first_error : error;
		if (!prepare_error_is_about_types(error))
			ReThrowError(error);
		if (!choose_for_latest(inference) && !settle_against_text(inference))
			ReThrowError(first_error);
	}
}

void
prepare_infer_types(const SqlCommand *command, const ArgumentType *given, Oid *types)
{
	int count = command->narguments;
	Inference inference = {.command = command,
						   .given = given,
						   .settled = palloc(count * sizeof(Oid)),
						   .chosen = palloc(count * sizeof(Oid)),
						   .found = types,
						   .order = palloc(count * sizeof(int)),
						   .stale = true};
	bool any_unknown = false;

	for (int i = 0; i < count; i++)
	{
		types[i] = inference.settled[i] = given[i].declared;
		any_unknown |= types[i] == UNKNOWNOID;
	}
	if (any_unknown)
		analyse_until_sound(&inference);

	for (int i = 0; i < count; i++)
		if (types[i] == UNKNOWNOID)
			types[i] = given[i].fallback;
}

static Node *
resolve_parameter(ParseState *parser, ParamRef *reference)
{
	const ParameterTypes *parameters = parser->p_ref_hook_state;

	return make_param(reference, parameters->types, parameters->count);
}

static void
declare_parameters(ParseState *parser, void *parameters)
{
	((ParameterTypes *) parameters)->analyses++;
	parser->p_ref_hook_state = parameters;
	parser->p_paramref_hook = resolve_parameter;
}

SPIPlanPtr
prepare_plan(const char *sql, ParameterTypes *parameters, int cursor_options)
{
	SPIPrepareOptions options = {declare_parameters, parameters, RAW_PARSE_DEFAULT, cursor_options};
	SPIPlanPtr plan;

	SPI_connect();
	plan = SPI_prepare_extended(sql, &options);
	SPI_keepplan(plan);
	SPI_finish();
	return plan;
}

void
prepare_check_command(const Node *command)
{
	if (IsA(command, TransactionStmt))
		ereport(ERROR, errcode(ERRCODE_INVALID_TRANSACTION_TERMINATION),
				errmsg("a mapped statement cannot control the transaction"),
				errdetail("It runs inside the transaction of its caller."),
				errhint("Send BEGIN, COMMIT and SAVEPOINT from the client."));
	if (IsA(command, CopyStmt) && ((const CopyStmt *) command)->filename == NULL)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("a mapped statement cannot COPY to or from the client"));
}
