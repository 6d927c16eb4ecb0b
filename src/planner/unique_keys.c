/*
 * unique_keys.c
 *	  Follows functional dependencies through the FROM clause of an analysed query.
 *
 * A relation is determined once each column of one of its unique indexes is fixed: by being a key,
 * or by an equality with an expression that is determined already.  That is repeated until nothing
 * is added.  As in the planner's own removal of joins, an index is believed as it is now.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/table.h"
#include "catalog/pg_am_d.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "compat.h"
#include "planner/unique_keys.h"

/* A column that has one value in all the rows in question. */
typedef struct FixedColumn
{
	const Var *column;
	const OpExpr *equality; /* by which it has, or NULL if it has by its bytes */
} FixedColumn;

/* A condition that holds in each row, or if it is of an outer join, in each that has "nullable". */
typedef struct Condition
{
	Node *clause;
	int nullable; /* the one relation on the nullable side, or 0 */
} Condition;

typedef struct JoinTree
{
	Bitmapset *relations;
	Bitmapset *nullable;
	List *conditions;
} JoinTree;

static bool determines_all(const Query *query, List *fixed);

bool
query_is_plain(const Query *query)
{
	return query->commandType == CMD_SELECT && query->setOperations == NULL && !query->hasAggs &&
		   !query->hasWindowFuncs && !query->hasTargetSRFs && query->groupClause == NIL &&
		   query->groupingSets == NIL && query->havingQual == NULL &&
		   query->distinctClause == NIL && query->rowMarks == NIL;
}

static void
add_condition(JoinTree *tree, Node *clause, int nullable)
{
	Condition *condition = palloc(sizeof(Condition));

	*condition = (Condition){clause, nullable};
	tree->conditions = lappend(tree->conditions, condition);
}

/* Of the conditions on a nullable side, only those of a left join to one relation are of use. */
static void
read_join_tree(JoinTree *tree, const Node *node, bool nullable)
{
	ListCell *cell;

	check_stack_depth();
	if (IsA(node, RangeTblRef))
	{
		tree->relations = bms_add_member(tree->relations, ((RangeTblRef *) node)->rtindex);
		if (nullable)
			tree->nullable = bms_add_member(tree->nullable, ((RangeTblRef *) node)->rtindex);
	}
	else if (IsA(node, FromExpr))
	{
		foreach(cell, ((FromExpr *) node)->fromlist)
			read_join_tree(tree, lfirst(cell), nullable);
		add_condition(tree, ((FromExpr *) node)->quals, 0);
	}
	else
	{
		const JoinExpr *join = castNode(JoinExpr, unconstify(Node *, node));
		Bitmapset *before_right;

		read_join_tree(tree, join->larg,
					   nullable || join->jointype == JOIN_RIGHT || join->jointype == JOIN_FULL);
		before_right = bms_copy(tree->relations);
		read_join_tree(tree, join->rarg,
					   nullable || join->jointype == JOIN_LEFT || join->jointype == JOIN_FULL);

		/* Such a side adds no row. */
		if (join->jointype == JOIN_LEFT && equal(join->quals, makeBoolConst(false, false)))
			tree->relations = before_right;
		else if (!nullable && join->jointype == JOIN_INNER)
			add_condition(tree, join->quals, 0);
		else if (!nullable && join->jointype == JOIN_LEFT && IsA(join->rarg, RangeTblRef))
			add_condition(tree, join->quals, ((RangeTblRef *) join->rarg)->rtindex);
	}
}

static JoinTree
join_tree_of(const Query *query)
{
	JoinTree tree = {0};

	read_join_tree(&tree, (Node *) query->jointree, false);
	return tree;
}

/* The column of this query that the expression is, or NULL. */
static const Var *
as_column(const Node *node)
{
	while (IsA(node, RelabelType))
		node = (Node *) ((RelabelType *) node)->arg;
	return IsA(node, Var) && ((Var *) node)->varlevelsup == 0 && ((Var *) node)->varattno > 0
			   ? (const Var *) node
			   : NULL;
}

static List *
add_fixed(List *fixed, const Var *column, const OpExpr *equality)
{
	FixedColumn *entry = palloc(sizeof(FixedColumn));

	*entry = (FixedColumn){column, equality};
	return lappend(fixed, entry);
}

