/*
 * script_builder.c
 *	  Compiles the body of a statement into a tree of ScriptNodes, expanding its includes.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/builder.h"
#include "mapper/database_id.h"
#include "mapper/placeholder.h"
#include "util/limit.h"
#include "util/words.h"

#define MAX_INCLUDE_DEPTH 100

/* What an element counts towards the size limit, besides its name and attributes. */
#define MARKUP_SIZE 3

/* The fragment that is being expanded, or at the bottom of the chain the statement itself. */
typedef struct Expansion
{
	const struct Expansion *outer;
	Declaration *fragment;
	int depth;
	const MapperFile *file;
	Properties properties;
	Statement *statement;
	int64 *size; /* of the whole statement so far */
	DatabaseNames *database_names;
} Expansion;

static List *build_nodes(const Expansion *expansion, const XmlNode *parent, List *nodes);

static void
charge(const Expansion *expansion, Size bytes)
{
	compile_unit_check_limits(expansion->statement->library);
	*expansion->size += (int64) bytes;
	limit_check_expansion(*expansion->size);
}

/* A fragment's text is filled twice, as in MyBatis, which shows in how backslashes escape. */
static const char *
fill(const Expansion *expansion, const char *text)
{
	if (text == NULL)
		return NULL;
	if (expansion->fragment != NULL && properties_exist(&expansion->properties))
		text = properties_fill(&expansion->properties, text);
	text = properties_fill(&expansion->statement->config->properties, text);
	charge(expansion, strlen(text));
	return text;
}

static const char *
attribute(const Expansion *expansion, const XmlNode *element, const char *name)
{
	const char *value = fill(expansion, xml_attribute(element, name));

	database_id_note_attribute(expansion->database_names, expansion->statement->config, value);
	return value;
}

static Formula
build_formula(const char *text, Place place)
{
	Formula formula = {0};
	const char *problem;
	int sqlstate;

	formula.expression = expr_parse(text, &problem, &sqlstate);
	if (formula.expression == NULL)
		formula.fault = fault_make(place, sqlstate, "invalid-expression", problem,
								   "expression \"%s\" does not parse", words_excerpt(text));
	return formula;
}

/* How far a text has been read. */
typedef struct Position
{
	Place place;
	const XmlNode *source; /* NULL for an attribute */
} Position;

/* Adds a piece for the token, and moves *at past it. */
static Piece *
add_piece(SqlText *sql, PieceKind kind, const char *text, const Token *token, Position *at)
{
	Piece *piece = palloc0(sizeof(Piece));

	piece->kind = kind;
	piece->text = text + token->start;
	piece->length = token->length;
	piece->place = at->place;
	for (int i = 0; i < piece->length; i++)
		if (piece->text[i] == '\n')
			at->place.line = xml_next_line(at->source, at->place.line);
	sql->pieces = lappend(sql->pieces, piece);
	return piece;
}

/* Splits text at its #{}.  Returns false if one is left open. */
static bool
add_placeholders(const Statement *statement, SqlText *sql, const char *text, int length,
				 Position at)
{
	TokenScanner scanner = {text, length, '#'};
	Token token;

	while (tokens_next(&scanner, &token))
	{
		Piece *piece =
			add_piece(sql, token.content ? PIECE_PLACEHOLDER : PIECE_TEXT, text, &token, &at);

		compile_unit_check_limits(statement->library);
		if (token.content != NULL)
			piece->placeholder = placeholder_parse(statement, token.content, piece->place);
	}
	return !scanner.unclosed;
}

/* Text in an attribute, where ${} means nothing at run time. */
static const SqlText *
build_attribute_text(const Statement *statement, const char *text, Place place)
{
	SqlText *sql;

	if (text == NULL)
		return NULL;
	sql = palloc0(sizeof(SqlText));
	add_placeholders(statement, sql, text, (int) strlen(text), (Position){place});
	return sql;
}

