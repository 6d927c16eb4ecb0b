/*
 * log.c
 *	  Prints queries and their outcomes, with longer arrows for deeper levels of the query stack.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "monitor/log.h"
#include "render/sql_lexer.h"
#include "resultset/column_reader.h"

static void
print(int level, const Statement *statement, bool incoming, const char *label, const char *text)
{
	int length = 2 * (level + whereabouts_depth());
	ErrorContextCallback *context = error_context_stack;
	char *shaft = memset(palloc0(length + 1), '=', length);

	/* The line names its statement, so the context would only repeat it. */
	error_context_stack = NULL;
	ereport(settings.log_level,
			errmsg_internal("%s%s%s %10s: %s [%s]", incoming ? "<" : "", shaft, incoming ? "" : ">",
							label, text, statement->id),
			errhidestmt(true));
	error_context_stack = context;
}

static char *
on_one_line(const char *sql)
{
	char *line = palloc(strlen(sql) + 1);
	char *out = line;

	for (; *sql != '\0'; sql++)
		if (!sql_is_space(*sql))
			*out++ = *sql;
		else if (!sql_is_space(sql[1]))
			*out++ = ' ';
	*out = '\0';
	return line;
}

void
log_query(int level, const Statement *statement, const char *sql, const char *form,
		  ParamListInfo parameters)
{
	StringInfoData values;

	print(level, statement, false, "Preparing", on_one_line(sql));
	if (form != NULL)
		print(level, statement, false, "Form", form);
	if (!settings.log_parameters || parameters == NULL)
		return;

	initStringInfo(&values);
	for (int i = 0; i < parameters->numParams; i++)
	{
		const ParamExternData *parameter = &parameters->params[i];

		appendStringInfoString(&values, i > 0 ? ", " : "");
		if (parameter->isnull)
			appendStringInfoString(&values, "null");
		else
			appendStringInfo(&values, "%s(%s)", column_text(parameter->value, parameter->ptype),
							 format_type_be(parameter->ptype));
	}
	print(level, statement, false, "Parameters", values.data);
}

void
log_count(int level, const Statement *statement, const char *label, uint64 count)
{
	print(level, statement, true, label, psprintf(UINT64_FORMAT, count));
}

void
log_hit(int level, const Statement *statement, const char *cache)
{
	print(level, statement, true, "Cache hit", cache);
}
