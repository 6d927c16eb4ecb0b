/*
 * parameter_widths.h
 *	  Finds the parameters of a select whose exact type makes no difference.
 */
#ifndef PGBATIS_PARAMETER_WIDTHS_H
#define PGBATIS_PARAMETER_WIDTHS_H

#include "nodes/bitmapset.h"
#include "nodes/nodes.h"

/*
 * The numbers of those that mean the same as a smallint, integer or bigint, and likewise as a
 * varchar or text.  "command" is a raw parse tree, which has been analysed with those types.
 */
extern Bitmapset *parameters_of_any_width(Node *command, const Oid *types, int ntypes);

#endif
