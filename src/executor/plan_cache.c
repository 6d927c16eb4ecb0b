/*
 * plan_cache.c
 *	  Finds, checks and makes plans, and binds values to them.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/memutils.h"

#include "executor/plan_cache.h"
#include "executor/query_label.h"
#include "planner/parameter_widths.h"
#include "render/syntax_hint.h"
#include "util/catalog_watch.h"

static void
release_plan(LruEntry *lru)
{
	PreparedPlan *plan = (PreparedPlan *) lru;
	ListCell *cell;

	foreach(cell, plan->variants)
		DropCachedPlan(lfirst(cell));
	if (plan->spi != NULL)
		SPI_freeplan(plan->spi);
}

/*
 * The server makes a generic plan to learn its cost, and keeps it even if it goes on to plan for
 * each set of values.  The cost is all that it needs then.  A generic plan that is too large for us
 * to keep would be made again and again.
 */
static Size
trim_source(CachedPlanSource *source, bool has_parameters)
{
	CachedPlan *generic = source->gplan;
	Size size = generic ? MemoryContextMemAllocated(generic->context, true) : 0;
	bool is_too_large = has_parameters && !(source->cursor_options & CURSOR_OPT_GENERIC_PLAN) &&
						!lru_admits(2 * size);

	if (generic != NULL && (source->num_generic_plans == 0 || is_too_large))
	{
		source->cursor_options |= is_too_large ? CURSOR_OPT_CUSTOM_PLAN : 0;
		source->gplan = NULL;
		ReleaseCachedPlan(generic, NULL);
		size = 0;
	}
	return size + MemoryContextMemAllocated(source->context, true);
}

void
plan_count_run(PreparedPlan *plan)
{
	Size size = trim_source(plan->source, plan->parameters.count > 0);
	ListCell *cell;

	foreach(cell, plan->variants)
		size += trim_source(lfirst(cell), plan->parameters.count > 0);
	if (size != plan->measured)
		lru_measure(&plan->lru, size);
	plan->measured = size;
}

const QueryInfo *
plan_current_info(PreparedPlan *plan)
{
	QueryInfo *info = palloc(sizeof(QueryInfo));

	CachedPlanGetTargetList(plan->source, NULL);
	*info = query_info_of(plan->source->query_list, label_remove(plan->source->query_string));
	return info;
}

bool
plan_is_taken_over(PreparedPlan *plan, ParamListInfo parameters)
{
	CachedPlan *cached;
	ListCell *cell;

	if (plan->taken_over != 0)
		return plan->taken_over > 0;
	cached = GetCachedPlan(plan->source, parameters && parameters->numParams ? parameters : NULL,
						   CurrentResourceOwner, NULL);
	plan->taken_over = -1;
	foreach(cell, cached->stmt_list)
		for (const Plan *node = ((PlannedStmt *) lfirst(cell))->planTree;
			 node != NULL && !IsA(node, ModifyTable); node = node->lefttree)
			if (IsA(node, CustomScan))
				plan->taken_over = 1;
	ReleaseCachedPlan(cached, CurrentResourceOwner);
	return plan->taken_over > 0;
}

/*
 * The server follows only the objects that a plan names.  It does not notice a new table or
 * function that hides one of those, a new cast, or a change to a row type.
 */
static bool
names_mean_the_same(PreparedPlan *plan)
{
	uint64 version = catalog_version();
	ListCell *cell;

	if (plan->object_version != catalog_object_version())
		return false;
	if (plan->catalog_version == version)
		return true;
	foreach(cell, plan->info.relations)
	{
		const UsedRelation *relation = lfirst(cell);

		if (relation->visible && !RelationIsVisible(relation->oid))
			return false;
	}
	if (!query_info_tables_are_current(&plan->info))
		return false;
	plan->catalog_version = version;
	return true;
}

static inline bool
looks_valid(const PreparedPlan *plan)
{
	return plan->spi != NULL && plan->source->is_valid && plan_is_intact(plan);
}

/* Waiting for a lock is when news of a change arrives, so validity is known only after. */
static bool
lock_and_check(PreparedPlan *plan)
{
	ListCell *cell;

	if (!looks_valid(plan))
		return false;
	foreach(cell, plan->info.relations)
		LockRelationOid(((UsedRelation *) lfirst(cell))->oid,
						((UsedRelation *) lfirst(cell))->lock);
	return looks_valid(plan) && names_mean_the_same(plan);
}

static void
check_command(const PreparedPlan *plan)
{
	List *sources = SPI_plan_get_plan_sources(plan->spi);
	const Node *command = plan->source ? plan->source->raw_parse_tree->stmt : NULL;

	if (list_length(sources) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("cannot tell where the commands of the statement begin and end"));
	prepare_check_command(command);
}

