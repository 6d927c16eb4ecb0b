/*
 * function_body.c
 *	  Writes the definition of a statement's function, and reads its body back.
 *
 * A body in SQL runs under the caller's search_path, so it qualifies every name and uses no
 * operator.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "nodes/value.h"
#include "utils/builtins.h"
#include "utils/json.h"

#include "codegen/function_body.h"
#include "render/sql_lexer.h"
#include "util/words.h"

#define MARK_START "\n-- pgbatis.create_"
#define WHOLE_IN_SQL "pg_catalog.to_jsonb($1)"

static const char *const element_names[] = {[STATEMENT_SELECT] = "select",
											[STATEMENT_INSERT] = "insert",
											[STATEMENT_UPDATE] = "update",
											[STATEMENT_DELETE] = "delete"};

static inline bool
begins_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

static char *
mark_of(Generator generator, const char *namespace, const char *name)
{
	StringInfoData mark;

	/* As JSON strings, the names cannot end the comment's line. */
	initStringInfo(&mark);
	appendStringInfo(&mark, "\n-- pgbatis.%s maintains ", generator_name(generator));
	escape_json(&mark, name);
	appendStringInfoString(&mark, " for ");
	escape_json(&mark, namespace);
	appendStringInfoChar(&mark, '\n');
	return mark.data;
}

bool
function_body_is_marked(const char *source, Generator generator, const char *namespace,
						const char *name)
{
	return begins_with(source, mark_of(generator, namespace, name));
}

bool
function_body_may_be_marked(const char *source)
{
	return begins_with(source, MARK_START);
}

/*
 * A NULL argument leaves its key out, and a null inside a jsonb argument stays.  Under
 * strictParameters, an absent key could not stand for null.
 */
static char *
parameter_expression(const Signature *signature, const StatementSummary *summary)
{
	StringInfoData object;
	ListCell *cell;

	if (signature->inputs == NIL)
		return pstrdup("NULL");
	if (inputs_are_whole(signature->inputs))
		return pstrdup(WHOLE_IN_SQL);

	initStringInfo(&object);
	appendStringInfoString(&object,
						   "(\n\tSELECT pg_catalog.jsonb_object_agg(key, value) FROM (VALUES");
	foreach(cell, signature->inputs)
		appendStringInfo(&object, "%s\n\t\t(%s, pg_catalog.to_jsonb($%d))",
						 foreach_current_index(cell) > 0 ? "," : "",
						 quote_literal_cstr(((Input *) lfirst(cell))->property),
						 foreach_current_index(cell) + 1);
	appendStringInfo(&object, "\n\t) AS given (key, value)%s)",
					 summary->statement->strict_parameters ? "" : " WHERE given.value IS NOT NULL");
	return summary->parameter->is_tested ? object.data
										 : psprintf("COALESCE(%s, '{}')", object.data);
}

/* A database whose extension has not been updated from 0.1.0 lacks them. */
static bool
has_stable_selects(void)
{
	List *name = list_make2(makeString("pgbatis"), makeString("stable_select_list"));

	return FuncnameGetCandidates(name, -1, NIL, false, false, false, true) != NULL;
}

static void
append_sql_body(StringInfo body, const Signature *signature, const StatementSummary *summary)
{
	const Statement *statement = summary->statement;
	const char *arguments = psprintf("%s, %s", quote_literal_cstr(statement->id),
									 parameter_expression(signature, summary));
	const char *prefix = signature->is_stable && has_stable_selects() ? "stable_" : "";

	if (!OidIsValid(signature->row_type))
		appendStringInfo(body, "SELECT * FROM pgbatis.execute(%s)\n", arguments);
	/* The shared cache holds whole results, which a cursor never has.  FROM is for sql_caller.c. */
	else if (statement->cache != NULL && statement->use_cache)
		appendStringInfo(
			body,
			"SELECT pg_catalog.jsonb_array_elements(list) FROM pgbatis.%sselect_list(%s) AS list\n",
			prefix, arguments);
	else
		appendStringInfo(body, "SELECT pgbatis.%sselect_cursor(%s)\n", prefix, arguments);
}

static void
append_body(StringInfo body, const Signature *signature, const Statement *statement)
{
	ListCell *cell;

	appendStringInfo(body, "%s %s (", element_names[statement->kind],
					 quote_literal_cstr(statement->id));
	foreach(cell, signature->inputs)
		appendStringInfo(body, "%s%s", foreach_current_index(cell) > 0 ? ", " : "",
						 quote_literal_cstr(((Input *) lfirst(cell))->property));
	appendStringInfo(body, ")%s\n", signature->is_composite ? " composite" : "");
}

