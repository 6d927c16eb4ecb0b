/*
 * options.h
 *	  The options of set_option, which win over the config.
 */
#ifndef PGBATIS_OPTIONS_H
#define PGBATIS_OPTIONS_H

#include "mapper/model.h"

/* Checks the option and the caller's right, and stores it.  A null value removes it. */
extern void options_set(const StoredOption *option);

/* config_read, with the StoredOptions applied.  They must last as long as the result. */
extern Config *options_read_config(const XmlNode *root, List *options, bool warn);

/* Sets the statement's fields from the options whose patterns fit the full id best. */
extern void options_resolve(Statement *statement, const char *id);

#endif
