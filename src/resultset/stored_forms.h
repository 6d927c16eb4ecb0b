/*
 * stored_forms.h
 *	  Reads an enum or a boolean from the column that stores it.
 */
#ifndef PGBATIS_STORED_FORMS_H
#define PGBATIS_STORED_FORMS_H

#include "fmgr.h"

#include "graph/shape.h"

/* What each form of a Storage is read as, by the values of one column type. */
typedef struct FormIndex
{
	const Storage *storage;
	Oid type; /* of what is read: text or boolean */
	NullableDatum when_null;
	Table *by_value; /* to a Datum, from an int64 or from the bytes of a text */
} FormIndex;

/* In the current memory context. */
extern FormIndex *forms_index(const Storage *storage, const DatumType *source);

/* For a value that the index does not have.  Raises an error if the handler would. */
extern NullableDatum forms_read(const FormIndex *index, const char *text, bool is_boolean);

#endif
