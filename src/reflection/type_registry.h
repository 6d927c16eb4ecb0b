/*
 * type_registry.h
 *	  Finds classes, aliases, handlers and signatures in the descriptions that load_types has
 *stored.
 *
 * An entry is read when it is first asked for.  Of several descriptions that have it, the first by
 * name counts.  All that is returned lives as long as the registry's parent context.
 */
#ifndef PGBATIS_TYPE_REGISTRY_H
#define PGBATIS_TYPE_REGISTRY_H

#include "reflection/description.h"
#include "store/registry.h"

/* Reads the stored descriptions.  The values of its classes will behave as "behaviour" says. */
extern TypeRegistry *type_registry_create(MemoryContext parent, Registry *functions,
										  ValueClass behaviour);

extern Registry *type_registry_functions(const TypeRegistry *registry);

/* For a type as a description writes it.  One that nothing is known of is CLASS_UNKNOWN. */
extern const JavaClass *type_registry_class(TypeRegistry *registry, const char *name);

/* These return NULL if nothing is declared.  An alias is in lower case. */
extern const char *type_registry_alias(TypeRegistry *registry, const char *alias);
extern const MethodSignature *type_registry_signature(TypeRegistry *registry, const char *id);

/*
 * The declared class that <typeAliases><package> gives this alias, or NULL.  Every call must have
 * the same packages.
 */
extern const char *type_registry_package_alias(TypeRegistry *registry, List *packages,
											   const char *alias);

/* What a handler does for a Java type; with a NULL type, for the only one that it has. */
extern const Storage *type_registry_storage(TypeRegistry *registry, const char *handler,
											const char *type);
extern bool type_registry_has_handler(TypeRegistry *registry, const char *handler);

static inline const JavaClass *
property_class(const JavaClass *owner, const Property *property)
{
	return type_registry_class(owner->registry, property->type);
}

#endif
