/*
 * compat.h
 *	  Every difference between the supported PostgreSQL versions.
 */
#ifndef PGBATIS_COMPAT_H
#define PGBATIS_COMPAT_H

#if PG_VERSION_NUM < 150000
#error "pgbatis needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

/* Before 16, PG_FUNCTION_INFO_V1 does not export the function itself. */
#define SQL_FUNCTION(name)                                                                         \
	extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                               \
	PG_FUNCTION_INFO_V1(name)

/* 15.0 has these under other names. */
#if PG_VERSION_NUM < 150001
#define InitMaterializedSRF SetSingleFuncCall
#define MAT_SRF_USE_EXPECTED_DESC SRF_SINGLE_USE_EXPECTED
#define MAT_SRF_BLESS SRF_SINGLE_BLESS
#endif

/* Needs catalog/pg_proc.h and utils/acl.h. */
#if PG_VERSION_NUM >= 160000
#define may_execute_function(function, user)                                                       \
	(object_aclcheck(ProcedureRelationId, function, user, ACL_EXECUTE) == ACLCHECK_OK)
#else
#define may_execute_function(function, user)                                                       \
	(pg_proc_aclcheck(function, user, ACL_EXECUTE) == ACLCHECK_OK)
#endif

/* A count of 0 runs to the end, and lets the plan go parallel. */
#if PG_VERSION_NUM >= 180000
#define executor_run(query, count) ExecutorRun(query, ForwardScanDirection, count)
#else
#define executor_run(query, count) ExecutorRun(query, ForwardScanDirection, count, (count) == 0)
#endif

/* Of a raw INSERT, UPDATE or DELETE. */
#if PG_VERSION_NUM >= 180000
#define RETURNING_TARGETS(command)                                                                 \
	((command)->returningClause ? (command)->returningClause->exprs : NIL)
#else
#define RETURNING_TARGETS(command) ((command)->returningList)
#endif
#if PG_VERSION_NUM >= 170000
#define MERGE_RETURNING_TARGETS(command) RETURNING_TARGETS(command)
#else
#define MERGE_RETURNING_TARGETS(command) NIL
#endif

/* From 18 on, a grouped column is a Var of its own entry, and RETURNING can read OLD and NEW. */
#if PG_VERSION_NUM >= 180000
#define GROUPED_EXPRESSIONS(entry) ((entry)->groupexprs)
#define var_reads_old_or_new(var) ((var)->varreturningtype != VAR_RETURNING_DEFAULT)
#else
#define GROUPED_EXPRESSIONS(entry) NIL
#define var_reads_old_or_new(var) false
#endif

/* From 18 on, a NOT NULL constraint may not have been validated, and EXPLAIN has more headers. */
#if PG_VERSION_NUM >= 180000
#define column_is_not_null(descriptor, position)                                                   \
	(TupleDescCompactAttr(descriptor, position)->attnullability == ATTNULLABLE_VALID)
#define HAS_EXPLAIN_STATE_H
#else
#define column_is_not_null(descriptor, position) (TupleDescAttr(descriptor, position)->attnotnull)
#endif

#if PG_VERSION_NUM >= 170000
#define holds_lock(tag, mode) LockHeldByMe(tag, mode, false)
#define MERGE_CAN_RETURN true
#else
#define holds_lock(tag, mode) LockHeldByMe(tag, mode)
#define MERGE_CAN_RETURN false
#endif

#if PG_VERSION_NUM >= 170000
#define DSHASH_COPY_FUNCTION .copy_function = dshash_memcpy
#else
#define DSHASH_COPY_FUNCTION
#endif

/* This backend's locks; needs storage/proc.h.  Before 16 the list has another type, laid out alike.
 */
#define own_proclocks(partition) ((dlist_head *) &MyProc->myProcLocks[partition])
#if PG_VERSION_NUM >= 180000
#define FAST_PATH_GROUPS FastPathLockGroupsPerBackend
#define FAST_PATH_GROUP_SLOTS FP_LOCK_SLOTS_PER_GROUP
#define fast_path_bits(group) (MyProc->fpLockBits[group])
#else
#define FAST_PATH_GROUPS 1
#define FAST_PATH_GROUP_SLOTS FP_LOCK_SLOTS_PER_BACKEND
#define fast_path_bits(group) (MyProc->fpLockBits)
#endif

/* Gives LOCKACQUIRE_NOT_AVAIL rather than wait, or raise an error for a full lock table. */
#if PG_VERSION_NUM >= 180000
#define try_lock(tag, mode) LockAcquireExtended(tag, mode, false, true, false, NULL, false)
#else
#define try_lock(tag, mode) LockAcquireExtended(tag, mode, false, true, false, NULL)
#endif

/* What shows a write besides a lock: a PgStat_TableStatus, and a Relation's new file. */
#if PG_VERSION_NUM >= 160000
#define COUNTED_TABLE(status) ((status)->id)
#define NEW_FILE_SUBTRANSACTION(relation) ((relation)->rd_newRelfilelocatorSubid)
#else
#define COUNTED_TABLE(status) ((status)->t_id)
#define NEW_FILE_SUBTRANSACTION(relation) ((relation)->rd_newRelfilenodeSubid)
#endif

#endif
