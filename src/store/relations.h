/*
 * relations.h
 *	  The names and columns of the extension's tables.  Private to this folder.
 */
#ifndef PGBATIS_RELATIONS_H
#define PGBATIS_RELATIONS_H

#include "storage/lockdefs.h"
#include "utils/relcache.h"

#define STORE_SCHEMA "pgbatis"
#define STORE_MAX_COLUMNS 5

typedef enum StoreTable
{
	STORE_MAPPERS,
	STORE_CONFIG,
	STORE_REGISTRATIONS,
	STORE_OPTIONS, /* this and the later ones are not in the first release */
	STORE_TYPES,
	STORE_INTERCEPTORS,
	STORE_TABLES
} StoreTable;

/* The columns that we use, as positions in a TableDefinition and in a StoreRow. */
enum
{
	MAPPER_NAME,
	MAPPER_NAMESPACE,
	MAPPER_RAW,
	MAPPER_IDS,
	MAPPER_SOURCE
};

enum
{
	CONFIG_SOURCE
};

enum
{
	REGISTRATION_NAME,
	REGISTRATION_KIND,
	REGISTRATION_NARGS,
	REGISTRATION_FUNCTION,
	REGISTRATION_FROM_SQL
};

enum
{
	OPTION_NAME,
	OPTION_STATEMENTS,
	OPTION_VALUE
};

enum
{
	TYPES_NAME,
	TYPES_SOURCE
};

enum
{
	INTERCEPTOR_NAME,
	INTERCEPTOR_POINT,
	INTERCEPTOR_FUNCTION,
	INTERCEPTOR_STATEMENTS
};

typedef struct ColumnDefinition
{
	const char *name;
	Oid type;
} ColumnDefinition;

typedef struct TableDefinition
{
	const char *name;
	int nkeys; /* so many columns, from the first, identify a row */
	int ncolumns;
	ColumnDefinition columns[STORE_MAX_COLUMNS];
} TableDefinition;

typedef struct StoreRow
{
	Datum values[STORE_MAX_COLUMNS];
	bool nulls[STORE_MAX_COLUMNS];
} StoreRow;

/* NULL sets a null. */
extern void row_set_text(StoreRow *row, int column, const char *text);

/* An open table.  Its owner may have added columns, so ours can be anywhere in it. */
typedef struct StoreRelation
{
	const TableDefinition *definition;
	Relation relation;
	AttrNumber attnums[STORE_MAX_COLUMNS];
} StoreRelation;

/* Whether ALTER EXTENSION UPDATE has yet to be run in a database that began with 0.1.0. */
extern bool relations_are_first_release(void);

/* Whether the installed version of the extension has the table. */
extern bool relations_include(StoreTable table);

/* InvalidOid if it is missing. */
extern Oid relations_oid(StoreTable table);

/* Raises an error if the table or one of our columns is missing.  Close it with table_close. */
extern StoreRelation relations_open(StoreTable table, LOCKMODE lock);

/* Whether it is a table that this connection has last opened. */
extern bool relations_were_opened(Oid relid);

#endif
