/*
 * any_query.c
 *	  Finds the conditions on a select's key, and widens them to an array of keys.
 *
 * With several conditions the query also finds rows that have one key's first part and another's
 * second.  They belong to no key, and are dropped when the rows are routed.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "catalog/pg_class_d.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_namespace_d.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_clause.h"
#include "parser/parse_oper.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "planner/any_query.h"
#include "planner/sort_order.h"
#include "planner/unique_keys.h"
#include "util/words.h"
#include "value/declared_type.h"

/* Their results do not depend on the order of their rows, as long as those are not floats. */
#define ORDER_FREE_AGGREGATES "count sum avg min max bool_and bool_or every"

static bool
has_parameter(Node *node, Bitmapset *numbers)
{
	if (node == NULL)
		return false;
	if (IsA(node, Param))
		return ((Param *) node)->paramkind == PARAM_EXTERN &&
			   bms_is_member(((Param *) node)->paramid, numbers);
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, has_parameter, numbers, 0);
	return expression_tree_walker(node, has_parameter, numbers);
}

static bool
has_sublink(Node *node, void *context)
{
	return node != NULL &&
		   (IsA(node, SubLink) || expression_tree_walker(node, has_sublink, context));
}

static bool
has_ordered_aggregate(Node *node, void *context)
{
	const Aggref *aggregate = (Aggref *) node;

	if (node == NULL || IsA(node, SubLink))
		return node != NULL;
	if (!IsA(node, Aggref))
		return expression_tree_walker(node, has_ordered_aggregate, context);
	return get_func_namespace(aggregate->aggfnoid) != PG_CATALOG_NAMESPACE ||
		   !words_contain(ORDER_FREE_AGGREGATES, get_func_name(aggregate->aggfnoid)) ||
		   aggregate->aggtype == FLOAT4OID || aggregate->aggtype == FLOAT8OID;
}

static bool
is_one_row_of_aggregates(const Query *select)
{
	Query rest = *select;

	rest.hasAggs = false;
	return select->hasAggs && query_is_plain(&rest) && select->sortClause == NIL &&
		   select->limitCount == NULL && !has_ordered_aggregate((Node *) select->targetList, NULL);
}

/* Returns false unless it is a constant. */
static bool
read_limit(const Query *select, int64 *limit)
{
	const Node *count = eval_const_expressions(NULL, select->limitCount);

	*limit = PG_INT64_MAX;
	if (select->limitOffset != NULL || select->limitOption == LIMIT_OPTION_WITH_TIES ||
		(count != NULL && !IsA(count, Const)))
		return false;
	if (count != NULL && !((Const *) count)->constisnull)
		*limit = DatumGetInt64(((Const *) count)->constvalue);
	return *limit >= 0;
}

/* The server hashes an array's elements only for an operator with one type on both sides. */
static Oid
equality_for(const OpExpr *clause, Node *column, Node *value)
{
	Oid left;
	Oid right;

	if (!op_hashjoinable(clause->opno, exprType(column)) || !op_strict(clause->opno))
		return InvalidOid;
	op_input_types(clause->opno, &left, &right);
	if (type_is_integer(left) && type_is_integer(right) && clause->opno < FirstGenbkiObjectId)
		return lookup_type_cache(getBaseType(exprType(column)), TYPECACHE_EQ_OPR)->eq_opr;
	return left == right && getBaseType(exprType(column)) == getBaseType(exprType(value))
			   ? clause->opno
			   : InvalidOid;
}

static Expr *
make_any(Node *column, const KeyCondition *condition, Oid equals, int number)
{
	ScalarArrayOpExpr *any = makeNode(ScalarArrayOpExpr);
	Param *array = makeNode(Param);

	array->paramkind = PARAM_EXTERN;
	array->paramid = number;
	array->paramtype = get_array_type(condition->type);
	array->paramtypmod = -1;
	array->paramcollid = condition->collation;
	array->location = any->location = -1;
	any->opno = equals;
	any->opfuncid = condition->equality;
	any->useOr = true;
	any->inputcollid = condition->collation;
	any->args = list_make2(column, array);
	return (Expr *) any;
}

/* Returns the clause that takes its place, or NULL. */
static Expr *
widen_condition(AnyQuery *any, Node *clause, int nparameters, Bitmapset *varying)
{
	List *sides = is_opclause(clause) ? ((OpExpr *) clause)->args : NIL;
	KeyCondition *condition = palloc(sizeof(KeyCondition));
	bool value_first;
	Node *column;
	Node *value;
	Oid equals;
	Oid same_hash;

	if (list_length(sides) != 2)
		return NULL;
	value_first = has_parameter(linitial(sides), varying);
	value = value_first ? linitial(sides) : lsecond(sides);
	column = value_first ? lsecond(sides) : linitial(sides);
	if (has_sublink(clause, NULL) || contain_var_clause(value) ||
		contain_mutable_functions(value) || !contain_var_clause(column))
		return NULL;

	equals = equality_for((OpExpr *) clause, column, value);
	*condition = (KeyCondition){(Expr *) value, getBaseType(exprType(column)),
								.collation = ((OpExpr *) clause)->inputcollid};
	if (!OidIsValid(equals) || !OidIsValid(get_array_type(condition->type)) ||
		get_typtype(condition->type) == TYPTYPE_PSEUDO ||
		!get_op_hash_functions(equals, &condition->hash, &same_hash))
		return NULL;
	condition->equality = get_opcode(equals);
	any->conditions = lappend(any->conditions, condition);
	return make_any(column, condition, equals, nparameters + list_length(any->conditions));
}

