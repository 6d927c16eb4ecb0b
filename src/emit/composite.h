/*
 * composite.h
 *	  Writes results as values of an SQL type, from Datums and with no JSON in between.
 */
#ifndef PGBATIS_COMPOSITE_H
#define PGBATIS_COMPOSITE_H

#include "emit/emit.h"

typedef struct CompositeWriter CompositeWriter;

/* Lives in the memory of the writer's call. */
extern CompositeWriter *composite_writer_create(Writer *writer, Oid type);

/* Makes it an error if a property has no attribute, or one whose type may not hold its value. */
extern void composite_writer_make_exact(CompositeWriter *composite);

/* The lazy properties that the type has room for. */
extern const Expansion *composite_expansion(const CompositeWriter *composite);

/* The value is in the current memory context. */
extern Datum emit_composite(CompositeWriter *composite, const Content *content, bool *isnull);

#endif