char *
function_definition(const Signature *signature, const StatementSummary *summary, const char *schema)
{
	bool is_sql = signature->generator == GENERATOR_FUNCTIONS;
	StringInfoData sql;
	StringInfoData body;
	const char *separator = "";
	ListCell *cell;

	initStringInfo(&body);
	appendStringInfoString(
		&body, mark_of(signature->generator, summary->statement->namespace, signature->name));
	if (is_sql)
		append_sql_body(&body, signature, summary);
	else
		append_body(&body, signature, summary->statement);

	initStringInfo(&sql);
	appendStringInfo(&sql, "CREATE OR REPLACE FUNCTION %s(",
					 quote_qualified_identifier(schema, signature->name));
	foreach(cell, signature->inputs)
	{
		const Input *input = lfirst(cell);
		const char *type = format_type_be_qualified(input->type);

		appendStringInfo(&sql, "%s%s %s DEFAULT %s", separator, quote_identifier(input->name), type,
						 input->takes_null ? psprintf("pgbatis.absent(NULL::%s)", type) : "NULL");
		separator = ", ";
	}
	if (signature->is_paged)
		appendStringInfo(&sql, "%sskip bigint DEFAULT 0, take bigint DEFAULT NULL", separator);
	if (OidIsValid(signature->row_type))
		appendStringInfo(&sql, ") RETURNS SETOF %s", format_type_be_qualified(signature->row_type));
	else
		appendStringInfo(&sql, "%sOUT row_count bigint, OUT params pg_catalog.jsonb)", separator);
	appendStringInfo(&sql, " LANGUAGE %s %s SECURITY INVOKER AS %s", is_sql ? "sql" : LANGUAGE_NAME,
					 signature->is_stable ? "STABLE" : "VOLATILE", quote_literal_cstr(body.data));
	return sql.data;
}

static const char *
skip_comments(const char *at)
{
	while (sql_is_space(*at) || begins_with(at, "--"))
		at += sql_is_space(*at) ? 1 : strcspn(at, "\n");
	return at;
}

/* Moves past the token if it comes next. */
static bool
accept_token(const char **at, const char *token)
{
	*at = skip_comments(*at);
	if (!begins_with(*at, token))
		return false;
	*at += strlen(token);
	return true;
}

/* As quote_literal writes it.  Returns NULL if none comes next. */
static char *
accept_literal(const char **at)
{
	bool has_escapes = accept_token(at, "E'");
	StringInfoData text;

	if (!has_escapes && !accept_token(at, "'"))
		return NULL;
	initStringInfo(&text);
	for (const char *next = *at; *next != '\0'; next++)
	{
		if (begins_with(next, "''") || (has_escapes && begins_with(next, "\\\\")))
			next++;
		else if (*next == '\'')
		{
			*at = next + 1;
			return pstrdup(text.data);
		}
		appendStringInfoChar(&text, *next);
	}
	return NULL;
}

FunctionBody
function_body_read(const char *source)
{
	const char *at = source;
	FunctionBody body = {0};
	int kind = 0;

	while (kind < lengthof(element_names) && !accept_token(&at, element_names[kind]))
		kind++;
	if (kind == lengthof(element_names) || (body.statement = accept_literal(&at)) == NULL ||
		!accept_token(&at, "("))
		return (FunctionBody){0};
	while (!accept_token(&at, ")"))
	{
		char *property =
			body.properties == NIL || accept_token(&at, ",") ? accept_literal(&at) : NULL;

		if (property == NULL || list_length(body.properties) == FUNC_MAX_ARGS)
			return (FunctionBody){0};
		body.properties = lappend(body.properties, property);
	}
	body.selects = kind == STATEMENT_SELECT;
	body.is_composite = accept_token(&at, "composite");
	return *skip_comments(at) == '\0' ? body : (FunctionBody){0};
}

/* Returns NULL if there is no other. */
static char *
next_literal(const char **at)
{
	const char *quote = strchr(*at, '\'');

	if (quote == NULL)
		return NULL;
	*at = quote > *at && quote[-1] == 'E' ? quote - 1 : quote;
	return accept_literal(at);
}

/* Its first literal is the statement, and the next are the properties. */
FunctionBody
function_body_read_sql(const char *source, int nargs)
{
	const char *at = skip_comments(source);
	FunctionBody body = {next_literal(&at)};

	if (nargs == 1 && begins_with(at, ", " WHOLE_IN_SQL))
		body.properties = list_make1(WHOLE_PARAMETER);
	while (list_length(body.properties) < nargs)
	{
		char *property = next_literal(&at);

		if (property == NULL)
			return (FunctionBody){0};
		body.properties = lappend(body.properties, property);
	}
	return body;
}
