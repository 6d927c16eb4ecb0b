/*
 * parameter_types.c
 *	  Settles the types of a command's parameters, and prepares the command with them.
 */
#include "postgres.h"

#include "parser/parse_node.h"
#include "utils/lsyscache.h"

#include "executor/parameter_types.h"
#include "executor/type_search.h"

/*
 * Gives numbers the types of their literals where the declared ones are of no use, or everywhere if
 * those did not pass.  Returns false if that changes nothing.
 */
static bool
drop_declared_types(const ArgumentType *given, const Inferred *inferred, Oid *declared, int count)
{
	bool changed = false;

	for (int i = 0; i < count; i++)
	{
		if (!argument_type_is_declared(&given[i]) || declared[i] == given[i].literal)
			continue;
		if (inferred->error == NULL &&
			(type_is_datetime(given[i].fallback)
				 ? type_is_datetime(getBaseType(inferred->types[i]))
				 : !inferred->needless[i] || declared[i] != given[i].declared))
			continue;
		declared[i] = given[i].literal;
		changed = true;
	}
	return changed;
}

void
prepare_infer_types(const SqlCommand *command, const ArgumentType *given, Oid *types)
{
	int count = command->narguments;
	Inferred inferred;

	if (count == 0)
		return;
	for (int i = 0; i < count; i++)
		types[i] = given[i].declared;
	inferred = type_search(command, given, types);
	if (drop_declared_types(given, &inferred, types, count))
	{
		Inferred undeclared = type_search(command, given, types);

		if (undeclared.error == NULL)
			inferred = undeclared;
	}
	if (inferred.error != NULL)
		ReThrowError(inferred.error);
	memcpy(types, inferred.types, count * sizeof(Oid));
}

static Node *
resolve_parameter(ParseState *parser, ParamRef *reference)
{
	const ParameterTypes *parameters = parser->p_ref_hook_state;

	return inference_make_param(reference, parameters->types, parameters->count);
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