/* It is in the cache before it has an SPI plan, so that an error at any point leaks neither. */
static PreparedPlan *
create_plan(Call *call, const StringInfoData *key, const char *labelled, const Oid *types,
			int count, int cursor_options)
{
	const char *sql = label_remove(labelled);
	PreparedPlan *plan = (PreparedPlan *) lru_create(sizeof(PreparedPlan));
	Size size = count * sizeof(Oid);
	MemoryContext caller;
	SPIPlanPtr spi;

	plan->lru.release = release_plan;
	plan->parameters.count = count;
	plan->parameters.types = memcpy(MemoryContextAlloc(plan->lru.memory, size), types, size);
	plan->catalog_version = catalog_version();
	plan->object_version = catalog_object_version();
	lru_add(&plan->lru, key);
	call_pin(call, &call->plan_pins, &plan->lru);

	PG_TRY();
	{
		plan->spi = spi = prepare_plan(labelled, &plan->parameters, cursor_options);
		plan->source =
			SPI_plan_get_plan_sources(spi) ? linitial(SPI_plan_get_plan_sources(spi)) : NULL;
		check_command(plan);
		caller = MemoryContextSwitchTo(plan->lru.memory);
		plan->info = query_info_of(plan->source->query_list, sql);
		plan->any_width = parameters_of_any_width(plan->source->raw_parse_tree->stmt,
												  plan->parameters.types, plan->parameters.count);
		MemoryContextSwitchTo(caller);
	}
	PG_CATCH();
	{
		lru_retire(&plan->lru);
		PG_RE_THROW();
	}
	PG_END_TRY();

	plan_count_run(plan);

	/* Ask again: an object that comes and goes between two questions is not noticed. */
	catalog_version();

	/* The server does not always notice what a utility command depends on. */
	if (plan->info.is_transient ||
		(plan->info.command == CMD_UTILITY && !IsA(plan->source->raw_parse_tree->stmt, CallStmt)))
		lru_retire(&plan->lru);
	lru_sweep();
	return plan;
}

static PreparedPlan *
find_plan(Call *call, const StringInfoData *key)
{
	PreparedPlan *plan = (PreparedPlan *) lru_find(key);

	if (plan == NULL)
		return NULL;
	call_pin(call, &call->plan_pins, &plan->lru);
	if (lock_and_check(plan))
		return plan;
	lru_retire(&plan->lru);
	return NULL;
}

typedef struct PlanKeyHeader
{
	uint64 environment; /* never 0, which begins the keys of compiled maps */
	int32 count;
	int32 cursor_options; /* 0 if the types are to be inferred */
} PlanKeyHeader;

/* Returns where the arguments' types go. */
static ArgumentType *
begin_key(StringInfo key, PlanKeyHeader header, const char *id, const char *sql, int length)
{
	Size id_at = sizeof(header) + header.count * sizeof(ArgumentType);
	Size id_size = strlen(id) + 1;

	key->len = (int) (id_at + id_size + length);
	key->data = palloc(key->len);
	memcpy(key->data, &header, sizeof(header));
	memcpy(key->data + id_at, id, id_size);
	memcpy(key->data + id_at + id_size, sql, length);
	return (ArgumentType *) (key->data + sizeof(header));
}

/* pg_stat_statements keeps the first text that is analysed, so the trials have the label too. */
static PreparedPlan *
infer_and_create_plan(Call *call, const StringInfoData *key, const SqlCommand *command,
					  const ArgumentType *given)
{
	char *text = label_add(command->sql, call->where.statement);
	SqlCommand labelled = *command;
	Oid *types = palloc(command->narguments * sizeof(Oid));
	ErrorContextCallback hints = {error_context_stack, syntax_hint_callback,
								  unconstify(SqlCommand *, command)};
	ErrorContextCallback position = {&hints, label_error_callback, text};
	PreparedPlan *plan;

	labelled.sql = text;
	labelled.length = (int) strlen(text);
	error_context_stack = &position;
	prepare_infer_types(&labelled, given, types);
	plan = create_plan(call, key, text, types, command->narguments, CURSOR_OPT_PARALLEL_OK);
	error_context_stack = hints.previous;
	return plan;
}

PreparedPlan *
plan_acquire(Call *call, const SqlCommand *command)
{
	int count = command->narguments;
	StringInfoData key;
	ArgumentType *given = begin_key(&key, (PlanKeyHeader){call->environment, count, 0},
									call->where.statement, command->sql, command->length);
	PreparedPlan *plan;

	for (int i = 0; i < count; i++)
		given[i] = prepare_argument_type(&command->arguments[i]);
	plan = find_plan(call, &key);
	if (plan == NULL)
		plan = infer_and_create_plan(call, &key, command, given);
	pfree(key.data);
	return plan;
}

static PreparedPlan *
acquire_with_types(Call *call, const char *sql, const Oid *types, int count, int cursor_options)
{
	const char *id = call->where.statement;
	StringInfoData key;
	ArgumentType *given = begin_key(&key, (PlanKeyHeader){call->environment, count, cursor_options},
									id, sql, (int) strlen(sql));
	PreparedPlan *plan;

	for (int i = 0; i < count; i++)
		given[i] = (ArgumentType){types[i], types[i]};
	plan = find_plan(call, &key);
	return plan ? plan : create_plan(call, &key, label_add(sql, id), types, count, cursor_options);
}

PreparedPlan *
plan_acquire_typed(Call *call, const char *sql, const Oid *types, int count)
{
	return acquire_with_types(call, sql, types, count, CURSOR_OPT_PARALLEL_OK);
}

PreparedPlan *
plan_acquire_generic(Call *call, const char *sql, Oid type)
{
	return acquire_with_types(call, sql, &type, 1, CURSOR_OPT_GENERIC_PLAN);
}
