/*
 * modify.c
 *	  Writes the extension's tables with INSERT, UPDATE and DELETE.
 *
 * They are ordinary tables, to which their owner may add indexes, constraints, triggers, rules
 * and columns.  We write them as if through a view of the owner's: the right to the table is the
 * owner's, and triggers, defaults and index expressions run as the caller.  So a role needs no
 * right but the one to our function, and nobody's code gains any.
 *
 * Each command has the newest snapshot, as a scan has, also under REPEATABLE READ.  Every name in
 * it is qualified, so search_path plays no part.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "executor/executor.h"
#include "parser/analyze.h"
#include "rewrite/rewriteDefine.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "compat.h"
#include "store/modify.h"
#include "store/privileges.h"
#include "store/scan.h"

/* The stored rows that begin with the values of a given one. */
typedef struct Matches
{
	uint64 count;
	bool identical; /* the last is the same in all our columns */
} Matches;

static bool
rows_begin_alike(const TableDefinition *definition, const StoreRow *a, const StoreRow *b, int count)
{
	for (int i = 0; i < count; i++)
	{
		int16 length;
		bool by_value;

		get_typlenbyval(definition->columns[i].type, &length, &by_value);
		if (a->nulls[i] != b->nulls[i] ||
			(!a->nulls[i] && !datum_image_eq(a->values[i], b->values[i], by_value, length)))
			return false;
	}
	return true;
}

static Matches
find_matches(StoreTable table, const StoreRow *row, int nkeys, int ncompared)
{
	Matches matches = {0};
	StoreScan scan;

	scan_begin(&scan, table, 0, nkeys > 0 ? TextDatumGetCString(row->values[0]) : NULL);
	while (scan_next(&scan))
		if (rows_begin_alike(scan.table.definition, row, &scan.row, nkeys))
		{
			matches.count++;
			matches.identical = rows_begin_alike(scan.table.definition, row, &scan.row, ncompared);
		}
	return matches;
}

/* In all commands, $n is the value for our column n. */
static void
append_condition(StringInfo sql, const TableDefinition *definition, int nkeys)
{
	for (int i = 0; i < nkeys; i++)
		appendStringInfo(sql, " %s \"%s\" OPERATOR(pg_catalog.=) $%d", i == 0 ? "WHERE" : "AND",
						 definition->columns[i].name, i + 1);
}

static char *
delete_command(const TableDefinition *definition, int nkeys)
{
	StringInfo sql = makeStringInfo();

	appendStringInfo(sql, "DELETE FROM ONLY " STORE_SCHEMA ".%s", definition->name);
	append_condition(sql, definition, nkeys);
	return sql->data;
}

static char *
update_command(const TableDefinition *definition)
{
	StringInfo sql = makeStringInfo();

	appendStringInfo(sql, "UPDATE ONLY " STORE_SCHEMA ".%s", definition->name);
	for (int i = definition->nkeys; i < definition->ncolumns; i++)
		appendStringInfo(sql, "%s \"%s\" = $%d", i == definition->nkeys ? " SET" : ",",
						 definition->columns[i].name, i + 1);
	append_condition(sql, definition, definition->nkeys);
	return sql->data;
}

static char *
insert_command(const TableDefinition *definition)
{
	StringInfo sql = makeStringInfo();

	appendStringInfo(sql, "INSERT INTO " STORE_SCHEMA ".%s", definition->name);
	for (int i = 0; i < definition->ncolumns; i++)
		appendStringInfo(sql, "%s\"%s\"", i == 0 ? " (" : ", ", definition->columns[i].name);
	for (int i = 0; i < definition->ncolumns; i++)
		appendStringInfo(sql, "%s$%d", i == 0 ? ") VALUES (" : ", ", i + 1);
	appendStringInfoChar(sql, ')');
	return sql->data;
}

