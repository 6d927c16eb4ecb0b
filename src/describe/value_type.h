/*
 * value_type.h
 *	  The types of results and of their properties.
 *
 * A type begins empty, and is widened for each way in which a value can come about.  All of it is
 * in the current memory context.
 */
#ifndef PGBATIS_VALUE_TYPE_H
#define PGBATIS_VALUE_TYPE_H

#include "describe/type_schema.h"
#include "mapper/model.h"

typedef struct ScalarType
{
	SqlType sql;
	bool is_base64;	 /* text that stands for bytes */
	List *constants; /* Values: the names of a Java enum; or NIL for any value */
} ScalarType;

/* A value is any one of these. */
typedef struct ValueType
{
	bool is_open; /* anything at all */
	bool may_be_null;
	bool is_reference;		   /* a lazy one */
	List *scalars;			   /* ScalarTypes */
	List *objects;			   /* MappedObjects */
	List *ancestors;		   /* MappedObjects around it, of which it is the $ref form */
	struct ValueType *element; /* if it can be a list */

	/* The objects can be in several places, and so be met inside themselves. */
	bool is_shared;

	/* The ResultMaps that were named for the objects, before any discriminator chose. */
	List *maps;
} ValueType;

typedef struct PropertyType
{
	const char *name;
	ValueType value;
	int npresent; /* in how many of the ways to make its object it is sure to be there */
} PropertyType;

typedef struct MappedObject
{
	const ResultMap *map; /* NULL for the object that dotted properties make, and for $lazy */
	const char *name;	  /* in words: that of its map or its class, or else where it is */
	const char *place;	  /* where it is, for when another object has the name */
	List *properties;	  /* PropertyTypes, in the order of their mappings */
	bool is_open;		  /* it can have others */
	bool is_guessed;	  /* from the map alone, since the columns are not known */
	int nways;			  /* to make it */
	struct MappedObject *identity; /* its $ref form, if it has a map */
} MappedObject;

static inline bool
property_is_required(const MappedObject *object, const PropertyType *property)
{
	return property->npresent == object->nways;
}

/* The SQL type that stands for it, under any domains. */
extern Oid scalar_base_type(const ScalarType *scalar);

/* Whether it has no value but, perhaps, null. */
extern bool value_type_is_empty(const ValueType *type);

extern void value_type_add_scalar(ValueType *type, ScalarType scalar);
extern void value_type_add_map(ValueType *type, const ResultMap *map);

/* All that "other" can be, except null.  Its MappedObjects are not copied. */
extern void value_type_add_all(ValueType *type, const ValueType *other);

/* "place" names an object whose map has no name. */
extern const char *resultmap_name(const ResultMap *map, const char *place);

/* "map" may be NULL. */
extern MappedObject *mapped_object_create(const ResultMap *map, const char *place);

/* These add what they look for if it is not there yet.  Strings are copied. */
extern ValueType *value_type_element(ValueType *type);
extern MappedObject *value_type_object(ValueType *type, const ResultMap *map, const char *place);
extern PropertyType *mapped_object_property(MappedObject *object, const char *name);

#endif
