/*
 * placeholder.h
 *	  Reads what stands inside #{}.  Results are in the current memory context.
 */
#ifndef PGBATIS_PLACEHOLDER_H
#define PGBATIS_PLACEHOLDER_H

#include "mapper/model.h"

/* Reads "path, option=value, ..." or "path:jdbcType".  What is wrong with it is its fault. */
extern const Placeholder *placeholder_parse(const Statement *statement, const char *content,
											Place place);

/* The same from a <parameter> of a parameterMap that is declared in "namespace". */
extern const Placeholder *placeholder_from_element(const Statement *statement,
												   const char *namespace, const XmlNode *element,
												   Place place);

#endif