/* Returns the number of rows that count as the command's own, rather than a rule's. */
static uint64
run_plan(PlannedStmt *plan, const char *sql, ParamListInfo params)
{
	QueryDesc *query;
	uint64 rows;

	/* A rule may NOTIFY. */
	if (plan->commandType == CMD_UTILITY)
	{
		ProcessUtility(plan, sql, false, PROCESS_UTILITY_QUERY, params, NULL, None_Receiver, NULL);
		return 0;
	}
	query = CreateQueryDesc(plan, sql, GetActiveSnapshot(), InvalidSnapshot, None_Receiver, params,
							NULL, 0);
	ExecutorStart(query, 0);
	executor_run(query, 0);
	rows = plan->canSetTag ? query->estate->es_processed : 0;
	ExecutorFinish(query);
	ExecutorEnd(query);
	FreeQueryDesc(query);
	return rows;
}

static List *
plan_command(const StoreRelation *table, const char *sql, ParamListInfo params)
{
	Oid types[STORE_MAX_COLUMNS];
	Query *query;

	for (int i = 0; i < params->numParams; i++)
		types[i] = params->params[i].ptype;
	query = parse_analyze_fixedparams(linitial_node(RawStmt, pg_parse_query(sql)), sql, types,
									  params->numParams, NULL);
	setRuleCheckAsUser((Node *) query, table->relation->rd_rel->relowner);
	return pg_plan_queries(pg_rewrite_query(query), sql, 0, params);
}

static ParamListInfo
row_to_params(const TableDefinition *definition, const StoreRow *row, int count)
{
	ParamListInfo params = makeParamList(count);

	for (int i = 0; i < count; i++)
		params->params[i] = (ParamExternData){row->values[i], row->nulls[i], PARAM_FLAG_CONST,
											  definition->columns[i].type};
	return params;
}

/* "mode" is the right that the command takes.  Returns the number of rows. */
static uint64
run_command(const StoreRelation *table, AclMode mode, const char *sql, ParamListInfo params)
{
	OwnWrite outer = privileges_set_own_write((OwnWrite){RelationGetRelid(table->relation), mode});
	volatile uint64 rows = 0;

	PG_TRY();
	{
		ListCell *cell;

		PushCopiedSnapshot(GetLatestSnapshot());
		foreach(cell, plan_command(table, sql, params))
		{
			CommandCounterIncrement();
			UpdateActiveSnapshotCommandId();
			rows += run_plan(lfirst(cell), sql, params);
		}
		PopActiveSnapshot();
	}
	PG_FINALLY();
	{
		privileges_set_own_write(outer);
	}
	PG_END_TRY();

	/* Our trigger does this too, unless it has been disabled. */
	CacheInvalidateRelcache(table->relation);
	CommandCounterIncrement();
	return rows;
}

static __attribute__((noreturn)) void
report_skipped(const StoreRelation *table)
{
	ereport(ERROR, errcode(ERRCODE_TRIGGERED_ACTION_EXCEPTION),
			errmsg("a trigger, rule or policy on table pgbatis.%s skipped the change",
				   table->definition->name));
}

bool
modify_delete(StoreTable which, const StoreRow *row, int nkeys)
{
	StoreRelation table = relations_open(which, RowExclusiveLock);
	Matches matches = find_matches(which, row, nkeys, 0);

	if (matches.count > 0 &&
		run_command(&table, ACL_DELETE, delete_command(table.definition, nkeys),
					row_to_params(table.definition, row, nkeys)) < matches.count)
		report_skipped(&table);
	table_close(table.relation, NoLock);
	return matches.count > 0;
}

void
modify_put(StoreTable which, const StoreRow *row)
{
	StoreRelation table = relations_open(which, RowExclusiveLock);
	const TableDefinition *definition = table.definition;
	Matches matches = find_matches(which, row, definition->nkeys, definition->ncolumns);
	ParamListInfo params = row_to_params(definition, row, definition->ncolumns);
	bool stored;

	/* A table without a primary key can have come by several. */
	if (matches.count > 1)
		modify_delete(which, row, definition->nkeys);
	if (matches.count == 1)
		stored = run_command(&table, ACL_UPDATE, update_command(definition), params) > 0 ||
				 matches.identical;
	else
		stored = run_command(&table, ACL_INSERT, insert_command(definition), params) > 0;
	if (!stored)
		report_skipped(&table);
	table_close(table.relation, NoLock);
}
