/*
 * result_loader.c
 *	  Identifies, finds and runs ResultLoaders.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "utils/lsyscache.h"

#include "executor/bind.h"
#include "executor/query_run.h"
#include "executor/timeout.h"
#include "loader/result_loader.h"
#include "mapper/statement_reads.h"
#include "plugin/parameter_point.h"
#include "plugin/result_point.h"
#include "render/key_guard.h"
#include "statement/commands.h"

#define INITIAL_KEY_SIZE 64

static inline void
add_to_key(StringInfo key, const void *bytes, Size length)
{
	if (unlikely(length >= (Size) (key->maxlen - key->len)))
		enlargeStringInfo(key, (int) length);
	memcpy(key->data + key->len, bytes, length);
	key->len += (int) length;
}

static void
add_bytes(StringInfo key, const char *bytes, Size length)
{
	add_to_key(key, &length, sizeof(length));
	add_to_key(key, bytes, length);
}

/* Beside a char(n), trailing blanks count in a text and not in a varchar. */
static bool
ends_in_blank(Datum string)
{
	const text *bytes = DatumGetTextPP(string);
	Size length = VARSIZE_ANY_EXHDR(bytes);

	return length > 0 && VARDATA_ANY(bytes)[length - 1] == ' ';
}

/*
 * A JSON 1 is an int4, and the same id from a column may be an int8.  Where the SQL cannot tell
 * them apart they count as one value, so that a cycle through the statement that was called closes
 * at once.  So do text and varchar.
 */
static void
add_parameter(StringInfo key, const ParamExternData *parameter, bool any_width)
{
	Oid type = parameter->ptype;
	Datum datum = parameter->value;
	DatumType layout = {.length = sizeof(int64), .by_value = FLOAT8PASSBYVAL};
	const char *bytes;
	Size length;

	if (parameter->isnull)
	{
		add_to_key(key, &type, sizeof(type));
		add_to_key(key, "n", 1);
		return;
	}
	if (any_width && (type == INT2OID || type == INT4OID))
	{
		datum = Int64GetDatum(type == INT2OID ? DatumGetInt16(datum) : DatumGetInt32(datum));
		type = INT8OID;
	}
	else if (any_width && type == VARCHAROID && !ends_in_blank(datum))
		type = TEXTOID;
	add_to_key(key, &type, sizeof(type));
	add_to_key(key, "v", 1);

	if (type != INT8OID)
		get_typlenbyval(type, &layout.length, &layout.by_value);
	if (layout.by_value)
	{
		int64 word;

		layout.unused_bits = 64 - layout.length * BITS_PER_BYTE;
		word = datum_word(datum, &layout);
		add_to_key(key, &word, sizeof(word));
		return;
	}
	if (layout.length == -1)
		datum = PointerGetDatum(PG_DETOAST_DATUM_PACKED(datum));
	length = datum_bytes(datum, &layout, &bytes);
	add_bytes(key, bytes, length);
}

/* One command's tables may not exist before another has run, so these are not bound ahead. */
static void
add_unbound_command(StringInfo key, const SqlCommand *command)
{
	add_bytes(key, command->sql, command->length);
	for (int i = 0; i < command->narguments; i++)
	{
		Jsonb *value = value_to_jsonb(command->arguments[i].value);

		add_bytes(key, (char *) value, VARSIZE(value));
	}
}

static bool
has_same_plan(const SqlCommand *command, const BoundSql *other)
{
	const SqlCommand *other_command = &other->rendering.commands[0];

	if (other->plan == NULL || command->length != other_command->length ||
		command->narguments != other_command->narguments ||
		(command->sql != other_command->sql &&
		 memcmp(command->sql, other_command->sql, command->length) != 0))
		return false;
	for (int i = 0; i < command->narguments; i++)
	{
		ArgumentType type = prepare_argument_type(&command->arguments[i]);
		ArgumentType other_type = prepare_argument_type(&other_command->arguments[i]);

		if (memcmp(&type, &other_type, sizeof(ArgumentType)) != 0)
			return false;
	}
	return true;
}

/* A string such as 'now' is read anew each time. */
static bool
may_bind_the_time(const SqlCommand *command, const PreparedPlan *plan)
{
	for (int i = 0; i < command->narguments; i++)
	{
		const Value *value = command->arguments[i].value;

		if (!OidIsValid(value->sql_type) && value->kind != VALUE_NULL &&
			query_info_type_holds_times(plan->parameters.types[i]))
			return true;
	}
	return false;
}

