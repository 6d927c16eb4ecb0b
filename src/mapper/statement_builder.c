/*
 * statement_builder.c
 *	  Compiles <select>, <insert>, <update>, <delete> and <selectKey>.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "config/mybatis_settings.h"
#include "mapper/builder.h"
#include "mapper/interceptors.h"
#include "mapper/options.h"
#include "mapper/parameter_class.h"
#include "mapper/placeholder.h"
#include "util/words.h"

#define KNOWN_LANGUAGES                                                                            \
	"xml XML raw RAW XMLLanguageDriver RawLanguageDriver MybatisXMLLanguageDriver"

static void
refuse_attribute(Statement *statement, const char *name, const char *value, const char *hint)
{
	statement->fault = fault_make(statement->place, ERRCODE_INVALID_PARAMETER_VALUE,
								  "invalid-mapper", hint, "%s \"%s\" is not valid", name, value);
}

static void
read_keys(const Builder *builder, const XmlNode *element, Statement *statement)
{
	ListCell *cell;

	statement->key_columns = words_split(builder_attribute(builder, element, "keyColumn"), ",");
	foreach(cell, words_split(builder_attribute(builder, element, "keyProperty"), ","))
	{
		const char *problem;
		PropertyPath *path = path_parse(lfirst(cell), &problem);

		if (path == NULL)
			refuse_attribute(statement, "keyProperty", lfirst(cell), problem);
		else
			statement->key_properties = lappend(statement->key_properties, path);
	}
}

static void
read_parameter_map(const Builder *builder, const char *reference, Statement *statement)
{
	const Declaration *declaration =
		lookup_reference(builder->library, DECLARATION_PARAMETER_MAP, statement->namespace,
						 reference, statement->place, &statement->fault);
	ListCell *cell;

	if (declaration == NULL)
		return;
	statement->has_parameter_map = true;
	foreach(cell, declaration->element->children)
	{
		const XmlNode *parameter = lfirst(cell);
		Place place = {declaration->file->name, parameter->line};
		const Placeholder *placeholder;

		if (parameter->name == NULL)
			continue;
		compile_unit_check_limits(builder->library);
		placeholder =
			placeholder_from_element(statement, declaration->file->namespace, parameter, place);
		statement->parameter_map =
			lappend(statement->parameter_map, unconstify(Placeholder *, placeholder));
	}
}

static void
add_result_map(Statement *statement, const ResultMap *map)
{
	statement->result_maps = lappend(statement->result_maps, unconstify(ResultMap *, map));
}

static void
read_results(const Builder *builder, const XmlNode *element, Statement *statement)
{
	ListCell *cell;

	foreach(cell, words_split(builder_attribute(builder, element, "resultMap"), ","))
		add_result_map(statement, resultmap_follow(builder->library, statement->namespace,
												   lfirst(cell), statement->place));
	if (statement->result_maps == NIL)
		add_result_map(statement, resultmap_of_type(builder, element, statement->id));
	statement->result_sets = words_split(builder_attribute(builder, element, "resultSets"), ",");
	statement->result_ordered = builder_flag(element, "resultOrdered", false);
}

static void
read_attributes(const Builder *builder, const XmlNode *element, Statement *statement)
{
	const char *timeout = builder_attribute(builder, element, "timeout");
	const char *language = builder_attribute(builder, element, "lang");
	const char *type = xml_attribute(element, "statementType");
	const char *parameter_map = builder_attribute(builder, element, "parameterMap");

	statement->callable = type != NULL && strcmp(type, "CALLABLE") == 0;
	statement->timeout = builder->config->default_timeout;
	if (timeout != NULL && !mybatis_setting_parse_count(timeout, &statement->timeout))
		refuse_attribute(statement, "timeout", timeout, "It is a number of seconds.");

	language = language ? language : builder->config->language;
	if (language != NULL &&
		!words_contain(KNOWN_LANGUAGES, words_last_part(config_class(builder->config, language))))
		statement->fault = fault_make(statement->place, ERRCODE_FEATURE_NOT_SUPPORTED, "needs-java",
									  "Write the statement with MyBatis' XML elements.",
									  "language driver \"%s\" needs Java", language);
	if (parameter_map != NULL)
		read_parameter_map(builder, parameter_map, statement);
}

static Statement *
create_statement(const Builder *builder, const XmlNode *element, const char *id)
{
	Statement *statement = palloc0(sizeof(Statement));

	statement->id = id;
	statement->namespace = builder->file->namespace;
	statement->place = builder_place(builder, element);
	statement->library = builder->library;
	statement->config = builder->config;
	statement->raw_substitution = builder->file->raw_substitution;
	statement->kind = xml_is(element, "insert")	  ? STATEMENT_INSERT
					  : xml_is(element, "update") ? STATEMENT_UPDATE
					  : xml_is(element, "delete") ? STATEMENT_DELETE
												  : STATEMENT_SELECT;
	return statement;
}

static void
read_statement(const Builder *builder, const XmlNode *element, Statement *statement)
{
	Whereabouts *where = compile_unit_whereabouts(builder->library);
	const Whereabouts outer = *where;

	check_stack_depth();
	where->place = &statement->place;
	where->statement = statement->id;
	read_attributes(builder, element, statement);
	read_keys(builder, element, statement);
	script_build(builder, statement, element);
	read_results(builder, element, statement);
	*where = outer;
}

static void
read_select_key(const Builder *builder, const XmlNode *element, Statement *statement)
{
	const XmlNode *best = NULL;
	int best_rank = 0;
	const char *order;
	ListCell *cell;

	foreach(cell, element->children)
	{
		const XmlNode *child = lfirst(cell);
		int rank = xml_is(child, "selectKey")
					   ? config_database_rank(builder->config,
											  builder_attribute(builder, child, "databaseId"))
					   : 0;

		if (rank > best_rank)
		{
			best = child;
			best_rank = rank;
		}
	}
	if (best == NULL)
		return;

	order = xml_attribute(best, "order");
	statement->select_key =
		create_statement(builder, best, psprintf("%s!selectKey", statement->id));
	statement->select_key->key_before = order != NULL && strcmp(order, "BEFORE") == 0;
	statement->select_key->parameter_class = statement->parameter_class;
	options_resolve(statement->select_key, statement->id);
	interceptors_resolve(statement->select_key, statement->id);
	read_statement(builder, best, statement->select_key);
}

Statement *
statement_build(Library *library, Declaration *declaration)
{
	Builder builder = builder_for(library, declaration);
	const XmlNode *element = declaration->element;
	Statement *statement = declaration->compiled;
	bool is_select;

	if (statement != NULL)
		return statement;

	statement = create_statement(&builder, element, declaration->id);
	compile_unit_remember(library, declaration, statement);
	options_resolve(statement, statement->id);
	interceptors_resolve(statement, NULL);
	statement->parameter_class = statement_parameter_class(statement, element);
	read_statement(&builder, element, statement);
	read_select_key(&builder, element, statement);

	is_select = statement->kind == STATEMENT_SELECT;
	statement->use_generated_keys =
		statement->select_key == NULL && statement->key_properties != NIL &&
		builder_flag(element, "useGeneratedKeys",
					 builder.config->use_generated_keys && statement->kind == STATEMENT_INSERT);
	statement->flush_cache = builder_flag(element, "flushCache", !is_select);
	statement->flush_shared = builder_flag(element, "flushCache", false);
	statement->use_cache = builder_flag(element, "useCache", is_select);
	if (builder.config->cache_enabled)
		cache_build(&builder, statement);
	return statement;
}

/* "link" is where the model points to the map, which lasts, and so can be a key of "seen". */
static void
inspect_map(Statement *statement, const ResultMap *const *link, Table *seen)
{
	const ResultMap *map = *link;
	void **visitor = table_enter(seen, link, sizeof(ResultMap *));
	ListCell *cell;

	if (*visitor != NULL)
		return;
	*visitor = statement;
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();

	statement->has_handlers |= map->automatic_handlers != NIL;
	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		statement->has_nested_selects |= mapping->kind == MAPPING_SELECT;
		statement->has_handlers |= mapping->handler && mapping->handler->from_sql;
		if (mapping->nested != NULL)
			inspect_map(statement, &mapping->nested, seen);
	}
	if (map->discriminator == NULL)
		return;
	statement->has_handlers |= map->discriminator->column.handler != NULL;
	foreach(cell, map->discriminator->cases)
		inspect_map(statement, &((DiscriminatorCase *) lfirst(cell))->map, seen);
}

/* Finds out what can be known only when every map that the statement reaches is complete. */
void
statement_finish(Statement *statement)
{
	Table *seen = table_new(CurrentMemoryContext);
	ListCell *cell;

	foreach(cell, statement->result_maps)
		inspect_map(statement, (const ResultMap **) &lfirst(cell), seen);
	table_discard(seen);
}
