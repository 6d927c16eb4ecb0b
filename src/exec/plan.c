/*
 * plan.c
 *	  Finds, checks and makes plans, and binds values to them.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/memutils.h"

#include "exec/plan.h"
#include "mapper/registry.h"
#include "util/catalog_watch.h"

/* The server makes a generic plan within this many runs, so the size is final by then. */
#define RUNS_UNTIL_SETTLED 8

static void
release_plan(Kept *kept)
{
	Prepared *plan = (Prepared *) kept;

	if (plan->spi != NULL)
		SPI_freeplan(plan->spi);
}

static void
measure_plan(Prepared *plan)
{
	Size size = MemoryContextMemAllocated(plan->source->context, true);

	if (plan->source->gplan != NULL)
		size += MemoryContextMemAllocated(plan->source->gplan->context, true);
	kept_measure(&plan->kept, size);
}

void
plan_count_run(Prepared *plan)
{
	if (plan->runs < RUNS_UNTIL_SETTLED || plan->runs % 1024 == 0)
		measure_plan(plan);
	plan->runs = plan->runs % (1024 * 1024) + 1;
}

/* The server does not notice when a new table hides the one that a plan uses. */
static bool
names_mean_the_same(Prepared *plan)
{
	uint64 version = catalog_version();
	ListCell *cell;

	if (plan->catalog_version == version)
		return true;
	foreach(cell, plan->traits.relations)
	{
		const UsedRelation *relation = lfirst(cell);

		if (relation->visible && !RelationIsVisible(relation->oid))
			return false;
	}
	if (!traits_tables_are_current(&plan->traits))
		return false;
	plan->catalog_version = version;
	return true;
}

static inline bool
looks_valid(const Prepared *plan)
{
	return plan->spi != NULL && plan->source->is_valid && plan_is_intact(plan);
}

/* Waiting for a lock is when news of a change arrives, so validity is known only after. */
static bool
lock_and_check(Prepared *plan)
{
	ListCell *cell;

	if (!looks_valid(plan))
		return false;
	foreach(cell, plan->traits.relations)
		LockRelationOid(((UsedRelation *) lfirst(cell))->oid,
						((UsedRelation *) lfirst(cell))->lock);
	return looks_valid(plan) && names_mean_the_same(plan);
}

static void
check_command(const Prepared *plan)
{
	List *sources = SPI_plan_get_plan_sources(plan->spi);
	const Node *command = plan->source ? plan->source->raw_parse_tree->stmt : NULL;

	if (list_length(sources) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("cannot tell where the commands of the statement begin and end"));
	prepare_check_command(command);
}

/* It is in the cache before it has an SPI plan, so that an error at any point leaks neither. */
static Prepared *
create_plan(Call *call, const StringInfoData *key, const char *sql, const Oid *types, int count,
			int cursor_options)
{
	Prepared *plan = (Prepared *) kept_create(sizeof(Prepared));
	Size size = count * sizeof(Oid);
	MemoryContext caller;
	SPIPlanPtr spi;

	plan->kept.release = release_plan;
	plan->parameters.count = count;
	plan->parameters.types = memcpy(MemoryContextAlloc(plan->kept.memory, size), types, size);
	plan->catalog_version = catalog_version();
	kept_add(&plan->kept, key);
	call_pin(call, &call->plan_pins, &plan->kept);

	PG_TRY();
	{
		plan->spi = spi = prepare_plan(sql, &plan->parameters, cursor_options);
		plan->source =
			SPI_plan_get_plan_sources(spi) ? linitial(SPI_plan_get_plan_sources(spi)) : NULL;
		check_command(plan);
		caller = MemoryContextSwitchTo(plan->kept.memory);
		plan->traits = traits_of(plan->source->query_list, sql);
		MemoryContextSwitchTo(caller);
	}
	PG_CATCH();
	{
		kept_retire(&plan->kept);
		PG_RE_THROW();
	}
	PG_END_TRY();

	/* The server does not always notice what a utility command depends on. */
	measure_plan(plan);
	if (plan->traits.has_clock_literal ||
		(plan->traits.command == CMD_UTILITY && !IsA(plan->source->raw_parse_tree->stmt, CallStmt)))
		kept_retire(&plan->kept);
	kept_sweep();
	return plan;
}

