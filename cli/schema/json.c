/*
 * json.c
 *	  A tree of JSON whose objects keep the order of their keys, as jsonb's do not.
 */
#include "postgres_fe.h"

#include "schema/json.h"
#include "util/message.h"

#define MAX_JSON_DEPTH 1000
#define SPACES " \t\r\n"

Json *
json_new(JsonKind kind, const char *text)
{
	Json *json = pg_malloc(sizeof(Json));

	*json = (Json){kind, text};
	return json;
}

Json *
json_get(const Json *object, const char *key)
{
	int index = vector_find_string(&object->keys, key);

	return index >= 0 ? object->values.items[index] : NULL;
}

void
json_add(Json *object, const char *key, const Json *value)
{
	vector_add(&object->keys, key);
	vector_add(&object->values, value);
}

static bool
take(const char **at, char punctuation)
{
	*at += strspn(*at, SPACES);
	if (**at != punctuation)
		return false;
	(*at)++;
	return true;
}

static void
expect(const char **at, char punctuation)
{
	if (!take(at, punctuation))
		die("the server's JSON lacks a \"%c\"", punctuation);
}

/* From after the opening quote. */
static char *
parse_string(const char **at)
{
	const char *start = *at;

	while (**at != '"' && **at != '\0')
		*at += **at == '\\' && (*at)[1] != '\0' ? 2 : 1;
	expect(at, '"');
	return pnstrdup(start, *at - start - 1);
}

static Json *
parse_value(const char **at, int depth)
{
	Json *json;
	char closer;

	if (depth > MAX_JSON_DEPTH)
		die("the server's JSON is deeper than the limit of %d", MAX_JSON_DEPTH);
	if (take(at, '"'))
		return json_new(JSON_STRING, parse_string(at));
	if (!take(at, '{') && !take(at, '['))
	{
		json = json_new(JSON_LITERAL, pnstrdup(*at, strcspn(*at, ",]}" SPACES)));
		*at += strlen(json->text);
		return json;
	}

	closer = (*at)[-1] == '{' ? '}' : ']';
	json = json_new(closer == '}' ? JSON_OBJECT : JSON_ARRAY, NULL);
	while (!take(at, closer))
	{
		if (json->values.count > 0)
			expect(at, ',');
		if (json->kind == JSON_OBJECT)
		{
			expect(at, '"');
			vector_add(&json->keys, parse_string(at));
			expect(at, ':');
		}
		vector_add(&json->values, parse_value(at, depth + 1));
	}
	return json;
}

Json *
json_parse(const char *text)
{
	return parse_value(&text, 0);
}

void
json_write(StringInfo out, const Json *json, int level)
{
	if (json->text != NULL)
	{
		appendStringInfo(out, json->kind == JSON_STRING ? "\"%s\"" : "%s", json->text);
		return;
	}
	appendStringInfoChar(out, json->kind == JSON_OBJECT ? '{' : '[');
	for (int i = 0; i < json->values.count; i++)
	{
		appendStringInfo(out, "%s\n%*s", i > 0 ? "," : "", 2 * level + 2, "");
		if (json->kind == JSON_OBJECT)
			appendStringInfo(out, "\"%s\": ", (char *) json->keys.items[i]);
		json_write(out, json->values.items[i], level + 1);
	}
	if (json->values.count > 0)
		appendStringInfo(out, "\n%*s", 2 * level, "");
	appendStringInfoChar(out, json->kind == JSON_OBJECT ? '}' : ']');
}
