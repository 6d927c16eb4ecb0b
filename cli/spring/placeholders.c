/*
 * placeholders.c
 *	  Replaces ${name} in a value by the value of that key.
 *
 * A name that the files lack comes from where the application runs, which is not where we run.
 * So it leaves the value in doubt, even if the placeholder has a default.
 */
#include "postgres_fe.h"

#include "lib/stringinfo.h"

#include "spring/placeholders.h"
#include "spring/property_name.h"
#include "spring/secrets.h"
#include "util/text.h"

#define MAX_PLACEHOLDERS 100		/* for one value; this also ends a circle */
#define MAX_VALUE_BYTES (64 * 1024) /* as for an option */

#define MAVEN_PLACEHOLDER "(^|[^[:alnum:]])@[[:alnum:]._-]+@"

typedef struct Resolver
{
	const Environment *environment;
	int placeholders;
	Resolved outcome;
} Resolver;

/* The first of "ends" that is outside braces, or NULL. */
static const char *
find_outside_braces(const char *at, const char *ends)
{
	for (int depth = 0; *at != '\0'; at++)
	{
		if (depth == 0 && strchr(ends, *at) != NULL)
			return at;
		depth += (*at == '{') - (*at == '}');
	}
	return NULL;
}

/* Only a name in Spring's canonical form finds the other spellings. */
static const Property *
look_up(const Environment *environment, const char *name)
{
	Vector elements = property_name_split(name);
	const Property *property = environment_get(environment, property_name_uniform(&elements));
	bool canonical = name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-.[]")] == '\0';

	return property && (canonical || strcmp(property->key, name) == 0) ? property : NULL;
}

static const char *resolve_property(Resolver *resolver, const Property *property);
static const char *resolve_text(Resolver *resolver, const char *text);

static const char *
give_up(Resolver *resolver, const char *doubt)
{
	resolver->outcome.doubt = doubt;
	return NULL;
}

/* "content" is the name, and perhaps a colon and a default. */
static const char *
resolve_placeholder(Resolver *resolver, const char *content)
{
	const char *colon = find_outside_braces(content, ":");
	const char *written = colon ? pnstrdup(content, colon - content) : content;
	const char *name;
	const Property *property;

	if (++resolver->placeholders > MAX_PLACEHOLDERS)
		return give_up(resolver,
					   psprintf("its placeholders form a circle, or are more than the limit of %d",
								MAX_PLACEHOLDERS));
	if ((name = resolve_text(resolver, written)) == NULL)
		return NULL;
	if ((property = look_up(resolver->environment, name)) != NULL)
	{
		resolver->outcome.has_secret |= secrets_name_is_secret(name);
		return resolve_property(resolver, property);
	}

	/* A password may happen to have "${" in it. */
	if (resolver->outcome.has_secret || !text_matches(written, "^[[:alnum:]._-]{1,100}$"))
		written = "...";
	return give_up(resolver, psprintf("${%s} depends on where the application runs", written));
}

/* NULL after a doubt. */
static const char *
resolve_text(Resolver *resolver, const char *text)
{
	StringInfoData resolved;
	const char *start;
	const char *end;

	initStringInfo(&resolved);
	resolver->outcome.bytes += resolved.maxlen + (int64) strlen(text);
	while (resolved.len <= MAX_VALUE_BYTES && (start = strstr(text, "${")) != NULL &&
		   (end = find_outside_braces(start + 2, "}")) != NULL)
	{
		const char *value;

		if (start > text && start[-1] == '\\')
			return give_up(resolver, "what \\${ means depends on the version of Spring");
		if ((value = resolve_placeholder(resolver, pnstrdup(start + 2, end - start - 2))) == NULL)
			return NULL;
		appendBinaryStringInfo(&resolved, text, (int) (start - text));
		appendStringInfoString(&resolved, value);
		resolver->outcome.bytes += (int64) strlen(value);
		text = end + 1;
	}
	if (resolved.len + strlen(text) > MAX_VALUE_BYTES)
		return give_up(resolver,
					   psprintf("it is longer than the limit of %d kB", MAX_VALUE_BYTES / 1024));
	appendStringInfoString(&resolved, text);
	return pg_realloc(resolved.data, resolved.len + 1);
}

static const char *
resolve_property(Resolver *resolver, const Property *property)
{
	const char *text;

	if (property->doubt != NULL)
		return give_up(resolver, property->doubt);
	text = resolve_text(resolver, property->value);
	if (text != NULL && text_matches(text, MAVEN_PLACEHOLDER))
		return give_up(resolver, "Maven fills in its @...@ when it builds the application");
	return text;
}

Resolved
placeholders_resolve(const Environment *environment, const Property *property)
{
	Resolver resolver = {environment};

	resolver.outcome.has_secret = secrets_name_is_secret(property->key);
	resolver.outcome.text = resolve_property(&resolver, property);
	return resolver.outcome;
}
