/*
 * load_file.c
 *	  Checks a mapper file or a config for the mistakes that show in it alone, and stores it.
 *
 * References are not followed here: files load in any order, and a config may come later.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "mapper/builder.h"
#include "mapper/interceptors.h"
#include "mapper/load_file.h"
#include "mapper/options.h"
#include "store/extension_rows.h"
#include "util/words.h"
#include "xml/grammar.h"

/* What no two declarations of a namespace may share; NULL for an element without an id. */
static char *
identity_of(const char *namespace, const XmlNode *element)
{
	const char *database_id;
	DeclarationKind kind;

	if (!declaration_kind(element, &kind))
		return NULL;
	database_id = xml_attribute(element, "databaseId");
	return psprintf("%d%s.%s", kind, declaration_short_id(namespace, element),
					database_id ? database_id : "");
}

static void
check_id(const char *namespace, const XmlNode *element)
{
	const char *id = declaration_short_id(namespace, element);

	if (*id == '\0' || strchr(id, '.') != NULL)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_NAME),
			errmsg("<%s> at line %d has the invalid id \"%s\"", element->name, element->line, id),
			errdetail("An id is not empty and has no dot."));
}

static void
refuse_duplicate(const XmlNode *element, const char *other_file, const XmlNode *other)
{
	ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
			errmsg("<%s> at line %d has the duplicate id \"%s\"", element->name, element->line,
				   xml_attribute(element, "id")),
			errdetail("Mapper \"%s\" has it at line %d.", other_file, other->line));
}

/* Returns the ids of the statements. */
static List *
check_ids(const StoredMapper *mapper, const XmlNode *root)
{
	Table *elements = table_new(CurrentMemoryContext);
	List *statement_ids = NIL;
	ListCell *cell;
	ListCell *child;

	foreach(child, root->children)
	{
		XmlNode *element = lfirst(child);
		char *identity = identity_of(mapper->namespace, element);
		DeclarationKind kind;

		if (!declaration_kind(element, &kind))
			continue;
		check_id(mapper->namespace, element);
		if (table_get_name(elements, identity) != NULL)
			refuse_duplicate(element, mapper->name, table_get_name(elements, identity));
		table_put_name(elements, identity, element);
		if (kind == DECLARATION_STATEMENT)
			statement_ids =
				lappend(statement_ids, pstrdup(declaration_short_id(mapper->namespace, element)));
	}

	foreach(cell, store_mappers_in(mapper->namespace))
	{
		const StoredMapper *sibling = lfirst(cell);

		if (strcmp(sibling->name, mapper->name) == 0)
			continue;
		foreach(child, xml_read(sibling->source)->children)
		{
			char *identity = identity_of(mapper->namespace, lfirst(child));

			if (identity != NULL && table_get_name(elements, identity) != NULL)
				refuse_duplicate(table_get_name(elements, identity), sibling->name, lfirst(child));
		}
	}
	return statement_ids;
}

static void
warn_unless_parses(const char *text, int line)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis trial", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	const char *problem;
	int sqlstate;

	/* What a property will put there is not known yet. */
	if (strstr(text, "${") == NULL && expr_parse(text, &problem, &sqlstate) == NULL)
		ereport(WARNING, errcode(sqlstate),
				errmsg("expression \"%s\" at line %d does not parse", words_excerpt(text), line),
				errdetail("%s", problem), errhint("A statement that reaches it will fail."));
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
}

/* ${name:default} and names such as ${a-b} are properties, which a later config may give. */
static void
warn_about_substitutions(const XmlNode *node)
{
	TokenScanner scanner = {node->text, (int) strlen(node->text), '$'};
	Token token;
	int line = node->line;

	while (tokens_next(&scanner, &token))
	{
		if (token.content != NULL && strchr(token.content, ':') == NULL &&
			strpbrk(token.content, " ()[]'\"") != NULL)
			warn_unless_parses(token.content, line);
		for (int i = 0; i < token.length; i++)
			if (node->text[token.start + i] == '\n')
				line = xml_next_line(node, line);
	}
}

static void
warn_about_expressions(const XmlNode *node)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	check_stack_depth();
	if (node->name == NULL)
		warn_about_substitutions(node);
	else if (xml_is(node, "if") || xml_is(node, "when"))
		warn_unless_parses(xml_attribute(node, "test"), node->line);
	else if (xml_is(node, "foreach"))
		warn_unless_parses(xml_attribute(node, "collection"), node->line);
	else if (xml_is(node, "bind"))
		warn_unless_parses(xml_attribute(node, "value"), node->line);
	foreach(cell, node->children)
		warn_about_expressions(lfirst(cell));
}

static void
name_the_file(void *arg)
{
	const StoredMapper *mapper = arg;

	if (mapper->name != NULL)
		errcontext("loading mapper \"%s\"", mapper->name);
}

const char *
load_mapper(const char *source, const char *name, bool raw_substitution)
{
	StoredMapper mapper = {.name = name, .source = source, .raw_substitution = raw_substitution};
	ErrorContextCallback callback = {error_context_stack, name_the_file, &mapper};
	const XmlNode *root;

	if (name != NULL && *name == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_NAME), errmsg("mapper name must not be empty"));

	error_context_stack = &callback;
	root = xml_read(source);
	mapper.namespace = xml_attribute(root, "namespace");
	if (name == NULL)
		mapper.name = mapper.namespace;
	grammar_check_mapper(root);
	if (words_blank(mapper.namespace, (int) strlen(mapper.namespace)))
		ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
				errmsg("<mapper> at line %d has an empty namespace", root->line));

	store_begin_change("pgbatis.load_mapper()");
	mapper.statement_ids = check_ids(&mapper, root);
	warn_about_expressions(root);
	store_put_mapper(&mapper);
	error_context_stack = callback.previous;
	return mapper.namespace;
}

void
drop_mapper(const char *name)
{
	List *in_namespace;

	store_begin_change("pgbatis.drop_mapper()");
	if (store_delete_mapper(name))
		return;
	in_namespace = store_mappers_in(name);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("mapper \"%s\" does not exist", name),
			in_namespace ? errhint("That is a namespace.  It has a mapper named \"%s\".",
								   ((StoredMapper *) linitial(in_namespace))->name)
						 : errhint("The view pgbatis.mapper_files lists their names."));
}

void
load_config(const char *source)
{
	const XmlNode *root = config_parse(source);
	ListCell *cell;

	store_begin_change("pgbatis.load_config()");
	options_read_config(root, store_options(), true);
	foreach(cell, interceptors_missing(root, store_interceptors()))
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("<plugin> \"%s\" at line %d is skipped",
					   xml_attribute(lfirst(cell), "interceptor"),
					   ((XmlNode *) lfirst(cell))->line),
				errhint(MISSING_INTERCEPTOR_HINT));
	store_put_config(source);
}
