/*
 * signature.h
 *	  What the SQL function of a statement takes and returns, and whether it may write.
 *
 * A Signature is in the current memory context.
 */
#ifndef PGBATIS_SIGNATURE_H
#define PGBATIS_SIGNATURE_H

#include "analyze/statement_summary.h"

/* In place of a property: the argument is the parameter itself, and so the only one. */
#define WHOLE_PARAMETER "_parameter"

typedef enum Generator
{
	GENERATOR_NONE, /* the function is a user's own */
	GENERATOR_FUNCTIONS,
	GENERATOR_API
} Generator;

/* An argument that goes into the parameter. */
typedef struct Input
{
	const char *name;
	const char *property;
	Oid type;
	Oid wider_type;	   /* that a new function takes in its place, or InvalidOid */
	bool takes_null;   /* NULL is passed on as null, and only leaving it out leaves the key out */
	bool is_unguarded; /* no test reads the property, so the SQL gets null if it is left out */
} Input;

typedef struct Signature
{
	Generator generator;
	const char *name;
	List *inputs;
	bool is_paged;	   /* skip and take follow the inputs */
	Oid row_type;	   /* InvalidOid if it returns what pgbatis.execute does */
	bool is_composite; /* its namespace has results => 'composite' */
	bool is_stable;
} Signature;

/* "create_functions" or "create_api" */
extern const char *generator_name(Generator generator);

/*
 * Without a name, and with jsonb for its rows.  For create_functions, raises an error if the name
 * of an argument is too long or would be given twice.
 */
extern Signature *signature_create(Generator generator, Table *summaries,
								   const Statement *statement);

/* The same without the names of the inputs, and without skip and take.  It raises no such error. */
extern Signature signature_unnamed(Generator generator, Table *summaries,
								   const Statement *statement);

/* Its inputs alone. */
extern List *signature_inputs(Generator generator, const Statement *statement,
							  const ParameterPart *parameter);

/* An input for each property, even where a function would take the parameter whole. */
extern List *signature_property_inputs(Generator generator, const ParameterPart *parameter);

/* Takes over what must not change from an existing function, which may be NULL. */
extern void signature_follow(Signature *signature, const Signature *old,
							 const StatementSummary *summary);

/* The part of that for SQL that does not analyse, which says nothing of its types. */
extern void signature_keep_types(Signature *signature, const Signature *old);

/* Warns if the statement has such SQL for certain. */
extern void signature_warn_of_error(const StatementSummary *summary, bool has_function);

/* Whether CREATE OR REPLACE can make the one into the other. */
extern bool signature_replaces(const Signature *signature, const Signature *old);

/* Returns NULL if there is none for that property. */
extern Input *inputs_find(List *inputs, const char *property);

static inline bool
inputs_are_whole(List *inputs)
{
	return inputs != NIL && strcmp(((Input *) linitial(inputs))->property, WHOLE_PARAMETER) == 0;
}

/* The name that create_functions gives.  Raises an error if it is too long. */
extern const char *signature_plain_name(const char *kind, const char *name, const char *original);

#endif
