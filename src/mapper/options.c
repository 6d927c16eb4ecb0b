/*
 * options.c
 *	  Checks and stores options, and applies them to a Config or a Statement.
 *
 * Most options hold for the database, and change its Config.  The others are set for a pattern of
 * statement ids.  Those are kept in the Config, and looked up when a statement is compiled.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "config/mybatis_settings.h"
#include "mapper/options.h"
#include "store/privileges.h"
#include "util/words.h"

#define MAX_OPTIONS 10000
#define MAX_OPTION_KEY_BYTES 1000 /* of a name or a pattern; both fit into an index entry */
#define MAX_OPTION_VALUE_BYTES (64 * 1024)

#define PROPERTY_PREFIX "properties."
#define ALL_STATEMENTS "*"
#define DATABASE_OPTIONS "databaseId mybatisVersion"
#define STATEMENT_OPTIONS "strictParameters bigNumbers rawSubstitution checkIgnore"

/* NULL for any other option. */
static const char *
property_name(const char *name)
{
	Size length = strlen(PROPERTY_PREFIX);

	return strncmp(name, PROPERTY_PREFIX, length) == 0 && name[length] != '\0' ? name + length
																			   : NULL;
}

static void
check_name(const char *name)
{
	const char *closest =
		words_closest(name, list_concat(words_split(DATABASE_OPTIONS " " STATEMENT_OPTIONS, " "),
										mybatis_setting_names()));

	if (closest == NULL || strcmp(closest, name) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"%s\" is unknown", words_excerpt(name)),
				closest ? errhint("Perhaps you meant \"%s\".", closest)
						: errhint("The options are MyBatis' settings, properties.NAME, and: %s.",
								  DATABASE_OPTIONS " " STATEMENT_OPTIONS));
}

/* Raises an error unless there is such an option, and it can have the pattern. */
static void
check_key(const StoredOption *option)
{
	if (words_contain(STATEMENT_OPTIONS, option->name))
		return;
	if (property_name(option->name) == NULL)
		check_name(option->name);
	if (strcmp(option->statements, ALL_STATEMENTS) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"%s\" takes no pattern of statements", option->name),
				errhint("It holds for the whole database. These take one: %s.", STATEMENT_OPTIONS));
}

/* The bytes before the first comma that is outside brackets and quotes. */
static int
expression_length(const char *text)
{
	const char *at = text;
	char quote = '\0';
	int depth = 0;

	for (; *at != '\0' && (*at != ',' || quote != '\0' || depth > 0); at++)
	{
		if (quote != '\0' && *at == '\\' && at[1] != '\0')
			at++;
		else if (quote != '\0')
			quote = *at == quote ? '\0' : quote;
		else if (*at == '\'' || *at == '"')
			quote = *at;
		else
			depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
	}
	return (int) (at - text);
}

static List *
read_expressions(const Setting *setting)
{
	List *expressions = NIL;

	for (const char *at = setting->value; *at != '\0'; at += *at == ',')
	{
		int length = expression_length(at);
		char *text = words_trim(at, length);
		const char *problem;
		int sqlstate;

		at += length;
		if (*text == '\0')
			continue;
		if (strncmp(text, "${", strlen("${")) == 0)
			mybatis_setting_refuse(setting, "Write each expression without the ${} around it.");
		if (expr_parse(text, &problem, &sqlstate) == NULL)
			mybatis_setting_refuse(setting, psprintf("Expression \"%s\" does not parse. %s",
													 words_excerpt(text), problem));
		expressions = lappend(expressions, text);
	}
	return expressions;
}

static List *
read_codes(const Setting *setting)
{
	List *codes = words_split(setting->value, ",");
	ListCell *cell;

	foreach(cell, codes)
		if (strspn(lfirst(cell), "abcdefghijklmnopqrstuvwxyz-") != strlen(lfirst(cell)))
			mybatis_setting_refuse(setting, "It lists codes of check_mappers, with commas between "
											"them: empty-foreach, missing-column.");
	return codes;
}

static void
apply_to_statement(Statement *statement, const StoredOption *option)
{
	Setting setting = {option->name, option->value};

	if (strcmp(option->name, "strictParameters") == 0)
		statement->strict_parameters = mybatis_setting_choice(&setting, "false true");
	else if (strcmp(option->name, "bigNumbers") == 0)
		statement->big_numbers_as_strings = mybatis_setting_choice(&setting, "number string");
	else if (strcmp(option->name, "rawSubstitution") == 0)
		statement->trusted_expressions = read_expressions(&setting);
	else
		statement->ignored_checks = read_codes(&setting);
}

