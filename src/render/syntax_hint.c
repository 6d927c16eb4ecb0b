/*
 * syntax_hint.c
 *	  Explains a placeholder where only a literal can stand, and a <foreach> that wrote nothing.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "render/sql_lexer.h"
#include "render/syntax_hint.h"
#include "util/words.h"

#define MAX_NAMED_COLLECTIONS 3

/* The type whose name comes right before this byte, as in INTERVAL '1 day', or NULL. */
static const char *
literal_type_before(const char *sql, int end)
{
	static const char *const types[] = {"interval", "date", "time", "timestamp", "timestamptz"};
	int start;

	while (end > 0 && sql_is_space(sql[end - 1]))
		end--;
	for (start = end; start > 0 && sql_is_name_part(sql[start - 1]);)
		start--;
	for (int i = 0; i < lengthof(types); i++)
		if ((Size) (end - start) == strlen(types[i]) &&
			pg_strncasecmp(sql + start, types[i], end - start) == 0)
			return types[i];
	return NULL;
}

static const char *
typed_literal_hint(const char *type, const Placeholder *placeholder)
{
	const char *name = placeholder->path->text;

	if (strcmp(type, "interval") == 0)
		return psprintf(
			"INTERVAL takes only a literal.  Write #{%s}::interval for a whole interval, "
			"or #{%s} * INTERVAL '1 day' for a number of days or other units.",
			name, name);
	return psprintf("Only a literal can follow the name of a type.  Write #{%s}::%s.", name, type);
}

const char *
syntax_hint_for_quotes(const char *sql, int quote, const Placeholder *placeholder)
{
	const char *type = literal_type_before(sql, quote);

	if (type != NULL)
		return typed_literal_hint(type, placeholder);
	return "A placeholder is a whole value.  Write '%' || #{name} || '%' to put text around it.";
}

static const char *
empty_loops_hint(List *loops)
{
	StringInfoData names;

	initStringInfo(&names);
	for (int i = 0; i < Min(list_length(loops), MAX_NAMED_COLLECTIONS); i++)
		appendStringInfo(
			&names, "%s\"%s\"", i > 0 ? ", " : "",
			words_excerpt(expr_text(((ScriptNode *) list_nth(loops, i))->formula.expression)));
	if (list_length(loops) > MAX_NAMED_COLLECTIONS)
		appendStringInfoString(&names, " and more");
	return psprintf(
		"The %s %s %s empty, and then <foreach> writes nothing, not even its \"open\" and "
		"\"close\".  Test for that with <if>, or write = ANY(#{list}) in place of IN.",
		list_length(loops) > 1 ? "collections" : "collection", names.data,
		list_length(loops) > 1 ? "were" : "was");
}

const char *
syntax_hint(const SqlCommand *command, int position)
{
	int offset = pg_mbcharcliplen(command->sql, command->length, position - 1);

	for (int i = 0; i < command->narguments; i++)
	{
		const Argument *argument = &command->arguments[i];
		const char *type;

		if (argument->offset == offset && (type = literal_type_before(command->sql, offset)))
			return typed_literal_hint(type, argument->placeholder);
	}
	return command->empty_loops != NIL ? empty_loops_hint(command->empty_loops) : NULL;
}

/* SPI has made the position an internal one by the time that an outer callback runs. */
void
syntax_hint_callback(void *command)
{
	int position = Max(geterrposition(), getinternalerrposition());
	const char *hint;

	if (geterrcode() == ERRCODE_SYNTAX_ERROR && position > 0 &&
		(hint = syntax_hint(command, position)) != NULL)
		errhint("%s", hint);
}
