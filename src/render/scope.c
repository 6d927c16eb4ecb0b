/*
 * scope.c
 *	  Looks up names for expressions and placeholders.
 */
#include "postgres.h"

#include "mapper/parameter_class.h"
#include "mapper/statement_reads.h"
#include "reflection/parameter_object.h"
#include "render/scope.h"
#include "store/registry.h"
#include "util/words.h"

#define NAME_IS(literal) (length == sizeof(literal) - 1 && memcmp(name, literal, length) == 0)

static Binding *
find_binding(const Scope *scope, const char *name, int length)
{
	ListCell *cell;

	foreach(cell, scope->bindings)
	{
		Binding *binding = lfirst(cell);

		if (binding->length == length && memcmp(binding->name, name, length) == 0)
			return binding;
	}
	return NULL;
}

Binding *
scope_binding(Scope *scope, const char *name, int length)
{
	Binding *binding = find_binding(scope, name, length);

	if (binding == NULL)
	{
		binding = palloc(sizeof(Binding));
		*binding = (Binding){name, length, NULL};
		scope->bindings = lappend(scope->bindings, binding);
	}
	return binding;
}

List *
scope_enter(const Scope *scope)
{
	List *values = NIL;
	ListCell *cell;

	foreach(cell, scope_is_nested(scope) ? scope->bindings : NIL)
		values = lappend(values, ((Binding *) lfirst(cell))->value);
	return values;
}

void
scope_leave(Scope *scope, List *outer_values)
{
	ListCell *cell;

	foreach(cell, scope_is_nested(scope) ? scope->bindings : NIL)
	{
		int position = foreach_current_index(cell);

		((Binding *) lfirst(cell))->value =
			position < list_length(outer_values) ? list_nth(outer_values, position) : NULL;
	}
	list_free(outer_values);
}

/* A key from a column is one value, even if it is json or a row. */
static inline bool
has_properties(const Value *parameter)
{
	return parameter->kind == VALUE_MAP && !OidIsValid(parameter->sql_type) &&
		   !value_has_handler(parameter);
}

static Value *
database_id(const Scope *scope)
{
	const char *id = scope->statement->config->database_id;

	return id ? value_authored(value_cstring(id)) : value_null();
}

/* A key of that name comes first, so that a nested select can be tried by itself. */
static pg_noinline bool
find_root(Scope *scope, Value **value)
{
	const RenderContext *context = scope->context;

	if (context->guide != NULL ||
		(has_properties(scope->parameter) &&
		 value_map_get(scope->parameter, ROOT_NAME, strlen(ROOT_NAME)) != NULL))
		return false;
	if (context->is_nested && context->root == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("nested select reads " ROOT_NAME ", but was given none"),
				errhint("Write " ROOT_NAME
						" in the statement's own text.  If it is loaded through a "
						"lazy reference without \"root\", select that again."));
	if (scope->root == NULL)
		scope->root = context->is_nested ? value_from_jsonb(unconstify(Jsonb *, context->root))
										 : scope->parameter;
	*value = scope->root;
	return true;
}

/* Returns false if the name is left to the parameter. */
static bool
find_bound(Scope *scope, const char *name, int length, Value **value)
{
	const Binding *binding = find_binding(scope, name, length);

	if (binding != NULL && binding->value != NULL)
		*value = binding->value;
	else if (NAME_IS("_parameter"))
		*value = scope->parameter;
	else if (NAME_IS("_databaseId"))
		*value = database_id(scope);
	else
		return NAME_IS(ROOT_NAME) && find_root(scope, value);
	return true;
}

/* MyBatis wraps a list in a map before anything sees it. */
static Value *
wrap_list(Value *list)
{
	Value *map = value_map();

	value_map_put(map, "collection", strlen("collection"), list);
	value_map_put(map, "list", strlen("list"), list);
	return map;
}

static Value *
look_up(ExprScope *names, const char *name, int length)
{
	Scope *scope = (Scope *) names;
	Value *value;

	if (find_bound(scope, name, length, &value))
		return value->kind == VALUE_LIST && !OidIsValid(value->sql_type) &&
					   (NAME_IS("_parameter") || NAME_IS(ROOT_NAME))
				   ? wrap_list(value)
				   : value;
	if (!has_properties(scope->parameter))
		return scope->parameter;
	value = value_class_member(scope->parameter, name, length, false);
	if (value == NULL)
		value = value_map_get(scope->parameter, name, length);
	return value ? value : value_null();
}

static void
assign(ExprScope *names, const char *name, int length, Value *value)
{
	scope_binding((Scope *) names, name, length)->value = value;
}

static Value *
call_static(ExprScope *names, const char *class_name, const char *member, Value **args, int nargs)
{
	const Scope *scope = (Scope *) names;
	Routine *routine =
		registry_static(library_registry(scope->statement->library), class_name, member, nargs);

	if (routine == NULL)
		return nargs == 0 ? statement_enum_constant(scope->statement, class_name, member) : NULL;
	return routine_invoke_values(routine_prepare(routine, scope->context->routines), args);
}

void
scope_init(Scope *scope, const Statement *statement, Value *parameter, const RenderContext *context)
{
	*scope = (Scope){.names = {.lookup = look_up,
							   .assign = assign,
							   .call_static = call_static,
							   .memory = context->memory},
					 .statement = statement,
					 .context = context,
					 .parameter = parameter};

	/* A made-up parameter lacks objects that every real one has. */
	scope->names.refuses_null =
		statement->config->mybatis_version >= MYBATIS_3_6 && context->guide == NULL;
}

/* Only a caller's keys are held to strictParameters: a nested select's null has no key. */
static inline Value *
follow_path(const Scope *scope, Value *start, const PropertyPath *path, int first)
{
	if (unlikely(scope->statement->strict_parameters) &&
		(!scope->context->is_nested || start == scope->root) &&
		((start->kind == VALUE_NULL && (first == 0 || start == scope->root)) ||
		 path_is_absent(start, path, first)))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("parameter \"%s\" is absent", words_excerpt(path->text)),
				errdetail("The option strictParameters is set for the statement."),
				errhint("For no value, pass the key with null."));
	return path_get(start, path, first);
}

Value *
scope_item_path(const Scope *scope, Value *item, const PropertyPath *path)
{
	return follow_path(scope, item, path, 1);
}

Value *
scope_path(Scope *scope, const PropertyPath *path)
{
	const PathStep *first = &path->steps[0];
	Value *parameter = scope->parameter;
	Value *bound;

	if (find_bound(scope, first->name, first->length, &bound))
	{
		if ((bound == parameter || bound == scope->root) && bound->kind == VALUE_LIST &&
			path->nsteps > 1 && !path->steps[1].bracketed)
			bound = wrap_list(bound);
		return follow_path(scope, bound, path, 1);
	}
	if (has_properties(parameter) || parameter->kind == VALUE_NULL)
		return follow_path(scope, parameter, path, 0);
	return parameter->kind == VALUE_LIST ? follow_path(scope, parameter, path, 1) : parameter;
}