static bool
is_fixed_by_bytes(List *fixed, const Var *column)
{
	ListCell *cell;

	foreach(cell, fixed)
	{
		const FixedColumn *entry = lfirst(cell);

		if (entry->equality == NULL && entry->column->varno == column->varno &&
			entry->column->varattno == column->varattno)
			return true;
	}
	return false;
}

static bool
is_determined(Node *expression, List *fixed, const Bitmapset *relations)
{
	ListCell *cell;

	foreach(cell, pull_vars_of_level(expression, 0))
		if (!bms_is_member(((Var *) lfirst(cell))->varno, relations) &&
			!is_fixed_by_bytes(fixed, lfirst(cell)))
			return false;
	return !contain_volatile_functions(expression);
}

/* Adds the columns of "relation" that the clause sets equal to something determined. */
static List *
add_equalities(List *found, Node *clause, int relation, List *fixed, const Bitmapset *relations)
{
	ListCell *cell;

	check_stack_depth();
	if (is_andclause(clause))
		foreach(cell, ((BoolExpr *) clause)->args)
			found = add_equalities(found, lfirst(cell), relation, fixed, relations);
	else if (is_opclause(clause) && list_length(((OpExpr *) clause)->args) == 2)
		for (int side = 0; side < 2; side++)
		{
			const Var *column = as_column(list_nth(((OpExpr *) clause)->args, side));

			if (column != NULL && column->varno == relation &&
				is_determined(list_nth(((OpExpr *) clause)->args, 1 - side), fixed, relations))
				found = add_fixed(found, column, (OpExpr *) clause);
		}
	return found;
}

/* A unique index allows any number of nulls, which only an equality rules out. */
static bool
fixes_index_column(const FixedColumn *fixed, Relation table, Relation index, int position)
{
	AttrNumber number = index->rd_index->indkey.values[position];
	Oid collation = index->rd_indcollation[position];
	const OpExpr *equality = fixed->equality;

	if (fixed->column->varattno != number)
		return false;
	if (equality == NULL)
		return column_is_not_null(RelationGetDescr(table), number - 1);
	return get_op_opfamily_strategy(equality->opno, index->rd_opfamily[position]) ==
			   BTEqualStrategyNumber &&
		   (equality->inputcollid == collation || !OidIsValid(equality->inputcollid) ||
			get_collation_isdeterministic(equality->inputcollid));
}

static bool
fixes_index(List *fixed, Relation table, Relation index)
{
	Form_pg_index form = index->rd_index;

	if (!form->indisunique || !form->indimmediate || !form->indisvalid ||
		index->rd_rel->relam != BTREE_AM_OID || RelationGetIndexPredicate(index) != NIL)
		return false;
	for (int position = 0; position < form->indnkeyatts; position++)
	{
		bool is_fixed = false;
		ListCell *cell;

		foreach(cell, fixed)
			is_fixed |= fixes_index_column(lfirst(cell), table, index, position);
		if (!is_fixed)
			return false;
	}
	return true;
}

/* An index covers the partitions of its table, but not the children. */
static bool
fixes_table_row(List *fixed, const RangeTblEntry *entry)
{
	Relation table = table_open(entry->relid, AccessShareLock);
	bool has_children =
		entry->inh && table->rd_rel->relhassubclass && entry->relkind != RELKIND_PARTITIONED_TABLE;
	List *indexes = has_children ? NIL : RelationGetIndexList(table);
	bool found = false;

	for (int i = 0; !found && i < list_length(indexes); i++)
	{
		Relation index = index_open(list_nth_oid(indexes, i), AccessShareLock);

		found = fixes_index(fixed, table, index);
		index_close(index, AccessShareLock);
	}
	table_close(table, NoLock);
	return found;
}

static bool
fixes_subquery_row(List *fixed, const RangeTblEntry *entry)
{
	const Query *subquery = entry->subquery;
	List *inner = NIL;
	ListCell *cell;

	if (entry->lateral || !query_is_plain(subquery))
		return false;
	foreach(cell, fixed)
	{
		const FixedColumn *outer = lfirst(cell);
		const TargetEntry *target = get_tle_by_resno(subquery->targetList, outer->column->varattno);
		const Var *column = as_column((Node *) target->expr);

		if (column != NULL)
			inner = add_fixed(inner, column, outer->equality);
	}
	return determines_all(subquery, inner) &&
		   !contain_volatile_functions((Node *) subquery->targetList);
}

