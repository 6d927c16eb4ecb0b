#ifndef PGBATIS_CLI_ENVIRONMENT_H
#define PGBATIS_CLI_ENVIRONMENT_H

#include "spring/document.h"

/* The files in one folder of the class path, and in its "config" folder. */
typedef struct Application
{
	const char *folder;
	Vector documents; /* all of them; a later one wins */
} Application;

/* What an application sees if it is started with certain profiles. */
typedef struct Environment
{
	const Application *application;
	Vector chosen;	  /* those profiles */
	Vector documents; /* that count then; a later one wins */
} Environment;

/* The Applications that the SpringFiles belong to. */
extern Vector environment_applications(const Vector *files);

/*
 * The Environment for the chosen profiles.  If none is chosen, enough Environments for each
 * document to count in one; or none, if that takes more than MAX_ENVIRONMENTS.
 */
extern Vector environment_candidates(const Application *application, const Vector *chosen);

#define MAX_ENVIRONMENTS 256

/* The property of this uniform name that wins, or NULL. */
extern const Property *environment_get(const Environment *environment, const char *name);

#endif