static List *
add_conjuncts(List *conjuncts, Node *clause)
{
	ListCell *cell;

	check_stack_depth();
	if (!is_andclause(clause))
		return clause ? lappend(conjuncts, clause) : conjuncts;
	foreach(cell, ((BoolExpr *) clause)->args)
		conjuncts = add_conjuncts(conjuncts, lfirst(cell));
	return conjuncts;
}

/* Junk columns stay last. */
static TargetEntry *
add_column(Query *query, Expr *expression, bool is_junk)
{
	TargetEntry *column = makeTargetEntry(copyObjectImpl(expression), 0, pstrdup("key"), is_junk);
	int position =
		is_junk ? list_length(query->targetList) : count_nonjunk_tlist_entries(query->targetList);
	ListCell *cell;

	query->targetList = list_insert_nth(query->targetList, position, column);
	foreach(cell, query->targetList)
		((TargetEntry *) lfirst(cell))->resno = (AttrNumber) (foreach_current_index(cell) + 1);
	return column;
}

static SortGroupClause *
sort_by(Query *query, TargetEntry *column)
{
	SortGroupClause *clause = makeNode(SortGroupClause);

	clause->tleSortGroupRef = assignSortGroupRef(column, query->targetList);
	get_sort_group_operators(exprType((Node *) column->expr), false, true, false, &clause->sortop,
							 &clause->eqop, NULL, &clause->hashable);
	return clause;
}

/* Returns false if grouping would not tell keys apart as the condition does. */
static bool
group_by_key(Query *query, TargetEntry *column, const ScalarArrayOpExpr *any)
{
	SortGroupClause *clause = sort_by(query, column);

	query->groupClause = lappend(query->groupClause, clause);
	return clause->eqop == any->opno && exprCollation((Node *) column->expr) == any->inputcollid;
}

static void
add_sort_key(Query *query, int relation, AttrNumber column, Oid type)
{
	Var *key = makeVar(relation, column, type, -1, InvalidOid, 0);

	query->sortClause =
		lappend(query->sortClause, sort_by(query, add_column(query, (Expr *) key, true)));
}

/*
 * The few rows of one key mostly leave a sort with their ties in the order of the scan.  Among the
 * rows of all keys they would not, and a key's order would depend on the other keys.  Returns true
 * if the order of the scan is known in full.
 */
static bool
keep_ties_in_order(Query *query)
{
	List *tables = query->jointree->fromlist;
	const Node *from = linitial(tables);
	bool is_alone = list_length(tables) == 1 && IsA(from, RangeTblRef);
	const RangeTblEntry *entry;
	int relation;
	bool has_children;

	while (IsA(from, JoinExpr))
		from = ((JoinExpr *) from)->larg;
	relation = ((RangeTblRef *) from)->rtindex;
	entry = rt_fetch(relation, query->rtable);
	if (entry->rtekind != RTE_RELATION || entry->relkind == RELKIND_FOREIGN_TABLE)
		return false;
	has_children = entry->inh && has_subclass(entry->relid);
	if (has_children)
		add_sort_key(query, relation, TableOidAttributeNumber, OIDOID);
	add_sort_key(query, relation, SelfItemPointerAttributeNumber, TIDOID);
	return is_alone && !has_children;
}

static Query *
without_rows(const Query *select)
{
	Query *query = copyObjectImpl(select);

	query->jointree->quals = makeBoolConst(false, false);
	return query;
}

AnyQuery *
any_query_make(const Query *select, int nparameters, const Bitmapset *varying)
{
	AnyQuery *any = palloc0(sizeof(AnyQuery));
	Bitmapset *numbers = bms_copy(varying);
	bool aggregates = is_one_row_of_aggregates(select);
	List *conjuncts;
	ListCell *cell;

	if ((!aggregates && !query_is_plain(select)) || !read_limit(select, &any->limit))
		return NULL;
	any->query = copyObjectImpl(select);
	any->query->limitCount = NULL;
	any->empty = aggregates ? without_rows(select) : NULL;

	conjuncts = add_conjuncts(NIL, any->query->jointree->quals);
	foreach(cell, conjuncts)
	{
		const ScalarArrayOpExpr *clause;
		TargetEntry *column;

		if (!has_parameter(lfirst(cell), numbers))
			continue;
		clause = lfirst(cell) = widen_condition(any, lfirst(cell), nparameters, numbers);
		if (clause == NULL)
			return NULL;
		column = add_column(any->query, linitial(clause->args), false);
		if (aggregates && !group_by_key(any->query, column, clause))
			return NULL;
	}
	any->query->jointree->quals = (Node *) make_ands_explicit(conjuncts);
	if (any->conditions == NIL || has_parameter((Node *) any->query, numbers))
		return NULL;

	if (select->sortClause == NIL || sort_is_total(select))
		return any;

	/* A LIMIT chooses among ties.  Only a sort for one row is known to take the first. */
	return (keep_ties_in_order(any->query) && any->limit == 1) || any->limit == PG_INT64_MAX ? any
																							 : NULL;
}
