/*
 * load_file.h
 *	  Checks a mapper or a config and stores it.  Nothing is stored if it is refused.
 */
#ifndef PGBATIS_LOAD_FILE_H
#define PGBATIS_LOAD_FILE_H

/* "name" may be NULL.  Returns the namespace. */
extern const char *load_mapper(const char *source, const char *name, bool raw_substitution);
extern void drop_mapper(const char *name);
extern void load_config(const char *source);

#endif
