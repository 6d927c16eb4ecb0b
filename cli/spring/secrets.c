/*
 * secrets.c
 *	  Tells the values that must be neither stored nor printed: every role can read an option.
 *
 * The patterns are those of the Java library's Secrets.
 */
#include "postgres_fe.h"

#include "spring/secrets.h"
#include "util/text.h"

#define SECRET_NAME "passw|passphrase|pwd|secret|token|credential|(pass|key|salt)]?$"
#define CONNECTION_STRING "jdbc:|://[^/[:space:]]*@|password[[:space:]]*=[[:space:]]*[^[:space:]#?]"

/* Narrower than SECRET_NAME, whose "token.enabled: true" would make a secret of "true". */
#define PASSWORD_NAME "(password|passphrase|pwd|secret)]?$"

bool
secrets_name_is_secret(const char *key)
{
	return text_matches(key, SECRET_NAME);
}

bool
secrets_value_is_secret(const Application *application, const char *value)
{
	const Document *document;
	const Property *property;

	foreach(document, &application->documents)
		foreach(property, &document->properties)
			if (*value != '\0' && strcmp(property->value, value) == 0 &&
				text_matches(property->key, PASSWORD_NAME))
				return true;
	return text_matches(value, CONNECTION_STRING);
}
