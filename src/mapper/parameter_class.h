/*
 * parameter_class.h
 *	  What declared classes say of a statement's parameter and expressions.
 */
#ifndef PGBATIS_PARAMETER_CLASS_H
#define PGBATIS_PARAMETER_CLASS_H

#include "mapper/model.h"

/* From the statement's method, or else from parameterType.  NULL if neither is declared. */
extern const JavaClass *statement_parameter_class(const Statement *statement,
												  const XmlNode *element);

/* @class_name@name if that is a constant of a declared enum, or else NULL. */
extern Value *statement_enum_constant(const Statement *statement, const char *class_name,
									  const char *name);

#endif
