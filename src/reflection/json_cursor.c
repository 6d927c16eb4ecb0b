/*
 * json_cursor.c
 *	  Steps through a description of types, and refuses a value with its JSON path.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/json.h"

#include "reflection/json_cursor.h"
#include "util/words.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Returns the description's name. */
static const char *
write_path(StringInfo path, const JsonCursor *at)
{
	const char *name;

	if (at->outer == NULL)
	{
		appendStringInfoChar(path, '$');
		return at->key;
	}
	name = write_path(path, at->outer);
	if (at->key == NULL)
		appendStringInfo(path, "[%d]", at->index);
	else if (*at->key != '\0' && at->key[strspn(at->key, LETTERS)] == '\0')
		appendStringInfo(path, ".%s", words_excerpt(at->key));
	else
	{
		appendStringInfoChar(path, '.');
		escape_json(path, strlen(at->key) > MAX_NAME_BYTES ? words_excerpt(at->key) : at->key);
	}
	return name;
}

void
json_refuse(const JsonCursor *at, int sqlstate, const char *problem)
{
	StringInfoData path;
	const char *name;

	initStringInfo(&path);
	name = write_path(&path, at);
	ereport(ERROR, errcode(sqlstate), errmsg("types \"%s\" are not valid at %s", name, path.data),
			errdetail("%s", problem));
}

void
json_require(const JsonCursor *at, bool condition, const char *problem)
{
	if (!condition)
		json_refuse(at, ERRCODE_INVALID_PARAMETER_VALUE, problem);
}

int
json_count(const JsonCursor *at, ValueKind kind)
{
	if (at->value == NULL)
		return 0;
	json_require(at, at->value->kind == kind,
				 kind == VALUE_MAP ? "It must be an object." : "It must be an array.");
	return kind == VALUE_MAP ? at->value->map.count : at->value->list.count;
}

JsonCursor
json_child(const JsonCursor *at, int position)
{
	JsonCursor child = {at, NULL, position};

	CHECK_FOR_INTERRUPTS();
	if (at->value->kind == VALUE_LIST)
		child.value = at->value->list.items[position];
	else
	{
		child.key = value_to_cstring(at->value->map.entries[position].key);
		child.value = at->value->map.entries[position].value;
		json_check_name(&child, child.key);
	}
	return child;
}

JsonCursor
json_member(const JsonCursor *at, const char *key)
{
	return (JsonCursor){at, key, 0, value_map_get(at->value, key, (int) strlen(key))};
}

void
json_require_keys(const JsonCursor *at, const char *keys)
{
	for (int i = 0; i < json_count(at, VALUE_MAP); i++)
	{
		JsonCursor member = json_child(at, i);

		if (strchr(member.key, ' ') != NULL || !words_contain(keys, member.key))
			json_require(&member, false, psprintf("The members here are: %s.", keys));
	}
}

void
json_require_scalar(const JsonCursor *at)
{
	json_require(at,
				 at->value != NULL && at->value->kind != VALUE_NULL && at->value->kind < VALUE_LIST,
				 "It must be a string, a number or a boolean.");
}

const char *
json_check_name(const JsonCursor *at, const char *name)
{
	json_require(at, *name != '\0', "A name must not be empty.");
	if (strlen(name) > MAX_NAME_BYTES)
		json_refuse(at, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
					psprintf("A name can have at most %d bytes.", MAX_NAME_BYTES));
	return name;
}

const char *
json_name(const JsonCursor *at)
{
	if (at->value == NULL)
		return NULL;
	json_require(at, at->value->kind == VALUE_STRING, "It must be a string.");
	return json_check_name(at, value_to_cstring(at->value));
}

bool
json_flag(const JsonCursor *at, bool otherwise)
{
	if (at->value == NULL)
		return otherwise;
	json_require(at, at->value->kind == VALUE_BOOL, "It must be true or false.");
	return at->value->boolean;
}

const char *
json_type(const JsonCursor *at)
{
	const char *type = json_name(at);
	int depth = 0;

	for (const char *c = type; c != NULL && *c != '\0' && depth >= 0; c++)
		depth += *c == ' ' ? -MAX_NAME_BYTES : (*c == '<') - (*c == '>');
	json_require(at, depth == 0,
				 "A type is written as in java.util.Map<java.lang.String,int[]>, without spaces.");
	return type;
}

int
json_count_at_most(const JsonCursor *at, ValueKind kind, int limit)
{
	if (json_count(at, kind) > limit)
		json_refuse(at, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
					psprintf("It can have at most %d members.", limit));
	return json_count(at, kind);
}
