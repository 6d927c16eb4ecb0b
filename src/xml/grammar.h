/*
 * grammar.h
 *	  Which elements and attributes mappers and configs may have.
 *
 * Both functions raise an error with the line.  After them, required attributes are known to be
 * there.  Unlike MyBatis' DTDs they allow children in any order.
 */
#ifndef PGBATIS_GRAMMAR_H
#define PGBATIS_GRAMMAR_H

#include "xml/xnode.h"

extern void grammar_check_mapper(const XmlNode *root);
extern void grammar_check_config(const XmlNode *root);

#endif
