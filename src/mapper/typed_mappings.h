/*
 * typed_mappings.h
 *	  Applies declared classes to result maps.  Private to this folder.
 *
 * Where a class is not declared, these functions change nothing.
 */
#ifndef PGBATIS_TYPED_MAPPINGS_H
#define PGBATIS_TYPED_MAPPINGS_H

#include "mapper/model.h"

/* Makes the map one of this class, which may be NULL, as may "types". */
extern void typed_map_set_class(ResultMap *map, TypeRegistry *types, const JavaClass *java_class);

/* For all but an argument, once its hints, property and kind are read. */
extern void typed_mapping_resolve(Mapping *mapping, const ResultMap *owner);

/* The class of the results that a nested map gives the property, or NULL. */
extern const JavaClass *typed_mapping_result_class(const Mapping *mapping);

/* A <case> has an enum's toString(), and a row its name.  Returns the value that a row has. */
extern const char *typed_case_value(const Mapping *discriminator, const char *written);

/*
 * Finds the constructor that the map's arguments call.  They are replaced by copies that have its
 * names and types.  Returns a Fault if the class has none that fits, or else NULL.
 */
extern const Fault *typed_map_choose_constructor(ResultMap *map);

#endif
