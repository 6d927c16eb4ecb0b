/*
 * type_inference.c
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
#include "executor/spi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/analyze.h"
#include "parser/parse_node.h"
#include "tcop/tcopprot.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/rel.h"

#include "planner/declaration_review.h"
#include "executor/type_inference.h"
#include "util/subxact.h"

typedef struct Inference
{
	const SqlCommand *command;
	const ArgumentType *given;
	const Oid *declared;
	Oid *settled; /* declared, or a fallback in place of a type that the server made up */
	Oid *chosen;  /* settled, or a fallback that was guessed after a failure */
	Oid *found;	  /* by the latest attempt */
	int *order;	  /* in which that attempt met each; 0 if it did not */
	int nmet;
	bool stale; /* something was settled after the attempt began */

	/* As in Inferred.  They are kept only if there is a "memory". */
	MemoryContext memory;
	int progress;
	List *column_types;
	Oid target; /* the table whose columns are among those */
	bool *needless;
} Inference;

Node *
inference_make_param(const ParamRef *reference, const Oid *types, int count)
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

static void
note_column_type(Inference *inference, Oid type)
{
	MemoryContext caller = MemoryContextSwitchTo(inference->memory);

	inference->column_types = list_append_unique_oid(inference->column_types, type);
	MemoryContextSwitchTo(caller);
}

static void
note_progress(Inference *inference, const ParseState *parser)
{
	inference->progress++;
	while (parser != NULL && parser->p_target_relation == NULL)
		parser = parser->parentParseState;
	if (parser == NULL || RelationGetRelid(parser->p_target_relation) == inference->target)
		return;
	inference->target = RelationGetRelid(parser->p_target_relation);
	for (int i = 0; i < RelationGetNumberOfAttributes(parser->p_target_relation); i++)
		note_column_type(inference, TupleDescAttr(parser->p_target_relation->rd_att, i)->atttypid);
}

static Node *
meet_column(ParseState *parser, ColumnRef *reference, Node *column)
{
	Inference *inference = parser->p_ref_hook_state;

	note_progress(inference, parser);
	if (column != NULL && IsA(column, Var))
		note_column_type(inference, exprType(column));
	return NULL;
}

static Node *
meet_parameter(ParseState *parser, ParamRef *reference)
{
	Inference *inference = parser->p_ref_hook_state;
	Node *param = inference_make_param(reference, inference->found, inference->command->narguments);

	if (inference->memory != NULL)
		note_progress(inference, parser);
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
	if (((Inference *) inference)->memory != NULL)
		parser->p_post_columnref_hook = meet_column;
}

static void
review_plan(const Inference *inference, SPIPlanPtr plan)
{
	ListCell *source;
	ListCell *query;

	memset(inference->needless, 0, inference->command->narguments * sizeof(bool));
	foreach(source, SPI_plan_get_plan_sources(plan))
		foreach(query, ((CachedPlanSource *) lfirst(source))->query_list)
			declaration_review(lfirst(query), inference->needless, inference->command->narguments);
}

static void
analyse(void *arg)
{
	Inference *inference = arg;
	SPIPrepareOptions options = {.parserSetup = listen_to_parser, .parserSetupArg = inference};
	int count = inference->command->narguments;
	SPIPlanPtr plan;

	if (inference->stale)
		memcpy(inference->chosen, inference->settled, count * sizeof(Oid));
	inference->stale = false;
	inference->progress = 0;
	memcpy(inference->found, inference->chosen, count * sizeof(Oid));
	memset(inference->order, 0, count * sizeof(int));
	SPI_connect();
	plan = SPI_prepare_extended(inference->command->sql, &options);
	if (inference->needless != NULL)
		review_plan(inference, plan);
	SPI_finish();
}

/*
 * It passes by post_parse_analyze_hook.  pg_stat_statements would keep this text, which has no
 * label, for the query that runs later.
 */
List *
prepare_analyse(const SqlCommand *command, RawStmt *parsed, Oid *types, int *order)
{
	ArgumentType *given = palloc(command->narguments * sizeof(ArgumentType));
	Inference inference = {.command = command, .given = given};
	ParseState *parser = make_parsestate(NULL);
	Query *query;

	inference.found = types;
	inference.order = memset(order, 0, command->narguments * sizeof(int));
	for (int i = 0; i < command->narguments; i++)
		given[i] = (ArgumentType){types[i], types[i]};
	parser->p_sourcetext = command->sql;
	listen_to_parser(parser, &inference);
	query = transformTopLevelStmt(parser, parsed);
	free_parsestate(parser);
	return pg_rewrite_query(query);
}

