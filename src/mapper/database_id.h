/*
 * database_id.h
 *	  The value of _databaseId in a statement, where neither the config nor an option gives one.
 */
#ifndef PGBATIS_DATABASE_ID_H
#define PGBATIS_DATABASE_ID_H

#include "mapper/model.h"

/* What a statement's mapper calls PostgreSQL. */
typedef struct DatabaseNames
{
	const char
		*declared; /* the databaseId of the nearest element that was chosen by one, or NULL */
	List *tested;  /* the names that its expressions have beside _databaseId */
} DatabaseNames;

/* For the value of each attribute in the statement. */
extern void database_id_note_attribute(DatabaseNames *names, const Config *config,
									   const char *value);

/* Gives the statement a Config of its own if its _databaseId is not the library's. */
extern void database_id_settle(const DatabaseNames *names, Statement *statement);

#endif
