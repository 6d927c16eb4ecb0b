/*
 * function_body.c
 *	  Writes the definition of a statement's function.
 *
 * A body runs under the caller's search_path, so it qualifies every name and uses no operator.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "nodes/value.h"
#include "utils/builtins.h"
#include "utils/json.h"

#include "codegen/function_body.h"

char *
wrapper_mark(const char *namespace, const char *name)
{
	StringInfoData mark;

	/* As JSON strings, the names cannot end the comment's line. */
	initStringInfo(&mark);
	appendStringInfoString(&mark, "\n-- pgbatis.create_functions maintains ");
	escape_json(&mark, name);
	appendStringInfoString(&mark, " for ");
	escape_json(&mark, namespace);
	appendStringInfoChar(&mark, '\n');
	return mark.data;
}

/*
 * A NULL argument leaves its key out, and a null inside a jsonb argument stays.  Under
 * strictParameters, an absent key could not stand for null.
 */
static char *
parameter_expression(const Signature *signature)
{
	StringInfoData object;
	ListCell *cell;

	if (signature->inputs == NIL)
		return pstrdup("NULL");
	if (((Input *) linitial(signature->inputs))->property == NULL)
		return pstrdup("pg_catalog.to_jsonb($1)");

	initStringInfo(&object);
	appendStringInfoString(&object,
						   "(\n\tSELECT pg_catalog.jsonb_object_agg(key, value) FROM (VALUES");
	foreach(cell, signature->inputs)
		appendStringInfo(&object, "%s\n\t\t(%s, pg_catalog.to_jsonb($%d))",
						 foreach_current_index(cell) > 0 ? "," : "",
						 quote_literal_cstr(((Input *) lfirst(cell))->property),
						 foreach_current_index(cell) + 1);
	appendStringInfo(&object, "\n\t) AS given (key, value)%s)",
					 signature->statement->strict_parameters ? ""
															 : " WHERE given.value IS NOT NULL");
	return signature->tests_parameter ? object.data : psprintf("COALESCE(%s, '{}')", object.data);
}

/* A database whose extension has not been updated from 0.1.0 lacks them. */
static bool
has_stable_selects(void)
{
	List *name = list_make2(makeString("pgbatis"), makeString("stable_select_list"));

	return FuncnameGetCandidates(name, -1, NIL, false, false, false, true) != NULL;
}

static char *
body_of(const Signature *signature)
{
	const Statement *statement = signature->statement;
	const char *mark = wrapper_mark(statement->namespace, signature->name);
	const char *arguments =
		psprintf("%s, %s", quote_literal_cstr(statement->id), parameter_expression(signature));
	const char *prefix = signature->is_stable && has_stable_selects() ? "stable_" : "";

	if (!signature->returns_rows)
		return psprintf("%sSELECT * FROM pgbatis.execute(%s)\n", mark, arguments);

	/* The shared cache holds whole results, which a cursor never has. */
	if (statement->cache != NULL && statement->use_cache)
		return psprintf("%sSELECT pg_catalog.jsonb_array_elements(pgbatis.%sselect_list(%s))\n",
						mark, prefix, arguments);
	return psprintf("%sSELECT pgbatis.%sselect_cursor(%s)\n", mark, prefix, arguments);
}

char *
wrapper_definition(const Signature *signature, const char *schema)
{
	StringInfoData sql;
	const char *separator = "";
	ListCell *cell;

	initStringInfo(&sql);
	appendStringInfo(&sql, "CREATE OR REPLACE FUNCTION %s(",
					 quote_qualified_identifier(schema, signature->name));
	foreach(cell, signature->inputs)
	{
		const Input *input = lfirst(cell);

		appendStringInfo(&sql, "%s%s %s DEFAULT NULL", separator, quote_identifier(input->name),
						 format_type_be_qualified(input->type));
		separator = ", ";
	}
	if (signature->returns_rows)
		appendStringInfoString(&sql, ") RETURNS SETOF pg_catalog.jsonb");
	else
		appendStringInfo(&sql, "%sOUT row_count bigint, OUT params pg_catalog.jsonb)", separator);
	appendStringInfo(&sql, " LANGUAGE sql %s SECURITY INVOKER AS %s",
					 signature->is_stable ? "STABLE" : "VOLATILE",
					 quote_literal_cstr(body_of(signature)));
	return sql.data;
}
