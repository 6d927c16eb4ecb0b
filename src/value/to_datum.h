/*
 * to_datum.h
 *	  The one step that makes a Datum of a value.
 */
#ifndef PGBATIS_TO_DATUM_H
#define PGBATIS_TO_DATUM_H

#include "value/scalar_forms.h"

/*
 * Converts to an SQL type.  A scalar goes through the type's input function, as a quoted literal
 * would, unless it has one of the forms of scalar_forms.h.  A list or map fills an array, a
 * composite (keys match attributes ignoring case and underscores), an hstore, json or jsonb, or is
 * JSON text for a string type.  Another type takes it through a cast, or else as JSON text.
 * Domains are checked, for nulls too.  What does not fit is an error of class 22.
 */
extern Datum value_to_parameter(Value *value, Oid type, Conversion *conversion, bool *isnull);

#endif
