/*
 * privileges.c
 *	  Keeps pg_write_all_data out of the extension's tables.
 *
 * Their rows are code that other roles run.  PostgreSQL keeps that role out of its own catalogs for
 * the same reason, but lets it write any other table or view, whatever has been granted.  So our
 * triggers check each write again, and count only ownership and grants on the table itself.
 */
#include "postgres.h"

#include "catalog/pg_authid_d.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "commands/trigger.h"
#include "miscadmin.h"
#include "parser/parse_func.h"
#include "utils/acl.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "compat.h"
#include "store/privileges.h"
#include "store/relations.h"

static OwnWrite own_write;

OwnWrite
privileges_set_own_write(OwnWrite write)
{
	OwnWrite before = own_write;

	own_write = write;
	return before;
}

static bool
is_granted(Relation relation, Oid role, AclMode mode)
{
	HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(RelationGetRelid(relation)));
	Datum acl;
	bool isnull;
	bool granted;

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for relation %u", RelationGetRelid(relation));
	acl = SysCacheGetAttr(RELOID, tuple, Anum_pg_class_relacl, &isnull);
	granted = !isnull &&
			  aclmask(DatumGetAclP(acl), role, relation->rd_rel->relowner, mode, ACLMASK_ANY) != 0;
	ReleaseSysCache(tuple);
	return granted;
}

/* A grant on one column does not count for a role that the server lets write all the others. */
static bool
may_write(Relation relation, Oid role, AclMode mode)
{
	return has_privs_of_role(role, relation->rd_rel->relowner) ||
		   is_granted(relation, role, mode) ||
		   (!has_privs_of_role(role, ROLE_PG_WRITE_ALL_DATA) &&
			pg_attribute_aclcheck_all(RelationGetRelid(relation), role, mode, ACLMASK_ANY) ==
				ACLCHECK_OK);
}

static __attribute__((noreturn)) void
refuse_write(Relation relation)
{
	ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg("permission denied for table %s", RelationGetRelationName(relation)),
			errdetail("Its rows are code that other roles run, so pg_write_all_data and rights "
					  "to a view do not apply to it."),
			errhint("Use the functions of pgbatis that load and register, or have the right to "
					"the table granted."));
}

void
privileges_check_write(Relation relation, AclMode mode)
{
	if (own_write.relid == RelationGetRelid(relation) && own_write.mode == mode)
		return;
	if (!may_write(relation, GetUserId(), mode))
		refuse_write(relation);
}

static bool
has_deferrable_trigger(Relation relation)
{
	for (int i = 0; relation->trigdesc != NULL && i < relation->trigdesc->numtriggers; i++)
		if (relation->trigdesc->triggers[i].tgdeferrable)
			return true;
	return false;
}

/*
 * The tables of the first release have only AFTER triggers.  Until those fire, the statement that
 * wrote a row could have a SECURITY DEFINER function run it.  A pending trigger shows such a row,
 * unless it can be a deferred one, which stays pending after ours has passed the row.
 */
void
privileges_refuse_unchecked_rows(Relation relation)
{
	if (own_write.relid != RelationGetRelid(relation) &&
		AfterTriggerPendingOnRel(RelationGetRelid(relation)) && !has_deferrable_trigger(relation) &&
		!may_write(relation, GetOuterUserId(), ACL_INSERT | ACL_UPDATE) &&
		relations_are_first_release())
		refuse_write(relation);
}

void
privileges_require_load_config(const char *function)
{
	static const Oid source_types[] = {TEXTOID, XMLOID, BYTEAOID};
	List *name = list_make2(makeString(STORE_SCHEMA), makeString("load_config"));

	for (int i = 0; i < lengthof(source_types); i++)
	{
		Oid overload = LookupFuncName(name, 1, &source_types[i], true);

		if (OidIsValid(overload) && may_execute_function(overload, GetUserId()))
			return;
	}
	ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg("permission denied for function %s", function),
			errdetail("It takes the right to execute pgbatis.load_config."));
}
