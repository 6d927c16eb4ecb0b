/*
 * signature.c
 *	  Names a statement's function and its arguments, and gives those their types.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "codegen/signature.h"
#include "mapper/library.h"
#include "mapper/statement_reads.h"
#include "util/words.h"

#define LIST_NAMES "list collection array"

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

/* Those for nested selects come last, so that they move no other argument. */
static List *
all_inputs(const StatementSummary *summary, List *root_inputs)
{
	List *inputs = list_copy(summary->inputs);
	ListCell *cell;

	foreach(cell, root_inputs)
		if (!words_find_named(inputs, offsetof(Input, property), ((Input *) lfirst(cell))->property,
							  false))
			inputs = lappend(inputs, lfirst(cell));
	return inputs;
}

static List *
name_inputs(const StatementSummary *summary, List *inputs)
{
	List *list = list_input(inputs);
	Table *by_name = table_new(CurrentMemoryContext);
	ListCell *cell;

	if (summary->uses_parameter)
		return whole_parameter("_parameter", list_length(inputs) == 1
												 ? ((Input *) linitial(inputs))->type
												 : InvalidOid);
	if (list != NIL)
		return list;
	if (list_length(inputs) > FUNC_MAX_ARGS - 2 ||
		(inputs == NIL &&
		 (summary->tests_parameter || statement_root_readers(summary->statement) != NIL)))
		return whole_parameter("_parameter", InvalidOid);

	foreach(cell, inputs)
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
	return inputs;
}

static Signature *
create_signature(Table *summaries, const Statement *statement)
{
	const StatementSummary *summary = statement_summary_of(summaries, statement);
	Signature *signature = palloc0(sizeof(Signature));

	signature->statement = statement;
	signature->name = sql_name(words_last_part(statement->id), "statement", statement->id);
	signature->inputs =
		name_inputs(summary, all_inputs(summary, statement_root_inputs(summaries, statement)));
	signature->tests_parameter = summary->tests_parameter;
	signature->returns_rows = statement->kind == STATEMENT_SELECT && !summary->has_outputs;
	signature->is_stable = signature->returns_rows && statement_only_reads(summaries, statement);
	return signature;
}

List *
signatures_of(Library *library, const char *namespace)
{
	Table *summaries = table_new(CurrentMemoryContext);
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

		signature = create_signature(summaries, statement);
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
