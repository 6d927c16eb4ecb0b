/*
 * signature.c
 *	  Names a statement's function, and takes its arguments and their types from a survey.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "check/resultmap_checks.h"
#include "codegen/signature.h"
#include "mapper/library.h"
#include "store/routine.h"
#include "util/words.h"

/* What a list, a string or a number has without being an object. */
#define PSEUDO_PROPERTIES "size length empty isEmpty"

#define LIST_NAMES "list collection array"

/* What is known of a statement by itself, without its nested selects. */
typedef struct Profile
{
	const Statement *statement;
	List *inputs;
	bool tests_parameter;
	bool uses_parameter; /* as a value or a collection */
	bool has_outputs;
	bool only_reads;
	List *nested; /* Statements */
} Profile;

static inline bool
is_upper(char c)
{
	return c >= 'A' && c <= 'Z';
}

static inline bool
is_lower(char c)
{
	return c >= 'a' && c <= 'z';
}

/* A run of capitals is one word, as in findByURLPath. */
static char *
snake_case(const char *name)
{
	StringInfoData out;

	initStringInfo(&out);
	for (const char *at = name; *at != '\0'; at++)
	{
		if (at > name && is_upper(*at) && at[-1] != '_' && at[-1] != '-' &&
			(!is_upper(at[-1]) || is_lower(at[1])))
			appendStringInfoChar(&out, '_');
		appendStringInfoChar(&out, (char) (*at == '-' ? '_' : pg_ascii_tolower(*at)));
	}
	return out.data;
}

static const char *
sql_name(const char *name, const char *kind, const char *original)
{
	const char *converted = snake_case(name);

	if (strlen(converted) >= NAMEDATALEN)
		ereport(ERROR, errcode(ERRCODE_NAME_TOO_LONG),
				errmsg("name \"%s\" for %s \"%s\" is too long", converted, kind, original),
				errdetail("A name may have %d bytes.", NAMEDATALEN - 1));
	return converted;
}

static bool
has_real_properties(const Variable *variable)
{
	ListCell *cell;

	foreach(cell, variable->properties)
	{
		const Variable *property = lfirst(cell);

		if (property->is_used_whole || !words_contain(PSEUDO_PROPERTIES, property->name))
			return true;
	}
	return false;
}

/* InvalidOid if it takes JSON to say it. */
static Oid
variable_type(const Variable *variable)
{
	Oid type = variable->type;

	if (variable->types_differ || variable->keys_are_read || has_real_properties(variable))
		return InvalidOid;
	if (variable->item != NULL)
	{
		Oid item = variable->item->item ? InvalidOid : variable_type(variable->item);
		Oid array = OidIsValid(item) && item != JSONBOID && item != JSONOID ? get_array_type(item)
																			: InvalidOid;

		return !OidIsValid(type) || type == array ? array : InvalidOid;
	}
	if (!OidIsValid(type) && variable->is_concatenated)
		return TEXTOID;
	return OidIsValid(type) && get_typtype(type) != TYPTYPE_PSEUDO ? type : InvalidOid;
}

static bool
is_volatile(Routine *routine)
{
	return routine != NULL && func_volatile(routine_function(routine)) == PROVOLATILE_VOLATILE;
}

static bool
calls_volatile_static(const ExprNode *node, bool at_root, void *statement)
{
	return is_volatile(reading_routine(statement, node));
}

/* In doubt a statement writes: that costs its function GET requests, and nothing else. */
static bool
survey_only_reads(const Survey *survey)
{
	const Outline *outline = survey->outline;
	bool reads = survey_is_complete(survey) && outline->faults == NIL;
	ListCell *cell;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);

		reads &= variant->only_reads &&
				 (variant->blanks == NIL || !outline->statement->raw_substitution);
	}
	foreach(cell, reads ? outline->formulas : NIL)
	{
		const Expression *expression = ((FormulaUse *) lfirst(cell))->formula->expression;

		reads &= expression == NULL || !expr_walk(expression, calls_volatile_static,
												  unconstify(Statement *, outline->statement));
	}
	foreach(cell, reads ? outline->placeholders : NIL)
	{
		const TypeHandler *handler = ((PlaceholderUse *) lfirst(cell))->placeholder->handler;

		reads &= handler == NULL || !is_volatile(handler->to_sql);
	}
	return reads;
}

