/*
 * program.h
 *	  A result map compiled against a row type: column numbers and slots in place of names.
 *
 * There is one Program for each map and column prefix.  Maps may refer to themselves under ever
 * longer prefixes, and a mistake must fail only the calls that reach it, so a Program is compiled
 * when a row first needs it.  Programs live in the memory that their ProgramSet was created in.
 */
#ifndef PGBATIS_PROGRAM_H
#define PGBATIS_PROGRAM_H

#include "fold/column.h"

typedef struct Program Program;

/* Puts a column in a slot. */
typedef struct ColumnStep
{
	ColumnReader reader;
	int slot;
	bool counts;	  /* it has a property, so a value in it makes the object exist */
	bool sets_null;	  /* a null in it is written */
	List *companions; /* if dotted: the earlier slots that make the object which it goes in */
} ColumnStep;

/* Puts a Request in a slot. */
typedef struct SelectStep
{
	const Mapping *mapping;
	int slot;
	int state;		 /* its number among the per-fold states */
	Shape key_shape; /* the keys, then a slot for the Request */
	ColumnReader *keys;
} SelectStep;

/* Adds a child to a slot. */
typedef struct JoinStep
{
	const Mapping *mapping;
	int slot;
	Program *child;
	bool may_be_ancestor; /* it has no prefix of its own */
	bool never;			  /* no column has its prefix, or none of notNullColumn exists */
	List *not_null_columns;
	const char *missing_column; /* one of notNullColumn that the query does not return */
	List *twin_slots;			/* of other joins whose children count as known here */
} JoinStep;

/* Waits for the rows of a later result set. */
typedef struct LinkStep
{
	const Mapping *mapping;
	int slot;
	List *columns;
} LinkStep;

typedef struct ProgramCase
{
	const char *value;
	Program *program;
} ProgramCase;

struct Program
{
	const ResultMap *map;
	const char *prefix;
	bool joins_rows;	/* else each row is an object of its own, and nested maps are not applied */
	int ancestor_state; /* the number of its map's per-fold state */

	/* Valid once "chooser_ready". */
	bool chooser_ready;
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
};

typedef struct ProgramSet
{
	MemoryContext memory;
	const Config *config;
	TupleDesc descriptor;
	const char *const *spellings; /* of the labels, as the SQL wrote its aliases */
	Program *root;
	List *programs;
	int nstates;
	int ncompiled;

	bool compiling;			/* if it stays set, compiling failed and left garbage */
	uint64 catalog_version; /* if not 0, it depends on the functions as they were then */
} ProgramSet;

/* Allocates in the current memory context, and keeps "descriptor" and "spellings". */
extern ProgramSet *programs_create(const Config *config, const ResultMap *map, TupleDesc descriptor,
								   const char *const *spellings);
extern bool programs_are_sound(const ProgramSet *set);

extern void program_compile(ProgramSet *set, Program *program, Whereabouts *where);
extern void program_compile_chooser(ProgramSet *set, Program *program, Whereabouts *where);

/* The numbers of a list of columns with commas between.  Each must exist. */
extern List *programs_columns(const ProgramSet *set, const char *names);

/* Whether rows are folded together under this map, which also turns automatic mapping off. */
extern bool resultmap_joins_rows(const ResultMap *map);

#endif
