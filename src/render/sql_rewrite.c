/*
 * sql_rewrite.c
 *	  Shows interceptors a draft of the SQL, and builds the commands from what they return.
 *
 * Their answer is marked anew, so they may move, repeat or drop a $n, and add commands.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "mapper/interceptors.h"
#include "render/sql_builder.h"
#include "render/sql_lexer.h"
#include "render/sql_rewrite.h"
#include "util/limit.h"

typedef struct Draft
{
	SqlCommand command;
	HiddenTexts hidden;
	const char *interceptor; /* the last that changed the text */
} Draft;

/*
 * The names from callers that might be taken for functions.  Backticks would hide a name from the
 * dot before it, and only SQL that gets rid of them can run.
 */
static List *
find_substituted_names(const MarkedSql *marked, const Statement *statement, bool split,
					   Whereabouts *where)
{
	MarkedSql plain = *marked;

	if (!marked->has_callers_text)
		return NIL;
	plain.text.data = palloc(marked->text.len + 1);
	for (int i = 0; i <= marked->text.len; i++)
		plain.text.data[i] = (char) (marked->text.data[i] == '`' ? ' ' : marked->text.data[i]);
	return sql_builder_draft(&plain, statement, split, where, NULL).substituted_names;
}

static char *
intercept(Draft *draft, const Statement *statement, const RenderContext *context)
{
	text *sql = cstring_to_text_with_len(draft->command.sql, draft->command.length);
	ListCell *cell;

	foreach(cell, statement->interceptors[INTERCEPT_SQL])
	{
		const Interceptor *interceptor = lfirst(cell);
		text *before = sql;

		if (context->guide != NULL && interceptor_is_volatile(interceptor, context->routines))
			continue;
		sql = (text *) DatumGetPointer(interceptor_call(interceptor, context->routines, statement,
														PointerGetDatum(sql), !context->is_nested));
		if (VARSIZE(sql) != VARSIZE(before) || memcmp(sql, before, VARSIZE(sql)) != 0)
			draft->interceptor = interceptor->name;
		limit_check_memory(context->memory, VARSIZE(sql));
	}
	return text_to_cstring(sql);
}

/* If the text begins with a parameter, sets its marker and returns its length, and else 0. */
static int
read_parameter(const Draft *draft, const char *at, Marker *marker)
{
	int ndigits = *at == '$' ? (int) strspn(at + 1, "0123456789") : 0;
	long number = ndigits > 0 ? strtol(at + 1, NULL, 10) : 0;
	const Argument *argument;

	/* One that the author wrote gets the server's own error. */
	if (ndigits == 0 ||
		(draft->interceptor == NULL && (number < 1 || number > draft->command.narguments)))
		return 0;
	if (number < 1 || number > draft->command.narguments)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
				errmsg("the SQL from interceptor \"%s\" has $%ld, which is no parameter",
					   draft->interceptor, number),
				errhint("It can add a value as a literal, or a function such as current_setting."));
	argument = &draft->command.arguments[number - 1];
	*marker = (Marker){argument->placeholder, argument->value};
	return 1 + ndigits;
}

static MarkedSql
mark_again(Draft *draft, const char *sql, MemoryContext charged)
{
	MarkedSql marked;
	SqlLexer lexer = {0};

	marked_sql_init(&marked);
	marked.is_intercepted = true;
	for (int position = 0; sql[position] != '\0';)
	{
		const char *at = sql + position;
		char bytes[MARKER_SIZE];
		Marker marker;
		int length = hidden_text_read(&draft->hidden, sql, position, &lexer, &marker);

		if (length == 0 && lexer_in_code(&lexer) && lexer.state != LEX_WORD &&
			lexer.state != LEX_DOLLAR)
			length = read_parameter(draft, at, &marker);
		if (length == 0)
			appendStringInfoCharMacro(&marked.text, *at);
		else
		{
			CHECK_FOR_INTERRUPTS();
			marked_sql_add(&marked, marker, bytes, charged);
			appendBinaryStringInfo(&marked.text, bytes, MARKER_SIZE);
		}
		for (int end = position + Max(length, 1); position < end; position++)
			lexer_step(&lexer, sql, position);
	}
	return marked;
}

Rendering
sql_rewrite_run(const MarkedSql *marked, const Statement *statement, bool split,
				const RenderContext *context)
{
	List *names = find_substituted_names(marked, statement, split, context->where);
	Draft draft = {0};
	const char *returned;
	MarkedSql rewritten;
	Rendering rendering;

	draft.command = sql_builder_draft(marked, statement, split, context->where, &draft.hidden);
	returned = intercept(&draft, statement, context);
	hidden_text_check_reserved(&draft.hidden, draft.command.sql, returned);
	rewritten = mark_again(&draft, returned, context->memory);
	rendering = sql_builder_run(&rewritten, statement, split, context->where);
	if (rendering.ncommands == 0 && draft.interceptor != NULL)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("interceptor \"%s\" returned no command", draft.interceptor),
				errhint("To refuse a call, it raises an error."));
	for (int i = 0; i < rendering.ncommands; i++)
		rendering.commands[i].substituted_names =
			list_concat(rendering.commands[i].substituted_names, names);
	return rendering;
}
