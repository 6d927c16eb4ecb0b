/*
 * nested_select.h
 *	  Notes the nested selects of an object.  Private to this module.
 */
#ifndef PGBATIS_NESTED_SELECT_H
#define PGBATIS_NESTED_SELECT_H

#include "resultset/current_row.h"

/* Those that are arguments of its constructor, or else the others. */
extern Found fold_selects(Fold *fold, const CompiledMap *compiled, GraphObject *object,
						  bool arguments);

#endif
