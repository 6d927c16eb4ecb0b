/*
 * render.c
 *	  Applies a statement's dynamic SQL, builds its commands and reads their placeholders' values.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "parser/parser.h"

#include "mapper/library.h"
#include "mapper/statement_reads.h"
#include "render/dynamic_sql.h"
#include "render/key_guard.h"
#include "render/render.h"
#include "render/sql_builder.h"
#include "render/sql_cache.h"
#include "render/sql_rewrite.h"
#include "render/typed_argument.h"

/* The commands of a statement that is not dynamic, kept in its Library. */
typedef struct FixedSql
{
	Rendering rendering;
	bool standard_strings; /* the setting that it was lexed under */
} FixedSql;

static Rendering
with_empty_loops(Rendering rendering, const MarkedSql *marked)
{
	for (int i = 0; marked->empty_loops != NIL && i < rendering.ncommands; i++)
		rendering.commands[i].empty_loops = marked->empty_loops;
	return rendering;
}

static Rendering
render_script(Statement *statement, Scope *scope, bool split)
{
	Whereabouts *where = scope->context->where;
	bool repeats = split && statement->dynamic;
	MarkedSql marked;
	Rendering rendering;

	dynamic_sql_apply(scope, &marked);
	where->place = &statement->place;
	if (statement_is_intercepted(statement, INTERCEPT_SQL))
		rendering = sql_rewrite_run(&marked, statement, split, scope->context);
	else if (!repeats || !sql_cache_find(statement, &marked, &rendering))
	{
		rendering = sql_builder_run(&marked, statement, split, where);
		if (repeats)
			sql_cache_add(statement, &marked, rendering);
	}
	pfree(marked.text.data);
	pfree(marked.markers);
	return with_empty_loops(rendering, &marked);
}

static Rendering
copy_rendering(Rendering source, bool with_sql)
{
	Rendering copy = {source.ncommands, palloc(source.ncommands * sizeof(SqlCommand))};

	for (int i = 0; i < source.ncommands; i++)
	{
		SqlCommand *command = &copy.commands[i];
		Size size = source.commands[i].narguments * sizeof(Argument);

		*command = source.commands[i];
		command->arguments = memcpy(palloc(size), command->arguments, size);
		if (with_sql)
			command->sql = pstrdup(command->sql);
	}
	return copy;
}

static Rendering
render_fixed(Statement *statement, Scope *scope)
{
	if (statement->fixed_sql == NULL)
	{
		Rendering rendering = render_script(statement, scope, true);
		MemoryContext caller = MemoryContextSwitchTo(library_memory(statement->library));
		FixedSql *fixed = palloc(sizeof(FixedSql));

		*fixed = (FixedSql){copy_rendering(rendering, true), standard_conforming_strings};
		MemoryContextSwitchTo(caller);
		statement->fixed_sql = fixed;
	}
	if (statement->fixed_sql->standard_strings != standard_conforming_strings)
		return render_script(statement, scope, true);
	return copy_rendering(statement->fixed_sql->rendering, false);
}

static void
read_arguments(Scope *scope, const SqlCommand *command, bool apply_handlers)
{
	const RenderContext *context = scope->context;
	TypeRegistry *types = apply_handlers ? scope->statement->config->types : NULL;

	for (int i = 0; i < command->narguments; i++)
	{
		Argument *argument = &command->arguments[i];
		const Placeholder *placeholder = argument->placeholder;
		const TypeHandler *handler;

		CHECK_FOR_INTERRUPTS();
		context->where->place = &placeholder->place;
		if (placeholder->mode == PARAMETER_OUT)
		{
			argument->value = value_null();
			continue;
		}
		if (argument->value == NULL)
			argument->value = scope_path(scope, placeholder->path);
		else if (!scope_reads_at_once(scope))
			argument->value = scope_item_path(scope, argument->value, placeholder->path);
		if (unlikely(types != NULL))
			typed_argument_resolve(argument, types,
								   context->is_nested &&
									   strcmp(placeholder->path->steps[0].name, ROOT_NAME) != 0);
		handler = argument->placeholder->handler;
		if (apply_handlers && handler != NULL && handler->to_sql != NULL)
			argument->value = routine_invoke_values(
				routine_prepare(handler->to_sql, context->routines), &argument->value);
	}
	context->where->place = &scope->statement->place;
}

static void
begin_rendering(Scope *scope, const Statement *statement, Value *parameter,
				const RenderContext *context)
{
	context->where->statement = statement->id;
	context->where->place = &statement->place;
	if (statement->fault != NULL)
		fault_raise(statement->fault, context->where);
	scope_init(scope, statement, parameter, context);
}

Rendering
render_statement(Statement *statement, Value *parameter, const RenderContext *context)
{
	Scope scope;
	Rendering rendering;

	begin_rendering(&scope, statement, parameter, context);
	rendering = statement_has_fixed_sql(statement) ? render_fixed(statement, &scope)
												   : render_script(statement, &scope, true);
	for (int i = 0; i < rendering.ncommands; i++)
		read_arguments(&scope, &rendering.commands[i], true);
	return rendering;
}

SqlCommand
render_for_display(Statement *statement, Value *parameter, const RenderContext *context)
{
	Scope scope;
	SqlCommand command;

	begin_rendering(&scope, statement, parameter, context);
	key_guard_check(statement, parameter);
	command = render_script(statement, &scope, false).commands[0];
	read_arguments(&scope, &command, false);
	return command;
}

Rendering
render_guided(const Statement *statement, Value *parameter, const RenderContext *context)
{
	Scope scope;
	MarkedSql marked;

	/* No call asked for this SQL, so it stays out of the statement's cache. */
	scope_init(&scope, statement, parameter, context);
	dynamic_sql_apply(&scope, &marked);
	context->where->place = &statement->place;
	if (statement_is_intercepted(statement, INTERCEPT_SQL))
		return sql_rewrite_run(&marked, statement, true, context);
	return sql_builder_run(&marked, statement, true, context->where);
}
