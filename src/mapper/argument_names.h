/*
 * argument_names.h
 *	  Gives each <arg> and <idArg> without a name a property of its own.
 */
#ifndef PGBATIS_ARGUMENT_NAMES_H
#define PGBATIS_ARGUMENT_NAMES_H

#include "mapper/model.h"

/*
 * Call it when the map has all its mappings.  Those that get a name are replaced by copies, since
 * other maps may share them.  Returns a Fault if two arguments were given one name, or else NULL.
 */
extern const Fault *arguments_name(ResultMap *map);

#endif
