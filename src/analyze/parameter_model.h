/*
 * parameter_model.h
 *	  The parameter of a call as its caller sees it: which parts it has, and what each must be.
 *
 * A script has Variables of its own.  The model joins those of a statement, of its <selectKey>, and
 * of the nested selects that read _root.  It is in the current memory context.
 */
#ifndef PGBATIS_PARAMETER_MODEL_H
#define PGBATIS_PARAMETER_MODEL_H

#include "analyze/script_info.h"

typedef struct ParameterPart
{
	const char *name; /* NULL for the whole parameter and for items */
	List *properties;
	struct ParameterPart *item; /* of a list or a map that is looped over, or NULL */

	int usage;			/* the Usage flags of its variables */
	bool is_tested;		/* by a test that can be evaluated */
	bool is_used_whole; /* it goes into the SQL, or is looped over */
	bool keys_are_read;
	Oid common_type;			 /* that serves wherever the SQL asks for one, or InvalidOid */
	Oid declared_type;			 /* or InvalidOid */
	const JavaClass *java_class; /* or NULL */

	/* The one type that the SQL asks for, or InvalidOid.  create_functions goes by it alone. */
	Oid exact_type;
	Oid wider_type; /* that arithmetic is declared to use and that holds the other; or InvalidOid */
} ParameterPart;

/* Adds what a script reads to the model of its parameter.  Nothing of the script is kept. */
extern void parameter_model_add_script(ParameterPart *parameter, ScriptInfo *script);

/*
 * The model of a call.  "own" gives that of one statement, with its <selectKey>, and is asked for
 * the statement and for its nested selects.
 */
typedef const ParameterPart *(*OwnParameter)(const Statement *statement, void *arg);
extern ParameterPart *parameter_model_of_call(const Statement *statement, OwnParameter own,
											  void *arg);

/* The same without analysing any SQL, and so without the types that it asks for. */
extern ParameterPart *parameter_model_untyped(const Statement *statement);

/* Returns NULL if there is none. */
extern ParameterPart *part_property(const ParameterPart *part, const char *name);

/* Whether it is an object of which properties are read, as "size" is not of a list. */
extern bool part_is_object(const ParameterPart *part);

/* Whether the statement takes the parameter itself for a value or a collection. */
static inline bool
part_is_read_whole(const ParameterPart *part)
{
	return part->is_used_whole || part->keys_are_read || part->item != NULL;
}

#endif
