/*
 * request.h
 *	  Notes the nested selects of an object.  Private to this module.
 */
#ifndef PGBATIS_FOLD_REQUEST_H
#define PGBATIS_FOLD_REQUEST_H

#include "fold/row.h"

/* Those that are arguments of its constructor, or else the others. */
extern Finding fold_selects(Fold *fold, const Program *program, GraphObject *object,
							bool arguments);

#endif