/* A property is not applied here: the config's own settings may use it, so it comes first. */
static void
apply_to_config(Config *config, const StoredOption *option)
{
	Setting setting = {option->name, option->value};

	check_key(option);
	if (words_contain(STATEMENT_OPTIONS, option->name))
		config->statement_options =
			lappend(config->statement_options, unconstify(StoredOption *, option));
	else if (strcmp(option->name, "mybatisVersion") == 0)
		config->mybatis_version = mybatis_setting_choice(&setting, "3.5 3.6");
	else if (strcmp(option->name, "databaseId") == 0)
	{
		if (words_blank(option->value, (int) strlen(option->value)))
			mybatis_setting_refuse(&setting, "It is the databaseId that the mappers write.");
		config->database_id = option->value;
		config->database_id_given = true;
	}
	else
		mybatis_setting_apply(config, &setting);
}

Config *
options_read_config(const XmlNode *root, List *options, bool warn)
{
	Properties properties = {0};
	Config *config;
	ListCell *cell;

	foreach(cell, options)
	{
		const StoredOption *option = lfirst(cell);

		if (property_name(option->name) != NULL)
			properties_set(&properties, property_name(option->name), option->value);
	}
	config = config_read(root, properties, warn);
	foreach(cell, options)
		apply_to_config(config, lfirst(cell));
	return config;
}

static int
count_stars(const char *pattern)
{
	int stars = 0;

	for (; *pattern != '\0'; pattern++)
		stars += *pattern == '*';
	return stars;
}

/* The longer wins, then that with fewer stars.  Their bytes settle the rest. */
static bool
pattern_wins(const char *pattern, const char *rival)
{
	int order = pg_mbstrlen(pattern) - pg_mbstrlen(rival);

	if (order == 0)
		order = count_stars(rival) - count_stars(pattern);
	return (order != 0 ? order : strcmp(pattern, rival)) > 0;
}

/* NULL if the option is not set for the statement. */
static const StoredOption *
find_option(const Config *config, const char *name, const char *id)
{
	const StoredOption *best = NULL;
	ListCell *cell;

	foreach(cell, config->statement_options)
	{
		const StoredOption *option = lfirst(cell);

		if (strcmp(option->name, name) == 0 && words_match_pattern(option->statements, id) &&
			(best == NULL || pattern_wins(option->statements, best->statements)))
			best = option;
	}
	return best;
}

void
options_resolve(Statement *statement, const char *id)
{
	ListCell *cell;

	if (statement->config->statement_options == NIL)
		return;
	foreach(cell, words_split(STATEMENT_OPTIONS, " "))
	{
		const StoredOption *option = find_option(statement->config, lfirst(cell), id);

		if (option != NULL)
			apply_to_statement(statement, option);
	}
}

static void
check_length(const char *what, const char *text, int limit)
{
	if (strlen(text) > limit)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the %s of an option is longer than the limit of %d bytes", what, limit));
}

static void
check_option(const StoredOption *option)
{
	check_length("name", option->name, MAX_OPTION_KEY_BYTES);
	check_length("pattern", option->statements, MAX_OPTION_KEY_BYTES);
	check_length("value", option->value, MAX_OPTION_VALUE_BYTES);
	if (*option->statements == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the pattern of statements must not be empty"),
				errhint("The pattern * stands for all statements."));
	apply_to_config(palloc0(sizeof(Config)), option);
	if (words_contain(STATEMENT_OPTIONS, option->name))
		apply_to_statement(palloc0(sizeof(Statement)), option);
	if (strcmp(option->name, "defaultEnumTypeHandler") == 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("option \"%s\" has no effect", option->name),
				errhint("Enums are their names here."));
}

/* A <setting> of the config may take its value from a property, and must still have a valid one. */
static void
check_config(const StoredConfig *stored)
{
	if (stored->source != NULL)
		options_read_config(config_parse(stored->source), stored->options, false);
}

void
options_set(const StoredOption *option)
{
	StoredConfig stored;

	privileges_require_load_config("set_option");
	if (option->value != NULL)
		check_option(option);
	store_begin_change("pgbatis.set_option()");

	/* Whatever plain SQL has stored can be removed. */
	if (option->value != NULL)
		store_put_option(option);
	else if (!store_delete_option(option))
		check_key(option);

	stored = store_config();
	if (option->value != NULL && list_length(stored.options) > MAX_OPTIONS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("there are more options than the limit of %d", MAX_OPTIONS),
				errhint("One pattern with * can stand for many statements."));
	if (property_name(option->name) != NULL)
		check_config(&stored);
}
