#ifndef PGBATIS_CLI_SPRING_SETTINGS_H
#define PGBATIS_CLI_SPRING_SETTINGS_H

#include "spring/starter.h"

typedef struct SpringSettings
{
	bool found;		/* some file could be read */
	bool faulty;	/* one that concerns MyBatis could not, so nothing is applied */
	Vector options; /* SpringOptions, by name */
	const SpringOption *config_location; /* or NULL */
	Vector mapper_locations;			 /* patterns; none if they are not known */
} SpringSettings;

/* Reads the files at these paths, and says which of their keys pgbatis has no use for. */
extern SpringSettings spring_settings_read(const Vector *paths, const Vector *profiles);

/* Has the file a key that could set an option?  Says nothing. */
extern bool spring_settings_are_in(const char *path);

#endif
