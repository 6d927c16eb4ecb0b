/*
 * callable.c
 *	  Rewrites {call f(...)} and {? = call f(...)}, and stores what they return.
 *
 * A procedure takes its OUT arguments as nulls, and a function does not take them at all.  Either
 * returns them as the columns of one row.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "parser/parser.h"
#include "parser/scansup.h"
#include "utils/lsyscache.h"

#include "render/sql_lexer.h"
#include "statement/callable.h"
#include "store/registry.h"
#include "util/words.h"

#define CALL_WORD "call"

/* The position of the first byte from "position" on that is neither white space nor a comment. */
static int
skip_blanks(const char *sql, int position)
{
	for (;;)
	{
		SqlLexer lexer = {0};
		const char *at = sql + position;
		int length = 0;

		if (sql_is_space(*at))
			length = 1;
		else if (strncmp(at, "--", 2) == 0 || strncmp(at, "/*", 2) == 0)
			for (; at[length] != '\0' && (length < 2 || lexer_in_comment(&lexer)); length++)
				lexer_step(&lexer, at, length);
		else
			return position;
		position += length;
	}
}

static int
find_closing_brace(const char *sql, int position)
{
	SqlLexer lexer = {0};

	for (int i = 0; sql[position + i] != '\0'; i++)
	{
		if (sql[position + i] == '}' && lexer_in_code(&lexer))
			return position + i;
		lexer_step(&lexer, sql + position, i);
	}
	return -1;
}

static void
refuse_escape(void)
{
	ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR), errmsg("call in braces is not valid"),
			errhint("Write {call name(...)}, or {#{result, mode=OUT} = call name(...)}."));
}

/* "call" is name(arguments).  It is taken for a procedure unless only functions have that name. */
static bool
names_procedure(const char *call)
{
	List *parsed = raw_parser(psprintf("CALL %s", call), RAW_PARSE_DEFAULT);
	const CallStmt *command = (CallStmt *) ((RawStmt *) linitial(parsed))->stmt;
	FuncCandidateList candidate =
		FuncnameGetCandidates(command->funccall->funcname, -1, NIL, false, false, false, true);
	bool any = candidate != NULL;

	for (; candidate != NULL; candidate = candidate->next)
		if (get_func_prokind(candidate->oid) == PROKIND_PROCEDURE)
			return true;
	return !any;
}

/* The text between two of a call's own commas or parentheses. */
typedef struct Span
{
	int start;
	int end;
} Span;

/* The call's argument that holds the placeholder.  Its start is 0 if there is none. */
static Span
enclosing_argument(const char *sql, const Argument *argument)
{
	SqlLexer lexer = {0};
	Span span = {0};
	int depth = 0;

	for (; sql[span.end] != '\0'; lexer_step(&lexer, sql, span.end++))
	{
		char c = sql[span.end];

		if (!lexer_in_code(&lexer))
			continue;
		if (span.end >= argument->offset && depth <= 1 && (depth < 1 || c == ',' || c == ')'))
			break;
		depth += (c == '(' || c == '[') - (c == ')' || c == ']');
		if (depth == 1 && (c == '(' || c == ','))
			span.start = span.end + 1;
	}
	return depth == 1 && sql[span.end] != '\0' ? span : (Span){0};
}

/* Copies up to an argument, and leaves it out with one comma.  Returns where the text goes on. */
static int
drop_argument(StringInfo sql, const char *source, int position, int end, const Argument *argument)
{
	Span span = enclosing_argument(source, argument);

	if (span.start < position || span.end > end)
		refuse_escape();
	appendBinaryStringInfo(sql, source + position, span.start - position);
	if (source[span.end] == ',')
		return span.end + 1;
	if (sql->data[sql->len - 1] == ',')
		sql->data[--sql->len] = '\0';
	return span.end;
}

static bool
has_parentheses(const char *sql, int position, int end)
{
	SqlLexer lexer = {0};

	for (int i = 0; position + i < end && lexer.parentheses == 0; i++)
		lexer_step(&lexer, sql + position, i);
	return lexer.parentheses != 0;
}

/* Copies the text between two positions, numbering afresh the arguments that are kept. */
static SqlCommand
copy_call(const SqlCommand *command, int position, int end, const char *verb, bool keeps_outputs)
{
	SqlCommand copy = {.arguments = palloc(command->narguments * sizeof(Argument)),
					   .substituted_names = command->substituted_names,
					   .empty_loops = command->empty_loops};
	const char *tail = has_parentheses(command->sql, position, end) ? "" : "\n()";
	StringInfoData sql;

	initStringInfo(&sql);
	appendStringInfoString(&sql, verb);
	for (int i = 0; i < command->narguments; i++)
	{
		Argument argument = command->arguments[i];

		if (argument.offset < position || argument.offset >= end)
			continue;
		if (argument.placeholder->mode == PARAMETER_OUT && !keeps_outputs)
		{
			position = drop_argument(&sql, command->sql, position, end, &argument);
			continue;
		}
		appendBinaryStringInfo(&sql, command->sql + position, argument.offset - position);
		position = argument.offset + argument.length;
		argument.offset = sql.len;
		appendStringInfo(&sql, "$%d", copy.narguments + 1);
		argument.length = sql.len - argument.offset;
		copy.arguments[copy.narguments++] = argument;
	}
	appendBinaryStringInfo(&sql, command->sql + position, end - position);
	appendStringInfoString(&sql, tail);
	copy.sql = sql.data;
	copy.length = sql.len;
	return copy;
}

