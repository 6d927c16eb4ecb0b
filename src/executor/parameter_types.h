/*
 * parameter_types.h
 *	  Finds the types of a command's parameters, and prepares it through SPI.
 *
 * A number or a boolean has the type that is declared for it or that its literal would have, unless
 * the SQL needs another.  Anything else takes the type that the SQL around it asks for, and a
 * fallback where the SQL asks for none.
 */
#ifndef PGBATIS_PARAMETER_TYPES_H
#define PGBATIS_PARAMETER_TYPES_H

#include "executor/spi.h"

#include "executor/type_inference.h"

/* What the plan's parser hooks read.  It must last as long as the plan. */
typedef struct ParameterTypes
{
	int count;
	Oid *types;
	int analyses; /* more than one, if the server has analysed the command again */
} ParameterTypes;

/* Sets types[i] for each of the command's arguments. */
extern void prepare_infer_types(const SqlCommand *command, const ArgumentType *given, Oid *types);

/* Raises an error for a command that no mapped statement may have. */
extern void prepare_check_command(const Node *command);

/* The caller must free the plan with SPI_freeplan. */
extern SPIPlanPtr prepare_plan(const char *sql, ParameterTypes *parameters, int cursor_options);

#endif
