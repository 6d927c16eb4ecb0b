/*
 * scalar_forms.h
 *	  The ways in which clients write a value in JSON that an SQL literal does not have:
 *	  milliseconds or an instant for a date, base64 or a list for bytes, true for 1.
 */
#ifndef PGBATIS_SCALAR_FORMS_H
#define PGBATIS_SCALAR_FORMS_H

#include "datatype/timestamp.h"

#include "value/declared_type.h"
#include "value/value.h"

/* A string that was read in one of two ways in which its sender may have meant it. */
typedef enum Ambiguity
{
	AMBIGUITY_NONE,
	AMBIGUITY_BASE64,	/* it went into a bytea as its characters */
	AMBIGUITY_DAY_FIRST /* it was read with the month first */
} Ambiguity;

/* The conversion of one parameter, with all that it holds. */
typedef struct Conversion
{
	DeclaredType declared;
	Ambiguity ambiguity;
} Conversion;

/* Returns false if the value is left to the input function of "type", which is no domain. */
extern bool scalar_form_read(Value *value, Oid type, int32 typmod, Conversion *conversion,
							 Datum *result);

/* What to give that input function. */
extern char *scalar_form_text(Value *value, Oid type);

/* A number as SQL writes it, a list or map as JSON, and anything else as Java does. */
extern char *value_literal_text(Value *value);

/* JSON without white space, as Java's libraries write it. */
extern char *scalar_form_compact_json(Value *value);

/* The text of a bytea in base64, without line breaks. */
extern text *scalar_form_base64(Datum bytes);

/* Whether a number is the same after a trip through "type", which passes type_is_number. */
extern bool number_fits_type(Value *number, Oid type);

/* Whether the text of a date or a timestamp has Z or an offset. */
extern bool datetime_has_offset(const char *text);

/* The instant so many milliseconds after 1970. */
extern TimestampTz instant_from_millis(Value *number);

#endif
