/*
 * expected_type.h
 *	  The SQL type that a person would expect a part of the parameter to have.
 */
#ifndef PGBATIS_EXPECTED_TYPE_H
#define PGBATIS_EXPECTED_TYPE_H

#include "analyze/parameter_model.h"

/* JSONBOID where it takes JSON to say it, and InvalidOid for a single value of any type. */
extern Oid expected_type_of(const ParameterPart *part);

#endif
