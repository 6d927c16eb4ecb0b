/*
 * outer_joins.c
 *	  Walks the join tree.
 *
 * A row of a join's optional side has met the join's condition.  So the other side is there, and so
 * is every entry whose nulls would have failed that condition.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "optimizer/clauses.h"
#include "parser/parsetree.h"

#include "analyze/outer_joins.h"
#include "compat.h"

static bool
is_null_extended(const Node *from, int entry, bool is_optional)
{
	ListCell *cell;

	check_stack_depth();
	if (IsA(from, RangeTblRef))
		return is_optional && ((const RangeTblRef *) from)->rtindex == entry;
	if (IsA(from, JoinExpr))
	{
		const JoinExpr *join = (const JoinExpr *) from;
		bool is_outer = join->jointype != JOIN_INNER;

		return (is_optional && join->rtindex == entry) ||
			   is_null_extended(join->larg, entry,
								is_optional || (is_outer && join->jointype != JOIN_LEFT)) ||
			   is_null_extended(join->rarg, entry,
								is_optional || (is_outer && join->jointype != JOIN_RIGHT));
	}
	foreach(cell, ((const FromExpr *) from)->fromlist)
		if (is_null_extended(lfirst(cell), entry, is_optional))
			return true;
	return false;
}

bool
entry_is_null_extended(const Query *query, int entry)
{
	return is_null_extended((Node *) query->jointree, entry, false);
}

const Var *
outer_joined_var(const Query *query, AttrNumber column)
{
	const Node *node;

	if (query->commandType != CMD_SELECT || query->setOperations != NULL ||
		query->groupingSets != NIL)
		return NULL;
	node = (Node *) get_tle_by_resno(query->targetList, column)->expr;
	for (;;)
	{
		const Var *var = (const Var *) node;
		List *grouped;

		if (IsA(node, RelabelType))
			node = (Node *) ((const RelabelType *) node)->arg;
		else if (!IsA(node, Var))
			return NULL;
		else if ((grouped = GROUPED_EXPRESSIONS(rt_fetch(var->varno, query->rtable))) != NIL)
			node = list_nth(grouped, var->varattno - 1);
		else
			return entry_is_null_extended(query, (int) var->varno) ? var : NULL;
	}
}

/* The entries that are in every row of this part of the FROM clause. */
static uint64
sure_entries(const Node *from)
{
	const JoinExpr *join = (const JoinExpr *) from;
	uint64 entries = 0;

	check_stack_depth();
	if (IsA(from, RangeTblRef))
		return entry_bit(((const RangeTblRef *) from)->rtindex);
	if (join->jointype == JOIN_INNER || join->jointype == JOIN_LEFT)
		entries |= sure_entries(join->larg);
	if (join->jointype == JOIN_INNER || join->jointype == JOIN_RIGHT)
		entries |= sure_entries(join->rarg);
	return entries;
}

/* Adds what follows from the entries that are known to be there.  Returns whether it has one. */
static bool
add_implied(const Node *from, uint64 *known)
{
	const JoinExpr *join = (const JoinExpr *) from;
	bool has_left;
	bool has_right;

	check_stack_depth();
	if (IsA(from, RangeTblRef))
		return (*known & sure_entries(from)) != 0;
	has_left = add_implied(join->larg, known);
	has_right = add_implied(join->rarg, known);
	if ((has_left && (join->jointype == JOIN_INNER || join->jointype == JOIN_RIGHT)) ||
		(has_right && (join->jointype == JOIN_INNER || join->jointype == JOIN_LEFT)))
	{
		Relids needed = find_nonnullable_rels(join->quals);

		*known |= sure_entries(join->larg) | sure_entries(join->rarg);
		for (int entry = -1; (entry = bms_next_member(needed, entry)) >= 0;)
			*known |= entry_bit(entry);
		bms_free(needed);
	}
	return has_left || has_right;
}

uint64
entries_implied_by(const Query *query, int entry)
{
	uint64 known = entry_bit(entry);
	uint64 before = 0;
	ListCell *cell;

	while (known != before)
	{
		CHECK_FOR_INTERRUPTS();
		before = known;
		foreach(cell, query->jointree->fromlist)
			add_implied(lfirst(cell), &known);
	}
	return known;
}
