/*
 * returning_order.c
 *	  Compares the rows that a multi-row insert returns with its VALUES list.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "executor/bind.h"
#include "executor/evaluate.h"
#include "statement/returning_order.h"

/* The lists of a multi-row INSERT ... VALUES, or NIL. */
static List *
values_lists(const Query *query)
{
	const Node *from;

	if (query->commandType != CMD_INSERT || list_length(query->jointree->fromlist) != 1)
		return NIL;
	from = linitial(query->jointree->fromlist);
	return IsA(from, RangeTblRef)
			   ? rt_fetch(((RangeTblRef *) from)->rtindex, query->rtable)->values_lists
			   : NIL;
}

static bool
needs_executor(Node *node, void *context)
{
	return node != NULL && (IsA(node, SubLink) || IsA(node, SetToDefault) ||
							expression_tree_walker(node, needs_executor, context));
}

/*
 * The target entries in which the rows differ.  NIL unless each is a column of the VALUES list that
 * we can compute.
 */
static List *
telling_columns(const Query *query)
{
	List *rows = values_lists(query);
	List *columns = NIL;
	ListCell *cell;
	ListCell *row;

	foreach(cell, rows ? query->targetList : NIL)
	{
		TargetEntry *target = lfirst(cell);
		bool differs = false;
		bool computable = true;
		int position;

		if (!contain_var_clause((Node *) target->expr))
			continue;
		if (!IsA(target->expr, Var))
			return NIL;
		position = ((Var *) target->expr)->varattno - 1;
		foreach(row, rows)
		{
			Node *value = list_nth(lfirst(row), position);

			differs |= !equal(value, list_nth(linitial(rows), position));
			computable &= !contain_volatile_functions(value) && !needs_executor(value, NULL);
		}
		if (differs && !computable)
			return NIL;
		if (differs)
			columns = lappend(columns, target);
	}
	return columns;
}

int
returning_order_add_columns(Call *call, PreparedPlan *plan, SqlCommand *command)
{
	StringInfoData sql;
	List *columns;
	ListCell *cell;

	if (list_length(plan->source->query_list) != 1 || values_lists(plan_query(plan)) == NIL ||
		!plan_is_taken_over(plan, bind_parameters(call, plan, command)))
		return 0;
	columns = telling_columns(plan_query(plan));
	initStringInfo(&sql);
	appendBinaryStringInfo(&sql, command->sql, command->length);
	foreach(cell, columns)
		appendStringInfo(&sql, "\n, %s",
						 quote_identifier(get_attname(
							 plan->info.target, ((TargetEntry *) lfirst(cell))->resno, false)));
	command->sql = sql.data;
	command->length = sql.len;
	return list_length(columns);
}

static bool
column_matches(const QueryRun *run, const TargetEntry *target, int column)
{
	List *rows = values_lists(plan_query(run->plan));
	Form_pg_attribute attribute = TupleDescAttr(run->collected_columns, column);
	ListCell *given;
	ListCell *returned;

	forboth(given, rows, returned, run->collected)
	{
		const Value *value = ((Value **) lfirst(returned))[column];
		NullableDatum expected =
			*evaluate_for_each(list_nth(lfirst(given), ((Var *) target->expr)->varattno - 1),
							   list_make1(run->parameters));

		CHECK_FOR_INTERRUPTS();
		if (expected.isnull != !OidIsValid(value->sql_type) ||
			(!expected.isnull && !datum_image_eq(expected.value, value->sql_datum,
												 attribute->attbyval, attribute->attlen)))
			return false;
	}
	return list_length(rows) == list_length(run->collected);
}

static bool
rows_match(const QueryRun *run, int nadded)
{
	List *columns =
		nadded > 0 && plan_is_intact(run->plan) ? telling_columns(plan_query(run->plan)) : NIL;
	int first = run->collected_columns->natts - nadded;
	ListCell *cell;

	if (columns == NIL || list_length(columns) != nadded)
		return false;
	foreach(cell, columns)
		if (!column_matches(run, lfirst(cell), first + foreach_current_index(cell)))
			return false;
	return true;
}

void
returning_order_check(const QueryRun *run, int nadded)
{
	if (list_length(run->collected) > 1 && plan_is_taken_over(run->plan, run->parameters) &&
		!rows_match(run, nadded))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot tell which element each generated key belongs to"),
				errdetail("An extension runs the command, and may return its rows in another "
						  "order."),
				errhint("Insert the elements one by one with pgbatis.execute_batch."));
}
