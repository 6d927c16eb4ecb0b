#ifndef PGBATIS_CLI_PROFILES_H
#define PGBATIS_CLI_PROFILES_H

#include "spring/document.h"

/* The profile in the name of application-PROFILE.yml, or NULL. */
extern const char *profiles_of_file(const SpringFile *file);

/* Sets the conditions of the file's documents, or refuses the file. */
extern void profiles_read_conditions(SpringFile *file);

/* The profiles on which it depends whether the document counts. */
extern Vector profiles_named_by(const Document *document);

/* The chosen profiles and those that the documents add to them.  A later one wins. */
extern Vector profiles_activate(const Vector *documents, const Vector *chosen);

extern bool profiles_accept(const Vector *active, const Document *document);

#endif
