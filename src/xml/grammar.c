/*
 * grammar.c
 *	  Refuses an element or attribute that MyBatis does not allow in a mapper or config.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "xml/grammar.h"
#include "util/words.h"

/* Each field is a list of words with spaces between. */
typedef struct ElementRule
{
	const char *names;
	const char *required;
	const char *optional;
	const char *children;
} ElementRule;

#define TEXT "#text"
#define UNCHECKED "#any"
#define SCRIPT TEXT " include trim where set foreach choose if bind"
#define MAPPINGS "constructor id result association collection discriminator"
#define STATEMENT "parameterMap parameterType timeout flushCache statementType databaseId lang"
#define VALUE "column javaType jdbcType typeHandler"
#define NESTED                                                                                     \
	VALUE " select resultMap notNullColumn columnPrefix resultSet foreignColumn autoMapping "      \
		  "fetchType"

static const ElementRule mapper_rules[] = {
	{"mapper", "namespace", "",
	 "cache-ref cache resultMap parameterMap sql insert update delete select"},
	{"cache-ref", "namespace", "", ""},
	{"cache", "", "type eviction flushInterval size readOnly blocking", "property"},
	{"property", "name value", "", ""},
	{"parameterMap", "id type", "", "parameter"},
	{"parameter", "property", "javaType jdbcType mode resultMap scale typeHandler", ""},
	{"resultMap", "id type", "extends autoMapping", MAPPINGS},
	{"constructor", "", "", "idArg arg"},
	{"id result", "", VALUE " property", ""},
	{"idArg arg", "", VALUE " select resultMap name columnPrefix", ""},
	{"association", "property", NESTED, MAPPINGS},
	{"collection", "property", NESTED " ofType", MAPPINGS},
	{"discriminator", "column", VALUE, "case"},
	{"case", "value", "resultMap resultType", MAPPINGS},
	{"select", "id",
	 STATEMENT " resultMap resultType resultSetType fetchSize useCache resultOrdered resultSets "
			   "affectData",
	 SCRIPT},
	{"insert update", "id", STATEMENT " keyProperty keyColumn useGeneratedKeys",
	 SCRIPT " selectKey"},
	{"delete", "id", STATEMENT, SCRIPT},
	{"selectKey", "", "resultType statementType keyProperty keyColumn order databaseId", SCRIPT},
	{"sql", "id", "lang databaseId", SCRIPT},
	{"include", "refid", "", "property"},
	{"bind", "name value", "", ""},
	{"trim", "", "prefix prefixOverrides suffix suffixOverrides", SCRIPT},
	{"where set otherwise", "", "", SCRIPT},
	{"foreach", "collection", "nullable item index open close separator", SCRIPT},
	{"choose", "", "", "when otherwise"},
	{"if when", "test", "", SCRIPT},
	{NULL}};

static const ElementRule config_rules[] = {
	{"configuration", "", "",
	 "properties settings typeAliases typeHandlers objectFactory objectWrapperFactory "
	 "reflectorFactory plugins environments databaseIdProvider mappers"},
	{"properties", "", "resource url", "property"},
	{"property setting", "name value", "", ""},
	{"settings", "", "", "setting"},
	{"typeAliases", "", "", "typeAlias package"},
	{"typeAlias", "type", "alias", ""},
	{"package", "name", "", ""},
	{"typeHandlers", "", "", "typeHandler package"},
	{"typeHandler", "handler", "javaType jdbcType", ""},
	{"plugins", "", "", "plugin"},
	{"plugin", "interceptor", "", "property"},
	{"databaseIdProvider objectFactory objectWrapperFactory reflectorFactory", "type", "",
	 "property"},
	{"environments mappers", "", "default", UNCHECKED},
	{NULL}};

static const struct
{
	const char *attributes;
	const char *values;
} enumerations[] = {
	{"autoMapping flushCache useCache resultOrdered affectData useGeneratedKeys nullable",
	 "true false"},
	{"fetchType", "lazy eager"},
	{"mode", "IN OUT INOUT"},
	{"order", "BEFORE AFTER"},
	{"statementType", "STATEMENT PREPARED CALLABLE"},
	{"resultSetType", "FORWARD_ONLY SCROLL_INSENSITIVE SCROLL_SENSITIVE DEFAULT"},
};