static Prepared *
find_plan(Call *call, const StringInfoData *key)
{
	Prepared *plan = (Prepared *) kept_find(key);

	if (plan == NULL)
		return NULL;
	call_pin(call, &call->plan_pins, &plan->kept);
	if (lock_and_check(plan))
		return plan;
	kept_retire(&plan->kept);
	return NULL;
}

typedef struct PlanKeyHeader
{
	uint64 environment; /* never 0, which begins the keys of programs */
	int32 count;
	int32 generic;
} PlanKeyHeader;

/* Returns where the arguments' types go. */
static ArgumentType *
begin_key(StringInfo key, PlanKeyHeader header, const char *sql, int length)
{
	Size types_size = header.count * sizeof(ArgumentType);

	key->len = (int) (sizeof(header) + types_size + length);
	key->data = palloc(key->len);
	memcpy(key->data, &header, sizeof(header));
	memcpy(key->data + sizeof(header) + types_size, sql, length);
	return (ArgumentType *) (key->data + sizeof(header));
}

Prepared *
plan_acquire(Call *call, const SqlCommand *command)
{
	int count = command->narguments;
	StringInfoData key;
	ArgumentType *given = begin_key(&key, (PlanKeyHeader){call->environment, count, false},
									command->sql, command->length);
	Prepared *plan;

	for (int i = 0; i < count; i++)
		given[i] = prepare_argument_type(&command->arguments[i]);
	plan = find_plan(call, &key);
	if (plan == NULL)
	{
		Oid *types = palloc(count * sizeof(Oid));

		prepare_infer_types(command, given, types);
		plan = create_plan(call, &key, command->sql, types, count, CURSOR_OPT_PARALLEL_OK);
	}
	pfree(key.data);
	return plan;
}

Prepared *
plan_acquire_generic(Call *call, const char *sql, Oid type)
{
	StringInfoData key;
	Prepared *plan;

	*begin_key(&key, (PlanKeyHeader){call->environment, 1, true}, sql, (int) strlen(sql)) =
		(ArgumentType){type, type};
	plan = find_plan(call, &key);
	return plan ? plan : create_plan(call, &key, sql, &type, 1, CURSOR_OPT_GENERIC_PLAN);
}

/* Returns false if the value needs converting, which can fail. */
static inline bool
bind_directly(Value *value, ParamExternData *parameter)
{
	if (OidIsValid(value->sql_type))
		parameter->value = value->sql_datum;
	else if (value->kind == VALUE_INT)
		parameter->value = Int32GetDatum((int32) value->integer);
	else if (value->kind == VALUE_LONG)
		parameter->value = Int64GetDatum(value->integer);
	else if (value->kind == VALUE_BOOL)
		parameter->value = BoolGetDatum(value->boolean);
	else
		return false;
	return true;
}

static pg_noinline void
bind_converted(Call *call, const Argument *argument, ParamExternData *parameter)
{
	MemoryContext caller = CurrentMemoryContext;
	const Place *place = call->where.place;

	call->where.place = &argument->placeholder->place;
	PG_TRY();
	{
		parameter->value = value_to_datum(argument->value, parameter->ptype, &parameter->isnull);
	}
	PG_CATCH();
	{
		error_blame(caller, "parameter \"%s\"", argument->placeholder->path->text);
	}
	PG_END_TRY();
	call->where.place = place;
}

ParamListInfo
plan_bind(Call *call, const Prepared *plan, const SqlCommand *command)
{
	ParamListInfo parameters = makeParamList(command->narguments);

	for (int i = 0; i < command->narguments; i++)
	{
		const Argument *argument = &command->arguments[i];
		const Placeholder *placeholder = argument->placeholder;
		ParamExternData *parameter = &parameters->params[i];

		CHECK_FOR_INTERRUPTS();
		*parameter =
			(ParamExternData){.pflags = PARAM_FLAG_CONST, .ptype = plan->parameters.types[i]};
		if (unlikely(placeholder->handler != NULL))
		{
			const Place *place = call->where.place;

			call->where.place = &placeholder->place;
			registry_require_handler(placeholder->handler, parameter->ptype);
			call->where.place = place;
		}
		if (placeholder->mode == PARAMETER_OUT)
			parameter->isnull = true;
		else if (!bind_directly(argument->value, parameter))
			bind_converted(call, argument, parameter);
	}
	return parameters;
}