static const SqlText *
build_text(Statement *statement, const char *text, Position start)
{
	TokenScanner scanner = {text, (int) strlen(text), '$'};
	SqlText *coarse = palloc0(sizeof(SqlText));
	SqlText *fine = palloc0(sizeof(SqlText));
	bool substitutes = false;
	Position position = start;
	Token token;
	ListCell *cell;

	while (tokens_next(&scanner, &token))
	{
		Piece *piece = add_piece(coarse, token.content ? PIECE_SUBSTITUTION : PIECE_TEXT, text,
								 &token, &position);

		compile_unit_check_limits(statement->library);
		if (token.content != NULL)
			piece->substitution = build_formula(token.content, piece->place);
		substitutes |= token.content != NULL;
	}

	/* Text without a substitution keeps the backslash of an escaped one. */
	if (!substitutes)
	{
		add_placeholders(statement, fine, text, scanner.length, start);
		return fine;
	}

	statement->dynamic = true;
	foreach(cell, coarse->pieces)
	{
		Piece *piece = lfirst(cell);

		if (piece->kind == PIECE_SUBSTITUTION)
			fine->pieces = lappend(fine->pieces, piece);
		else if (!add_placeholders(statement, fine, piece->text, piece->length,
								   (Position){piece->place, start.source}))
			coarse->rescan = true;
	}
	return coarse->rescan ? coarse : fine;
}

/* Parts between bars keep their spaces, which decide what they match. */
static List *
split_overrides(const char *text)
{
	List *overrides = NIL;

	while (text != NULL && *text != '\0')
	{
		Size length = strcspn(text, "|");

		if (length > 0)
			overrides = lappend(overrides, pnstrdup(text, length));
		text += length + (text[length] != '\0');
	}
	return overrides;
}

static void
build_trim(const Expansion *expansion, const XmlNode *element, ScriptNode *node)
{
	const char *prefix = attribute(expansion, element, "prefix");
	const char *prefixes = attribute(expansion, element, "prefixOverrides");
	const char *suffixes = attribute(expansion, element, "suffixOverrides");

	if (xml_is(element, "where"))
	{
		prefix = "WHERE";
		prefixes = "AND |OR |AND\n|OR\n|AND\r|OR\r|AND\t|OR\t";
	}
	else if (xml_is(element, "set"))
	{
		prefix = "SET";
		prefixes = suffixes = ",";
	}
	node->kind = SCRIPT_TRIM;
	node->open = build_attribute_text(expansion->statement, prefix, node->place);
	node->close = build_attribute_text(expansion->statement,
									   attribute(expansion, element, "suffix"), node->place);
	node->prefix_overrides = split_overrides(prefixes);
	node->suffix_overrides = split_overrides(suffixes);
}

static void
build_foreach(const Expansion *expansion, const XmlNode *element, ScriptNode *node)
{
	const Statement *statement = expansion->statement;

	node->kind = SCRIPT_FOREACH;
	node->formula = build_formula(attribute(expansion, element, "collection"), node->place);
	node->name = attribute(expansion, element, "item");
	node->index = attribute(expansion, element, "index");
	node->nullable = builder_flag(element, "nullable", statement->config->nullable_foreach);
	node->open =
		build_attribute_text(statement, attribute(expansion, element, "open"), node->place);
	node->close =
		build_attribute_text(statement, attribute(expansion, element, "close"), node->place);
	node->separator =
		build_attribute_text(statement, attribute(expansion, element, "separator"), node->place);
}

static bool
is_otherwise(const ScriptNode *branch)
{
	return branch->formula.expression == NULL && branch->formula.fault == NULL;
}

/* Keeps the branches alone, with <otherwise> last wherever it was written. */
static List *
order_branches(List *children)
{
	List *branches = NIL;
	ScriptNode *otherwise = NULL;
	ListCell *cell;

	foreach(cell, children)
	{
		ScriptNode *child = lfirst(cell);

		if (child->kind == SCRIPT_IF && is_otherwise(child))
			otherwise = child;
		else if (child->kind == SCRIPT_IF)
			branches = lappend(branches, child);
	}
	return otherwise ? lappend(branches, otherwise) : branches;
}

static void
build_element(const Expansion *expansion, const XmlNode *element, ScriptNode *node)
{
	expansion->statement->dynamic = true;
	node->children = build_nodes(expansion, element, NIL);

	if (xml_is(element, "choose"))
	{
		node->kind = SCRIPT_CHOOSE;
		node->children = order_branches(node->children);
	}
	else if (xml_is(element, "bind"))
	{
		node->kind = SCRIPT_BIND;
		node->name = attribute(expansion, element, "name");
		node->formula = build_formula(attribute(expansion, element, "value"), node->place);
	}
	else if (xml_is(element, "foreach"))
		build_foreach(expansion, element, node);
	else if (words_contain("trim where set", element->name))
		build_trim(expansion, element, node);
	else
	{
		node->kind = SCRIPT_IF;
		if (!xml_is(element, "otherwise"))
			node->formula = build_formula(attribute(expansion, element, "test"), node->place);
	}
}

