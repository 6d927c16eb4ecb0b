/*
 * model_builder.h
 *	  What the files that build a ResultModel share.  Private to this folder.
 */
#ifndef PGBATIS_MODEL_BUILDER_H
#define PGBATIS_MODEL_BUILDER_H

#include "describe/value_type.h"
#include "util/words.h"

/* A type that gets all of another, once that is complete. */
typedef struct Inclusion
{
	ValueType *type;
	const Statement *select; /* whose results it gets; or NULL for "source" */
	const ValueType *source;
	bool keeps_null;
} Inclusion;

/* The work on one statement. */
typedef struct ModelBuilder
{
	const Statement *statement;
	List *inclusions;
	List *guessed; /* the MappedObjects from guessed_types.c */
} ModelBuilder;

static inline const char *
model_root_place(const ModelBuilder *builder)
{
	return psprintf("%s row", words_last_part(builder->statement->id));
}

static inline void
model_include(ModelBuilder *builder, Inclusion inclusion)
{
	inclusion.type->is_shared = true;
	builder->inclusions = lappend(builder->inclusions,
								  memcpy(palloc(sizeof(Inclusion)), &inclusion, sizeof(Inclusion)));
}

/* The value of a nested select.  Only a list keeps a null result. */
static inline void
model_add_select(ModelBuilder *builder, ValueType *type, const Mapping *mapping)
{
	if (mapping->fault != NULL)
		type->is_open = true;
	else
		model_include(builder, (Inclusion){mapping->many ? value_type_element(type) : type,
										   mapping->select, NULL, mapping->many});
}

#endif