static int
suggest(const char *wrong, const char *choices)
{
	const char *closest = words_closest(wrong, words_split(choices, " "));

	return closest ? errhint("Perhaps you meant \"%s\".", closest) : 0;
}

static void
check_attribute(const XmlNode *element, const XmlAttribute *attribute, const ElementRule *rule)
{
	/* xsi:schemaLocation and its like, in files that use MyBatis' XML Schema. */
	if (strncmp(attribute->name, "xsi:", strlen("xsi:")) == 0)
		return;

	if (!words_contain(rule->required, attribute->name) &&
		!words_contain(rule->optional, attribute->name))
		ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
				errmsg("<%s> at line %d has the unknown attribute \"%s\"", element->name,
					   element->line, attribute->name),
				suggest(attribute->name, psprintf("%s %s", rule->required, rule->optional)));

	for (int i = 0; i < lengthof(enumerations); i++)
		if (words_contain(enumerations[i].attributes, attribute->name) &&
			!words_contain(enumerations[i].values, attribute->value))
			ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
					errmsg("<%s> at line %d has the invalid %s \"%s\"", element->name,
						   element->line, attribute->name, attribute->value),
					errhint("The values are: %s.", enumerations[i].values));
}

static void
check_attributes(const XmlNode *element, const ElementRule *rule)
{
	List *required = words_split(rule->required, " ");
	ListCell *cell;

	foreach(cell, element->attributes)
		check_attribute(element, lfirst(cell), rule);
	foreach(cell, required)
		if (xml_attribute(element, lfirst(cell)) == NULL)
			ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
					errmsg("<%s> at line %d needs the attribute \"%s\"", element->name,
						   element->line, (char *) lfirst(cell)));
	list_free_deep(required);
}

static void
check_no_text(const XmlNode *element, const XmlNode *text)
{
	int line = text->line;

	for (const char *at = text->text; *at != '\0'; at++)
		if (*at == '\n')
			line = xml_next_line(text, line);
		else if (!words_is_space(*at))
			ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
					errmsg("text at line %d is not allowed in <%s>", line, element->name));
}

static void
check_element(const XmlNode *element, const ElementRule *rules)
{
	const ElementRule *rule = rules;
	int notherwise = 0;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	check_stack_depth();
	while (!words_contain(rule->names, element->name))
		rule++;
	check_attributes(element, rule);
	if (strcmp(rule->children, UNCHECKED) == 0)
		return;

	foreach(cell, element->children)
	{
		const XmlNode *child = lfirst(cell);

		if (child->name == NULL)
		{
			if (!words_contain(rule->children, TEXT))
				check_no_text(element, child);
			continue;
		}
		if (!words_contain(rule->children, child->name))
			ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
					errmsg("element <%s> at line %d is not allowed in <%s>", child->name,
						   child->line, element->name),
					suggest(child->name, rule->children));
		if (xml_is(child, "otherwise") && ++notherwise > 1)
			ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
					errmsg("<choose> has a second <otherwise> at line %d", child->line));
		check_element(child, rules);
	}
}

static void
check_document(const XmlNode *root, const ElementRule *rules)
{
	if (!xml_is(root, rules->names))
		ereport(ERROR, errcode(ERRCODE_INVALID_XML_DOCUMENT),
				errmsg("root element at line %d is <%s>, not <%s>", root->line, root->name,
					   rules->names),
				xml_is(root, "mapper") ? errhint("Load it with pgbatis.load_mapper.") : 0,
				xml_is(root, "configuration") ? errhint("Load it with pgbatis.load_config.") : 0);
	check_element(root, rules);
}

void
grammar_check_mapper(const XmlNode *root)
{
	check_document(root, mapper_rules);
}

void
grammar_check_config(const XmlNode *root)
{
	check_document(root, config_rules);
}