static bool
has_strict_equality(List *fixed)
{
	ListCell *cell;

	foreach(cell, fixed)
		if (((FixedColumn *) lfirst(cell))->equality != NULL &&
			op_strict(((FixedColumn *) lfirst(cell))->equality->opno))
			return true;
	return false;
}

/*
 * On a nullable side it must also be determined whether there is a row at all.  The columns of a
 * unique index tell that, but a subquery can have just one row without any being fixed.
 */
static bool
determines_relation(const Query *query, const JoinTree *tree, int relation, List *fixed,
					Bitmapset *relations)
{
	const RangeTblEntry *entry = rt_fetch(relation, query->rtable);
	bool presence_is_known = !bms_is_member(relation, tree->nullable);
	List *own = NIL;
	ListCell *cell;

	foreach(cell, fixed)
		if (((FixedColumn *) lfirst(cell))->column->varno == relation)
			own = lappend(own, lfirst(cell));
	foreach(cell, tree->conditions)
	{
		const Condition *condition = lfirst(cell);
		bool decides_presence =
			condition->nullable == relation &&
			is_determined(condition->clause, fixed, bms_add_member(bms_copy(relations), relation));

		if (condition->nullable == 0 || decides_presence)
			own = add_equalities(own, condition->clause, relation, fixed, relations);
		presence_is_known |= decides_presence;
	}
	if (entry->rtekind == RTE_SUBQUERY)
		return (presence_is_known || has_strict_equality(own)) && fixes_subquery_row(own, entry);
	return entry->rtekind == RTE_RELATION && fixes_table_row(own, entry);
}

static Bitmapset *
determined_relations(const Query *query, const JoinTree *tree, List *fixed)
{
	Bitmapset *relations = NULL;
	bool grew;

	check_stack_depth();
	do
	{
		grew = false;
		for (int relation = -1; (relation = bms_next_member(tree->relations, relation)) >= 0;)
			if (!bms_is_member(relation, relations) &&
				determines_relation(query, tree, relation, fixed, relations))
			{
				relations = bms_add_member(relations, relation);
				grew = true;
			}
		CHECK_FOR_INTERRUPTS();
	} while (grew);
	return relations;
}

static bool
determines_all(const Query *query, List *fixed)
{
	JoinTree tree = join_tree_of(query);

	return bms_equal(determined_relations(query, &tree, fixed), tree.relations);
}

static List *
fixed_by_keys(List *keys)
{
	List *fixed = NIL;
	ListCell *cell;

	foreach(cell, keys)
		if (as_column(lfirst(cell)) != NULL)
			fixed = add_fixed(fixed, as_column(lfirst(cell)), NULL);
	return fixed;
}

Bitmapset *
keys_determine_relations(const Query *query, List *keys)
{
	JoinTree tree = join_tree_of(query);

	return determined_relations(query, &tree, fixed_by_keys(keys));
}

bool
keys_determine_expression(List *keys, const Bitmapset *relations, Node *expression)
{
	return is_determined(expression, fixed_by_keys(keys), relations);
}

bool
keys_are_unique(const Query *query, List *keys)
{
	return determines_all(query, fixed_by_keys(keys));
}

bool
key_is_never_null(const Query *query, const Node *key)
{
	const Var *column = as_column(key);
	const RangeTblEntry *entry = column ? rt_fetch(column->varno, query->rtable) : NULL;
	Relation table;
	bool not_null;

	check_stack_depth();
	if (entry == NULL || bms_is_member(column->varno, join_tree_of(query).nullable))
		return false;
	if (entry->rtekind == RTE_SUBQUERY)
		return query_is_plain(entry->subquery) &&
			   key_is_never_null(
				   entry->subquery,
				   (Node *) get_tle_by_resno(entry->subquery->targetList, column->varattno)->expr);
	if (entry->rtekind != RTE_RELATION || entry->relkind == RELKIND_FOREIGN_TABLE)
		return false;

	/* A child can drop what it inherits. */
	table = table_open(entry->relid, AccessShareLock);
	not_null = column_is_not_null(RelationGetDescr(table), column->varattno - 1) &&
			   (!entry->inh || !table->rd_rel->relhassubclass ||
				entry->relkind == RELKIND_PARTITIONED_TABLE);
	table_close(table, NoLock);
	return not_null;
}