static void
note_maps(Profile *profile)
{
	List *maps = NIL;
	ListCell *cell;
	ListCell *mapping_cell;

	foreach(cell, profile->statement->result_maps)
		maps = maps_reached(maps, lfirst(cell));
	foreach(cell, maps)
		foreach(mapping_cell, ((ResultMap *) lfirst(cell))->mappings)
		{
			const Mapping *mapping = lfirst(mapping_cell);

			if (mapping->select != NULL)
				profile->nested = list_append_unique_ptr(profile->nested, mapping->select);
			if (mapping->handler != NULL && is_volatile(mapping->handler->from_sql))
				profile->only_reads = false;
		}
}

static void
add_input(Profile *profile, const char *property, Oid type)
{
	Input *input;
	ListCell *cell;

	foreach(cell, profile->inputs)
	{
		input = lfirst(cell);
		if (strcmp(input->property, property) != 0)
			continue;
		input->type = input->type == type ? type : InvalidOid;
		return;
	}
	input = palloc(sizeof(Input));
	*input = (Input){NULL, pstrdup(property), type};
	profile->inputs = lappend(profile->inputs, input);
}

static bool
is_selected_key(const Statement *statement, const char *name)
{
	const Statement *key = statement->select_key;
	ListCell *cell;

	foreach(cell, key && key->key_before ? key->key_properties : NIL)
		if (strcmp(((PropertyPath *) lfirst(cell))->text, name) == 0)
			return true;
	return false;
}

static void
note_survey(Profile *profile, const Survey *survey)
{
	const Outline *outline = survey->outline;
	const Variable *root = outline->variables.root;
	ListCell *cell;

	profile->only_reads &= survey_only_reads(survey);
	profile->tests_parameter |= root->is_tested;
	foreach(cell, outline->placeholders)
		profile->has_outputs |=
			outline->statement->callable &&
			((PlaceholderUse *) lfirst(cell))->placeholder->mode != PARAMETER_IN;

	if (root->is_used_whole || root->keys_are_read || root->item != NULL)
	{
		profile->uses_parameter = true;
		add_input(profile, "_parameter", variable_type(root));
	}
	foreach(cell, root->properties)
	{
		const Variable *variable = lfirst(cell);

		/* Otherwise it is only named by a #{} that comes before its <bind>. */
		bool is_read = variable->is_evaluated || variable->is_used_whole ||
					   variable->types_differ || variable->properties != NIL ||
					   variable->item != NULL;

		if (is_read && !is_selected_key(outline->statement, variable->name))
			add_input(profile, variable->name, variable_type(variable));
	}
}

/* A survey can be large, so it goes at once. */
static void
survey_into(Profile *profile, const Statement *statement)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis survey", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	const Survey *survey = survey_statement(statement);

	MemoryContextSwitchTo(caller);
	note_survey(profile, survey);
	MemoryContextDelete(memory);
}

static const Profile *
profile_of(Table *profiles, const Statement *statement)
{
	Profile *profile = table_get_name(profiles, statement->id);

	if (profile != NULL)
		return profile;
	profile = palloc(sizeof(Profile));
	*profile = (Profile){statement, .only_reads = statement->fault == NULL};
	survey_into(profile, statement);
	if (statement->select_key != NULL)
		survey_into(profile, statement->select_key);
	note_maps(profile);
	table_put_name(profiles, statement->id, profile);
	return profile;
}

static bool
all_only_read(Table *profiles, const Statement *statement)
{
	List *reached = list_make1(unconstify(Statement *, statement));

	for (int i = 0; i < list_length(reached); i++)
	{
		const Profile *profile = profile_of(profiles, list_nth(reached, i));

		CHECK_FOR_INTERRUPTS();
		if (!profile->only_reads)
			return false;
		reached = list_concat_unique_ptr(reached, profile->nested);
	}
	return true;
}