static const Fault *
read_include_properties(const Expansion *outer, const XmlNode *include, Expansion *inner)
{
	ListCell *cell;

	foreach(cell, include->children)
	{
		const XmlNode *property = lfirst(cell);
		const char *name;
		const char *value;

		if (property->name == NULL)
			continue;
		name = xml_attribute(property, "name");
		value = properties_fill(&outer->properties, xml_attribute(property, "value"));
		charge(outer, strlen("<property name='' value=''/>") + strlen(value));
		if (inner->properties.values && table_get_name(inner->properties.values, name))
			return fault_make((Place){outer->file->name, property->line}, ERRCODE_DUPLICATE_OBJECT,
							  "invalid-mapper", NULL, "<include> sets the property \"%s\" twice",
							  name);
		properties_set(&inner->properties, name, value);
	}
	return NULL;
}

/* A fragment may include itself with other properties, so only the depth can tell a cycle. */
static void
check_include_depth(const Expansion *inner)
{
	bool repeated = false;

	if (inner->depth <= MAX_INCLUDE_DEPTH)
		return;
	for (const Expansion *outer = inner->outer; outer != NULL; outer = outer->outer)
		repeated |= outer->fragment == inner->fragment;
	ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
			errmsg("includes are nested deeper than the limit of %d", MAX_INCLUDE_DEPTH),
			repeated ? errdetail("Fragment \"%s\" includes itself.", inner->fragment->id) : 0);
}

static ScriptNode *
create_node(const Expansion *expansion, const XmlNode *source)
{
	ScriptNode *node = palloc0(sizeof(ScriptNode));

	node->place = (Place){expansion->file->name, source->line};
	return node;
}

/* As in MyBatis, a short refid is looked up in the statement's namespace, even in a fragment. */
static List *
expand_include(const Expansion *outer, const XmlNode *include, List *nodes)
{
	Statement *statement = outer->statement;
	const char *refid = properties_fill(&outer->properties, xml_attribute(include, "refid"));
	Expansion inner = *outer;
	const Fault *fault = NULL;
	ScriptNode *node;

	charge(outer, strlen(" refid=''") + strlen(refid));
	inner.outer = outer;
	inner.depth++;
	inner.properties = (Properties){&outer->properties, NULL};
	inner.fragment =
		lookup_reference(statement->library, DECLARATION_FRAGMENT, statement->namespace, refid,
						 (Place){outer->file->name, include->line}, &fault);
	if (inner.fragment != NULL)
		fault = read_include_properties(outer, include, &inner);
	if (inner.fragment != NULL && fault == NULL)
	{
		inner.file = inner.fragment->file;
		inner.fragment->included |= statement->id != NULL;
		if (inner.database_names->declared == NULL)
			inner.database_names->declared =
				config_attribute(statement->config, inner.fragment->element, "databaseId");
		check_include_depth(&inner);
		return build_nodes(&inner, inner.fragment->element, nodes);
	}

	/* A fault has a message to keep, so many of them must count as large. */
	charge(outer, BLCKSZ);
	node = create_node(outer, include);
	node->kind = SCRIPT_FAULT;
	node->fault = fault;
	statement->dynamic = true;
	return lappend(nodes, node);
}

/* Appends the content of "parent" to "nodes". */
static List *
build_nodes(const Expansion *expansion, const XmlNode *parent, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, parent->children)
	{
		const XmlNode *child = lfirst(cell);
		ScriptNode *node;

		if (child->name != NULL)
			charge(expansion, MARKUP_SIZE + strlen(child->name));
		if (xml_is(child, "selectKey"))
			continue;
		if (xml_is(child, "include"))
		{
			nodes = expand_include(expansion, child, nodes);
			continue;
		}

		node = create_node(expansion, child);
		if (child->name != NULL)
			build_element(expansion, child, node);
		else
			node->text = build_text(expansion->statement, fill(expansion, child->text),
									(Position){node->place, child});
		nodes = lappend(nodes, node);
	}
	return nodes;
}

void
script_build(const Builder *builder, Statement *statement, const XmlNode *element)
{
	int64 size = 0;
	DatabaseNames names = {builder_attribute(builder, element, "databaseId")};
	Expansion expansion = {.file = builder->file,
						   .properties = builder->config->properties,
						   .statement = statement,
						   .size = &size,
						   .database_names = &names};

	if (names.declared == NULL)
		names.declared = namespace_database_id(builder->library, builder->file->namespace);
	statement->script = build_nodes(&expansion, element, NIL);
	database_id_settle(&names, statement);
}
