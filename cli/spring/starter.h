#ifndef PGBATIS_CLI_STARTER_H
#define PGBATIS_CLI_STARTER_H

#include "spring/environment.h"

/* The first elements of the keys of MyBatis' starter and of MyBatis-Plus', in uniform spelling. */
#define STARTER_MYBATIS "mybatis"
#define STARTER_MYBATIS_PLUS "mybatisplus"

#define OPTION_CAMEL_CASE "mapUnderscoreToCamelCase"
#define OPTION_PROPERTY_PREFIX "properties."

/* Not an option, but decided like one.  Its value is a path, or the end of one. */
#define CONFIG_LOCATION "config-location"

/* An option, as the files give it. */
typedef struct SpringOption
{
	const char *name;
	const char *value;		/* NULL if it cannot be applied */
	const char *why_not;	/* then a sentence that says so, without the value */
	bool invalid;			/* the application would not start with it */
	const Property *source; /* NULL for the default of MyBatis-Plus */
} SpringOption;

/* What one starter makes of one Environment. */
typedef struct Binding
{
	const Environment *environment;
	const char *starter;
	int64 *budget; /* the bytes that values may still take */
	Vector names;  /* of the options */
	Map options;
	Vector mapper_locations; /* SpringOptions with a pattern each */
} Binding;

extern bool starter_owns(const char *starter, const Property *property);

/* Takes the memory of the values from "*budget".  If that turns negative, some are missing. */
extern Binding *starter_bind(const char *starter, const Environment *environment, int64 *budget);

/* Does starter_bind() read this key of a starter? */
extern bool starter_reads(const Property *property);

/* Can a key give this option? */
extern bool starter_gives(const char *option);

#endif