/* Results hold their nested selects, so those for another root are other results. */
static void
bind_statement(Call *call, const RenderContext *context, const BoundSql *likely, BoundSql *bound)
{
	Statement *statement = bound->statement;
	uint64 unrepeatable = expr_unrepeatable_values;
	const SqlCommand *command;

	bound->rendering = render_statement(statement, bound->parameter, context);
	call_after_routines(call);
	bound->key = (StringInfoData){.data = palloc(INITIAL_KEY_SIZE), .maxlen = INITIAL_KEY_SIZE};
	add_to_key(&bound->key, &statement, sizeof(Statement *));
	if (statement->has_nested_selects)
		add_bytes(&bound->key, bound->root ? (const char *) bound->root : "",
				  bound->root ? VARSIZE(bound->root) : 0);

	if (bound->rendering.ncommands != 1 || statement->callable || statement->result_sets != NIL ||
		list_length(statement->result_maps) > 1)
	{
		for (int i = 0; i < bound->rendering.ncommands; i++)
			add_unbound_command(&bound->key, &bound->rendering.commands[i]);
		return;
	}

	command = &bound->rendering.commands[0];
	bound->plan =
		likely && has_same_plan(command, likely) ? likely->plan : plan_acquire(call, command);
	bound->parameters = bind_parameters(call, bound->plan, command);
	if (!statement_has_fixed_sql(statement))
		add_bytes(&bound->key, command->sql, command->length);
	for (int i = 0; i < command->narguments; i++)
		add_parameter(&bound->key, &bound->parameters->params[i],
					  bms_is_member(i + 1, bound->plan->any_width));

	/* The values of a nested select are not in the key of the results that hold its own. */
	if (call->level > 0 && call->dependencies.repeatable)
		call->dependencies.repeatable =
			unrepeatable == expr_unrepeatable_values && !may_bind_the_time(command, bound->plan);
}

void
loader_bind(Call *call, Statement *statement, Value *parameter, const BoundSql *likely,
			BoundSql *bound)
{
	*bound = (BoundSql){statement, parameter};
	if (statement == call->statement)
		key_guard_check(statement, parameter);
	if (statement == call->statement && statement->has_nested_selects)
		call->render.root = bound->root = statement_reads_below(statement, parameter, call->memory);
	bind_statement(call, &call->render, likely, bound);
}

void
loader_bind_deferred(Call *call, const DeferredLoad *deferred, const BoundSql *likely,
					 BoundSql *bound)
{
	Statement *statement = deferred->mapping->select;
	RenderContext context = call->render;

	context.root = deferred->root;
	context.is_nested = true;
	*bound = (BoundSql){statement, deferred_parameter(deferred)};
	if (statement_is_intercepted(statement, INTERCEPT_PARAMETERS))
		bound->parameter = intercept_key(call, statement, bound->parameter);
	if (deferred->root != NULL && statement->has_nested_selects)
		bound->root = statement_reads_below(
			statement, value_from_jsonb(unconstify(Jsonb *, deferred->root)), CurrentMemoryContext);
	bind_statement(call, &context, likely, bound);
}

static ResultLoader *
find_by_key(Call *call, const LocalEntry *key, bool may_be_cached, bool *is_new)
{
	LocalEntry *entry = known_find(&call->known, key->key, key->key_length);

	*is_new = entry == NULL;
	if (entry == NULL && may_be_cached &&
		(entry = call_find_cached(call, key->key, key->key_length)) != NULL)
		known_add(&call->known, entry);
	return (ResultLoader *) entry;
}

ResultLoader *
loader_find(Call *call, const BoundSql *bound, bool *is_new)
{
	return find_by_key(call, &(LocalEntry){bound->key.data, bound->key.len},
					   bound->plan != NULL && bound->plan->info.cacheable &&
						   !bound->statement->flush_cache,
					   is_new);
}

ResultLoader *
loader_find_again(Call *call, const DeferredLoad *deferred, bool *is_new)
{
	return find_by_key(call, &deferred->origin->entry, !deferred->mapping->select->flush_cache,
					   is_new);
}

ResultLoader *
loader_create(Call *call, const BoundSql *bound)
{
	ResultLoader *loader = arena_take(&call->graph.arena, sizeof(ResultLoader) + bound->key.len);

	*loader = (ResultLoader){
		.entry = {memcpy(loader + 1, bound->key.data, bound->key.len), bound->key.len}};
	if (bound->root != NULL)
		loader->root = memcpy(arena_take(&call->graph.arena, VARSIZE(bound->root)), bound->root,
							  VARSIZE(bound->root));
	return loader;
}

void
loader_enter(Call *call, ResultLoader *loader)
{
	/* Only a nested select could ask for the first one again. */
	if (call->known.own != NULL || call->level > 0 || loader->results.deferred != NULL ||
		call->graph.may_have_lazy)
		known_add(&call->known, &loader->entry);
	known_add_own(&call->known, &loader->entry);
}

typedef struct LoaderWork
{
	Call *call;
	const BoundSql *bound;
	ResultLoader *loader;
} LoaderWork;

static void
run_whole(void *arg)
{
	const LoaderWork *work = arg;
	const BoundSql *bound = work->bound;
	QueryRun run;

	if (bound->plan == NULL)
	{
		Outcome outcome = {&work->loader->results, WHOLE_PAGE};

		commands_run(work->call, bound->statement, bound->parameter, bound->rendering, &outcome);
		return;
	}
	run_init(&run, work->call, bound->statement, bound->plan, bound->parameters);
	run_fold_into(&run, linitial(bound->statement->result_maps), &work->loader->results);
	run_execute(&run);
}

void
loader_query(Call *call, const BoundSql *bound, ResultLoader *loader)
{
	timeout_run(bound->statement, 1, run_whole, &(LoaderWork){call, bound, loader});
}

void
loader_run(Call *call, const BoundSql *bound, ResultLoader *loader)
{
	loader_query(call, bound, loader);
	intercept_results(call, bound->statement, &loader->results);
}
