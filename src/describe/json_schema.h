/*
 * json_schema.h
 *	  Builds JSON Schemas of draft 2020-12.
 *
 * A schema is a map Value in the current memory context.  Only schema_set and schema_add_property
 * change the one that they are given.
 */
#ifndef PGBATIS_JSON_SCHEMA_H
#define PGBATIS_JSON_SCHEMA_H

#include "nodes/pg_list.h"

#include "value/value.h"

extern Value *schema_any(void);
extern Value *schema_typed(const char *type); /* "string", "integer", "null" and so on */
extern Value *schema_enum(List *constants);	  /* of Values; there must be one */
extern Value *schema_array(Value *items);
extern Value *schema_object(bool is_closed); /* a closed one has only the properties added to it */
extern Value *schema_reference(const char *name); /* to "#/$defs/NAME" */

/* Returns the schema. */
extern Value *schema_set(Value *schema, const char *keyword, Value *value);
extern void schema_add_property(Value *object, const char *name, Value *schema, bool is_required);

/* Accepts what either does.  NULL stands for a schema that accepts nothing. */
extern Value *schema_union(Value *a, Value *b);
extern Value *schema_or_null(Value *schema);

/*
 * A name in PascalCase, of ASCII letters and digits and beginning with a letter, so that it needs
 * no escape in a reference and is a type's name in any language: "blog.find_all" is BlogFindAll.
 */
extern char *schema_name(const char *words);

/*
 * The self-contained form of "root".  "definitions" is a map from schema_names to schemas, each of
 * which is given its name as a title; it may be empty.
 */
extern Value *schema_document(Value *root, const char *title, Value *definitions);

#endif
