/*
 * dependencies.c
 *	  Collects the tables of a call's queries, and looks for scans that we cannot vouch for.
 */
#include "postgres.h"

#include "access/transam.h"
#include "nodes/nodeFuncs.h"
#include "utils/rel.h"

#include "executor/dependencies.h"
#include "util/oid_list.h"

static bool
is_extension_index(Relation index)
{
	return index != NULL && index->rd_rel->relam >= FirstGenbkiObjectId;
}

/* An extension's scan may read another server, or answer by settings of its own. */
static bool
has_extension_scan(PlanState *node, void *context)
{
	switch (nodeTag(node))
	{
		case T_CustomScanState:
		case T_ForeignScanState:
			return true;
		case T_IndexScanState:
			return is_extension_index(((IndexScanState *) node)->iss_RelationDesc) ||
				   planstate_tree_walker(node, has_extension_scan, context);
		case T_IndexOnlyScanState:
			return is_extension_index(((IndexOnlyScanState *) node)->ioss_RelationDesc) ||
				   planstate_tree_walker(node, has_extension_scan, context);
		case T_BitmapIndexScanState:
			return is_extension_index(((BitmapIndexScanState *) node)->biss_RelationDesc) ||
				   planstate_tree_walker(node, has_extension_scan, context);
		default:
			return planstate_tree_walker(node, has_extension_scan, context);
	}
}

void
dependencies_add_query(Dependencies *dependencies, const Statement *statement,
					   const QueryInfo *info, const QueryDesc *query)
{
	MemoryContext caller;

	dependencies->repeatable =
		dependencies->repeatable && info->cacheable && !has_extension_scan(query->planstate, NULL);
	dependencies->shareable &=
		statement->use_cache && !statement->flush_cache && !info->row_security;
	if (!dependencies->repeatable)
		return;
	caller = MemoryContextSwitchTo(dependencies->memory);
	dependencies->tables = oid_list_merge(dependencies->tables, info->tables);
	dependencies->named_tables = oid_list_merge(dependencies->named_tables, info->named_tables);
	MemoryContextSwitchTo(caller);
}
