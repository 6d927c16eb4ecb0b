/*
 * query_info.h
 *	  What an analysed command does and depends on, which decides how it may be run and cached.
 */
#ifndef PGBATIS_QUERY_INFO_H
#define PGBATIS_QUERY_INFO_H

#include "nodes/parsenodes.h"
#include "storage/lockdefs.h"

/* A table or view that the command names, or that a view or a policy adds. */
typedef struct UsedRelation
{
	Oid oid;
	LOCKMODE lock;
	bool visible; /* its bare name found it */
} UsedRelation;

typedef struct QueryInfo
{
	CmdType command;
	Oid target; /* the table that it inserts into, updates or deletes from */

	bool writes;	   /* by itself, or is a utility command */
	bool read_only;	   /* a SELECT that neither writes nor locks rows by itself */
	bool is_volatile;  /* calls a volatile function */
	bool cacheable;	   /* read-only, and its rows depend on nothing but "tables" */
	bool row_security; /* the policies of some table apply, or would for another role */
	bool is_transient; /* it holds for this moment only, as with a literal 'now' */

	List *relations; /* of UsedRelation */
	List *inherited; /* OIDs of those that are read with their children */

	int npartitions; /* and children, of those */

	/* If cacheable, sorted OIDs. */
	List *named_tables; /* of the relations */
	List *tables;		/* those, their partitions and children, and their partitioned parents */
} QueryInfo;

/* For the rewritten queries of one command.  The lists are in the current memory context. */
extern QueryInfo query_info_of(List *queries, const char *sql);

/* The server does not analyse a command again when a child of its table gains a child. */
extern bool query_info_tables_are_current(const QueryInfo *info);

/* Whether a string such as 'now' may stand for a value of the type. */
extern bool query_info_type_holds_times(Oid type);

#endif