static bool
error_is_about_types(const ErrorData *error)
{
	int code = error->sqlerrcode;

	return code == ERRCODE_AMBIGUOUS_FUNCTION || code == ERRCODE_UNDEFINED_FUNCTION ||
		   code == ERRCODE_INDETERMINATE_DATATYPE || code == ERRCODE_DATATYPE_MISMATCH ||
		   code == ERRCODE_CANNOT_COERCE || code == ERRCODE_UNDEFINED_OBJECT ||
		   code == ERRCODE_WRONG_OBJECT_TYPE;
}

/* A literal beside a parameter is read as the parameter's type, so its error may be curable too. */
bool
prepare_error_may_be_cured(const ErrorData *error)
{
	return error_is_about_types(error) ||
		   ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_DATA_EXCEPTION;
}

static bool
is_guessed_array(const Inference *inference, int index)
{
	return inference->command->arguments[index].value->kind == VALUE_LIST &&
		   inference->declared[index] == UNKNOWNOID && inference->chosen[index] != UNKNOWNOID &&
		   inference->chosen[index] != JSONBOID;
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
			inference->declared[i] == UNKNOWNOID)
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

static bool
fails_for_given_type(const Inference *inference, const ErrorData *error, int offset)
{
	/* An assignment, which no guess at another parameter can cure. */
	if (error->sqlerrcode != ERRCODE_DATATYPE_MISMATCH || error->message_id == NULL ||
		strncmp(error->message_id, "column ", strlen("column ")) != 0)
		return false;
	for (int i = 0; i < inference->command->narguments; i++)
		if (inference->command->arguments[i].offset == offset)
			return inference->declared[i] != UNKNOWNOID;
	return false;
}

/* Returns where in the SQL the error is. */
static int
note_failure(const Inference *inference, ErrorData *error, Inferred *result)
{
	const SqlCommand *command = inference->command;
	int position = Max(error->cursorpos, error->internalpos);
	int offset = position > 0 ? pg_mbcharcliplen(command->sql, command->length, position - 1)
							  : command->length;

	if (result->error != NULL &&
		(inference->progress < result->progress ||
		 (inference->progress == result->progress && offset <= result->offset)))
		return offset;
	result->error = error;
	result->progress = inference->progress;
	result->offset = offset;
	memcpy(result->types, inference->found, command->narguments * sizeof(Oid));
	memcpy(result->order, inference->order, command->narguments * sizeof(int));
	return offset;
}

/* Returns false if there is nothing more to try. */
static bool
analyse_until_sound(Inference *inference, Inferred *result)
{
	for (;;)
	{
		ErrorData *error = subxact_try(analyse, inference, false);

		CHECK_FOR_INTERRUPTS();
		result->nanalyses++;
		if (inference->stale)
			continue;
		if (error == NULL)
			return true;
		if (fails_for_given_type(inference, error, note_failure(inference, error, result)) ||
			!error_is_about_types(error) ||
			(!choose_for_latest(inference) && !settle_against_text(inference)))
			return false;
	}
}

Inferred
inference_run(const SqlCommand *command, const ArgumentType *given, const Oid *declared)
{
	int count = command->narguments;
	Size size = count * sizeof(Oid);
	Inference inference = {.command = command,
						   .given = given,
						   .declared = declared,
						   .settled = memcpy(palloc(size), declared, size),
						   .chosen = palloc(size),
						   .found = palloc(size),
						   .order = palloc(count * sizeof(int)),
						   .memory = CurrentMemoryContext,
						   .stale = true};
	Inferred result = {.types = palloc(size), .order = palloc(count * sizeof(int))};

	for (int i = 0; i < count && inference.needless == NULL; i++)
		if (argument_type_is_declared(&given[i]))
			inference.needless = palloc(count * sizeof(bool));
	if (!analyse_until_sound(&inference, &result))
	{
		result.column_types = inference.column_types;
		return result;
	}
	for (int i = 0; i < count; i++)
		result.types[i] = inference.found[i] == UNKNOWNOID ? given[i].fallback : inference.found[i];
	return (Inferred){result.types, inference.needless, result.nanalyses};
}
