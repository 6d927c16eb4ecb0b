#ifndef PGBATIS_CLI_SECRETS_H
#define PGBATIS_CLI_SECRETS_H

#include "spring/environment.h"

extern bool secrets_name_is_secret(const char *key);

/* Does it look like a connection string, or is it the value of a secret key of the application? */
extern bool secrets_value_is_secret(const Application *application, const char *value);

#endif