SqlCommand
callable_rewrite(const SqlCommand *command)
{
	const char *sql = command->sql;
	int position = skip_blanks(sql, 0);
	int end = find_closing_brace(sql, position);
	bool has_result;
	SqlCommand call;

	if (sql[position] != '{')
		return *command;
	if (end < 0 || sql[skip_blanks(sql, end + 1)] != '\0')
		refuse_escape();

	position = skip_blanks(sql, position + 1);
	has_result = command->narguments > 0 && command->arguments[0].offset == position;
	if (has_result)
	{
		position = skip_blanks(sql, position + command->arguments[0].length);
		if (sql[position] != '=')
			refuse_escape();
		position = skip_blanks(sql, position + 1);
	}
	if (pg_strncasecmp(sql + position, CALL_WORD, strlen(CALL_WORD)) != 0 ||
		sql_is_name_part(sql[position + strlen(CALL_WORD)]))
		refuse_escape();
	position += (int) strlen(CALL_WORD);

	call = copy_call(command, position, end, "CALL", true);
	if (!has_result && names_procedure(call.sql + strlen("CALL")))
		return call;
	return copy_call(command, position, end, "SELECT * FROM", false);
}

bool
callable_has_outputs(const SqlCommand *command)
{
	for (int i = 0; i < command->narguments; i++)
		if (command->arguments[i].placeholder->mode != PARAMETER_IN)
			return true;
	return false;
}

static Value *
parse_json_text(Value *text)
{
	bool isnull;

	if (text->kind != VALUE_STRING || words_blank(text->string.data, text->string.length))
		return value_null();
	return value_from_jsonb(DatumGetJsonbP(value_to_datum(text, JSONBOID, &isnull)));
}

static Value *
output_value(Call *call, Statement *statement, const Placeholder *placeholder, Value *value,
			 Oid type, CursorReader read_cursor)
{
	const TypeHandler *handler = placeholder->handler;

	call->where.place = &placeholder->place;
	if (placeholder->result_map != NULL && value->kind != VALUE_NULL)
		return read_cursor(call, statement, placeholder->result_map, value_to_cstring(value));
	if (handler == NULL)
		return value;
	if (registry_handles_json_text(handler, type))
		return parse_json_text(value);
	registry_require_handler(handler, type);
	if (handler->from_sql != NULL)
		value = routine_invoke_values(routine_prepare(handler->from_sql, &call->routines), &value);

	/* As plain JSON, it is not read again by the handler of its property's class. */
	return statement->parameter_class ? value_from_jsonb(value_to_jsonb(value)) : value;
}

/* The name in "name => $1", or NULL. */
static const char *
argument_name(const char *sql, const Argument *argument)
{
	Span span = enclosing_argument(sql, argument);
	int start = skip_blanks(sql, span.start);
	bool quoted = sql[start] == '"';
	int end = start + quoted;
	const char *arrow;

	while (end < span.end && (quoted ? sql[end] != '"' : sql_is_name_part(sql[end])))
		end++;
	if (end >= span.end)
		return NULL;
	arrow = sql + skip_blanks(sql, end + quoted);
	if (strncmp(arrow, "=>", 2) != 0 && strncmp(arrow, ":=", 2) != 0)
		return NULL;
	return quoted ? pnstrdup(sql + start + 1, end - start - 1)
				  : downcase_truncate_identifier(sql + start, end - start, false);
}

/* The columns are in the order of the routine's declaration, which named arguments need not be. */
static int
output_column(const char *sql, const Argument *argument, TupleDesc columns, int position)
{
	const char *name = argument_name(sql, argument);

	for (int i = 0; name != NULL && i < columns->natts; i++)
		if (strcmp(NameStr(TupleDescAttr(columns, i)->attname), name) == 0)
			return i;
	return position;
}

void
callable_store_outputs(Call *call, Statement *statement, const SqlCommand *command,
					   const QueryRun *run, Value *parameter, CursorReader read_cursor)
{
	int ncolumns = run->collected_columns ? run->collected_columns->natts : 0;
	int noutputs = 0;

	for (int i = 0; i < command->narguments; i++)
		noutputs += command->arguments[i].placeholder->mode != PARAMETER_IN;
	if (noutputs != ncolumns || list_length(run->collected) > 1)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("call has %d OUT and INOUT placeholders, but returned %d columns in %d rows",
					   noutputs, ncolumns, list_length(run->collected)));
	if (parameter->kind != VALUE_MAP)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("OUT values cannot be set on %s", value_kind_name(parameter)),
				errhint("Pass an object."));

	for (int i = 0, position = 0; i < command->narguments; i++)
	{
		const Placeholder *placeholder = command->arguments[i].placeholder;
		Value *value;
		int column;

		if (placeholder->mode == PARAMETER_IN)
			continue;
		column =
			output_column(command->sql, &command->arguments[i], run->collected_columns, position++);
		value = run->collected ? ((Value **) linitial(run->collected))[column] : value_null();
		value = output_value(call, statement, placeholder, value,
							 TupleDescAttr(run->collected_columns, column)->atttypid, read_cursor);
		path_set(parameter, placeholder->path, 0, value);
	}
	call_blame(call, statement);
}