static List *
whole_parameter(const char *name, Oid type)
{
	Input *input = palloc(sizeof(Input));

	*input = (Input){name, NULL, OidIsValid(type) ? type : JSONBOID};
	return list_make1(input);
}

/* The input for a parameter that is a list, under whichever of its names; else NIL. */
static List *
list_input(List *inputs)
{
	Oid type = InvalidOid;
	ListCell *cell;

	foreach(cell, inputs)
	{
		const Input *input = lfirst(cell);

		if (!words_contain(LIST_NAMES, input->property) ||
			(OidIsValid(input->type) && !type_is_array(input->type)))
			return NIL;
		type = OidIsValid(type) ? type : input->type;
	}
	if (inputs == NIL)
		return NIL;
	return whole_parameter(
		list_length(inputs) > 1 ? "list" : ((Input *) linitial(inputs))->property, type);
}

static List *
name_inputs(const Profile *profile)
{
	List *list = list_input(profile->inputs);
	Table *by_name = table_new(CurrentMemoryContext);
	ListCell *cell;

	if (profile->uses_parameter)
		return whole_parameter("_parameter", list_length(profile->inputs) == 1
												 ? ((Input *) linitial(profile->inputs))->type
												 : InvalidOid);
	if (list != NIL)
		return list;
	if (list_length(profile->inputs) > FUNC_MAX_ARGS - 2 ||
		(profile->inputs == NIL && profile->tests_parameter))
		return whole_parameter("_parameter", InvalidOid);

	foreach(cell, profile->inputs)
	{
		Input *input = lfirst(cell);
		const Input *rival;

		input->name = sql_name(input->property, "property", input->property);
		input->type = OidIsValid(input->type) ? input->type : JSONBOID;
		rival = table_get_name(by_name, input->name);
		if (rival != NULL)
			ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
					errmsg("properties \"%s\" and \"%s\" would both be the argument \"%s\"",
						   rival->property, input->property, input->name),
					errhint("Rename one of them."));
		table_put_name(by_name, input->name, input);
	}
	return profile->inputs;
}

static Signature *
create_signature(Table *profiles, const Statement *statement)
{
	const Profile *profile = profile_of(profiles, statement);
	Signature *signature = palloc0(sizeof(Signature));

	signature->statement = statement;
	signature->name = sql_name(words_last_part(statement->id), "statement", statement->id);
	signature->inputs = name_inputs(profile);
	signature->tests_parameter = profile->tests_parameter;
	signature->returns_rows = statement->kind == STATEMENT_SELECT && !profile->has_outputs;
	signature->is_stable = signature->returns_rows && all_only_read(profiles, statement);
	return signature;
}

List *
signatures_of(Library *library, const char *namespace)
{
	Table *profiles = table_new(CurrentMemoryContext);
	Table *by_name = table_new(CurrentMemoryContext);
	List *signatures = NIL;
	ListCell *cell;

	foreach(cell, library_declarations(library, namespace))
	{
		const Declaration *declaration = lfirst(cell);
		const Statement *statement;
		Signature *signature;
		const Signature *rival;
		Whereabouts where;

		if (declaration->kind != DECLARATION_STATEMENT)
			continue;
		statement = library_statement(library, declaration->id);
		whereabouts_push(&where);
		where.place = &statement->place;
		where.statement = statement->id;

		signature = create_signature(profiles, statement);
		rival = table_get_name(by_name, signature->name);
		if (rival != NULL)
			ereport(ERROR, errcode(ERRCODE_DUPLICATE_FUNCTION),
					errmsg("statements \"%s\" and \"%s\" would both be the function \"%s\"",
						   rival->statement->id, statement->id, signature->name),
					errhint("Rename one of them."));
		table_put_name(by_name, signature->name, signature);
		signatures = lappend(signatures, signature);
		whereabouts_pop(&where);
	}
	return signatures;
}
