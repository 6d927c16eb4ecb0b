/*
 * row_plan.h
 *	  The steps by which a result map reads a row.  compiled_map.h has the functions that make them.
 */
#ifndef PGBATIS_ROW_PLAN_H
#define PGBATIS_ROW_PLAN_H

#include "datatype/timestamp.h"

#include "resultset/column_reader.h"

typedef struct CompiledMap CompiledMap;

/* Puts a column in a slot. */
typedef struct ColumnStep
{
	ColumnReader reader;
	int slot;
	bool counts;	  /* a value in it makes the object exist */
	bool sets_null;	  /* a null in it is written */
	List *companions; /* if dotted: the earlier slots that make the object which it goes in */
} ColumnStep;

/* Puts a DeferredLoad in a slot. */
typedef struct SelectStep
{
	const Mapping *mapping;
	int slot;
	int state;		 /* its number among the per-fold states */
	Shape key_shape; /* the keys, then a slot for the DeferredLoad */
	ColumnReader *keys;
} SelectStep;

/* Adds a child to a slot. */
typedef struct JoinStep
{
	const Mapping *mapping;
	int slot;
	CompiledMap *child;
	bool many;			  /* as in the mapping */
	bool may_be_ancestor; /* it has no prefix of its own */
	bool never;			  /* no column has its prefix, or none of notNullColumn exists */
	List *not_null_columns;
	const char *missing_column; /* one of notNullColumn that the query does not return */
	List *twin_slots;			/* of other joins whose children count as known here */
	TimestampTz warned_in; /* the start of the client's statement that was told of lost children */
} JoinStep;

/* Waits for the rows of a later result set. */
typedef struct LinkStep
{
	const Mapping *mapping;
	int slot;
	List *columns;
} LinkStep;

typedef struct CompiledCase
{
	const char *value;
	CompiledMap *compiled;
} CompiledCase;

struct CompiledMap
{
	const ResultMap *map;
	const char *prefix;
	bool joins_rows;	/* else each row is an object of its own, and nested maps are not applied */
	int ancestor_state; /* the number of its map's per-fold state */

	/* Valid once "discriminator_ready". */
	bool discriminator_ready;
	ColumnReader discriminator;
	List *cases;

	/* Valid once "ready". */
	bool ready;
	Shape shape;
	ColumnReader *keys; /* one for each of the shape's key slots */
	bool has_word_key;	/* its key is one column, passed by value and not converted */
	int ncolumns;
	int nargument_columns; /* the first of the columns */
	ColumnStep *columns;
	bool has_constructor;
	bool has_extras; /* any of the next three */
	List *argument_joins;
	List *selects;
	List *links;
	List *joins;
	List *untyped_arguments; /* the argument_joins without a javaType, which may be lists */
	const Mapping
		*skipped_join; /* one that has columns, and is not applied since rows are not joined */
};

typedef struct ResultSetWrapper
{
	MemoryContext memory;
	const Config *config;
	TupleDesc descriptor;
	const char *const *spellings; /* of the labels, as the SQL wrote its aliases */
	CompiledMap *root;
	List *resultset;
	int nstates;
	int ncompiled;
	List *map_uses;				 /* kept here by column_owners.c */
	TimestampTz order_warned_in; /* the start of the client's statement that broke resultOrdered */

	bool compiling;			/* if it stays set, compiling failed and left garbage */
	uint64 catalog_version; /* if not 0, it depends on the functions as they were then */
} ResultSetWrapper;

#endif
