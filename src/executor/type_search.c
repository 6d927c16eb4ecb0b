/*
 * type_search.c
 *	  Gives other types to the parameters near a type error, until the command passes.
 *
 * The server does not say which parameter an error is about.  So we change the type of one #{} at a
 * time, nearest first, and keep a change if analysis then gets further.  A change that helps but
 * that the value does not allow, such as a number for a uuid, shows which parameter to blame.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "executor/type_search.h"
#include "render/sql_lexer.h"
#include "util/words.h"

#define MAX_SUSPECTS 256
#define MAX_BLAMED 8
#define MAX_ANALYSES 10000

/* In place of a type: that of each value's literal. */
#define AS_LITERAL InvalidOid

static const Oid common_types[] = {INT4OID,	  DATEOID,	   BOOLOID,	  INT8OID,		NUMERICOID,
								   FLOAT8OID, INT2OID,	   FLOAT4OID, TIMESTAMPOID, TIMESTAMPTZOID,
								   TIMEOID,	  INTERVALOID, UUIDOID,	  JSONBOID,		BYTEAOID};

/* The first so many of those are tried to learn whether a string lacks a type. */
#define NTELLING_TYPES 3

typedef struct Search
{
	const SqlCommand *command;
	const ArgumentType *given;
	Oid *declared;
	Inferred current; /* what came of "declared" */
	int nanalyses;
} Search;

static Oid *
copy_types(const Search *search, const Oid *types)
{
	Size size = search->command->narguments * sizeof(Oid);

	return memcpy(palloc(size), types, size);
}

static inline bool
has_literal(const Search *search, int index)
{
	return OidIsValid(search->given[index].literal);
}

/* A suspect is an argument, and stands for all of its kind that come from the same #{}. */
static inline bool
stands_for(const Search *search, int suspect, int index)
{
	const Argument *arguments = search->command->arguments;

	return arguments[index].placeholder == arguments[suspect].placeholder &&
		   has_literal(search, index) == has_literal(search, suspect) &&
		   (has_literal(search, index) ||
			search->given[index].declared == search->given[suspect].declared);
}

/* Returns whether that is a change. */
static bool
assign(const Search *search, Oid *types, int suspect, Oid type)
{
	bool changed = false;

	for (int i = 0; i < search->command->narguments; i++)
		if (stands_for(search, suspect, i))
		{
			Oid new = type == AS_LITERAL ? search->given[i].literal : type;

			changed |= types[i] != new;
			types[i] = new;
		}
	return changed;
}

static int
compare_distance(const void *a, const void *b, void *arg)
{
	const Search *search = arg;
	const Argument *arguments = search->command->arguments;
	int left = abs(arguments[*(const int *) a].offset - search->current.offset);
	int right = abs(arguments[*(const int *) b].offset - search->current.offset);

	return left != right ? left - right : *(const int *) b - *(const int *) a;
}

/* The name in the first "table.name" at or after the error, or "". */
static const char *
column_near_error(const Search *search)
{
	const char *at = search->command->sql + search->current.offset;
	int length = 0;

	for (at += strspn(at, "=<>!+-*/ \t\r\n"); sql_is_name_part(*at);)
		at++;
	while (*at == '.' && sql_is_name_part(at[1 + length]))
		length++;
	return length > 0 ? pnstrdup(at + 1, length) : "";
}

/* A column of VALUES is far from its use, but is often named as its parameter is. */
static List *
move_namesake_first(const Search *search, List *suspects)
{
	const char *column = column_near_error(search);
	ListCell *cell;

	foreach(cell, suspects)
	{
		int suspect = lfirst_int(cell);
		const PropertyPath *path = search->command->arguments[suspect].placeholder->path;

		if (words_alike(path->steps[path->nsteps - 1].name, column))
			return lcons_int(suspect, list_delete_cell(suspects, cell));
	}
	return suspects;
}

/* Nearest to the error first.  A string that has been asked for a type other than text is none. */
static List *
find_suspects(Search *search)
{
	int *indexes = palloc(search->command->narguments * sizeof(int));
	List *suspects = NIL;
	int count = 0;

	for (int i = 0; i < search->command->narguments; i++)
		if (search->current.order[i] > 0 &&
			(has_literal(search, i) || search->given[i].declared != UNKNOWNOID ||
			 search->current.types[i] == TEXTOID || search->current.types[i] == UNKNOWNOID))
			indexes[count++] = i;
	qsort_arg(indexes, count, sizeof(int), compare_distance, search);
	for (int i = 0; i < count && list_length(suspects) < MAX_SUSPECTS; i++)
	{
		bool is_new = true;
		ListCell *cell;

		foreach(cell, suspects)
			is_new &= !stands_for(search, lfirst_int(cell), indexes[i]);
		if (is_new)
			suspects = lappend_int(suspects, indexes[i]);
	}
	return move_namesake_first(search, suspects);
}

static bool
message_names(const char *message, const char *name)
{
	for (const char *at = message; (at = strstr(at, name)) != NULL; at++)
	{
		char after = at[strlen(name)];

		if ((at == message || (!sql_is_name_part(at[-1]) && at[-1] != '"')) &&
			!sql_is_name_part(after) && after != '"' && after != '[')
			return true;
	}
	return false;
}

/* A message has the names of types in every language, as in "bigint = text". */
static List *
types_in_error(const Inferred *failure)
{
	List *known = list_copy(failure->column_types);
	List *named = NIL;
	ListCell *cell;

	for (int i = 0; i < lengthof(common_types); i++)
		known = list_append_unique_oid(known, common_types[i]);
	foreach(cell, known)
	{
		Oid type = lfirst_oid(cell);

		if (get_typisdefined(type) && get_typtype(type) != TYPTYPE_PSEUDO &&
			TypeCategory(type) != TYPCATEGORY_STRING &&
			message_names(failure->error->message, format_type_be(type)))
			named = list_append_unique_oid(named, getBaseType(type));
	}
	return named;
}

static bool
is_further(const Inferred *trial, const Inferred *than)
{
	if (trial->error == NULL || than->error == NULL)
		return trial->error == NULL;
	return trial->progress != than->progress ? trial->progress > than->progress
											 : trial->offset > than->offset;
}

static bool
values_convert(const Search *search, const Inferred *trial)
{
	for (int i = 0; i < search->command->narguments; i++)
		if (trial->types[i] != UNKNOWNOID && search->given[i].declared != UNKNOWNOID &&
			!argument_type_converts(&search->given[i], trial->types[i]))
			return false;
	return true;
}

/* Returns whether analysis gets further than in "than".  If not, it keeps no memory. */
static bool
try_types(Search *search, const Oid *types, const Inferred *than, bool must_convert,
		  Inferred *result)
{
	MemoryContext memory;
	MemoryContext caller;
	Inferred trial;

	if (search->nanalyses >= MAX_ANALYSES)
		return false;
	memory = AllocSetContextCreate(CurrentMemoryContext, "pgbatis trial", ALLOCSET_SMALL_SIZES);
	caller = MemoryContextSwitchTo(memory);
	trial = inference_run(search->command, search->given, types);
	MemoryContextSwitchTo(caller);
	search->nanalyses += trial.nanalyses;
	if (!is_further(&trial, than) || (must_convert && !values_convert(search, &trial)))
	{
		MemoryContextDelete(memory);
		return false;
	}
	*result = trial;
	return true;
}

/* Keeps the suspect's new type if analysis gets further than in "than". */
static bool
try_change(Search *search, int suspect, Oid type, const Inferred *than)
{
	Oid *types = copy_types(search, search->declared);
	bool helps = assign(search, types, suspect, type) &&
				 try_types(search, types, than, true, &search->current);

	if (helps)
		memcpy(search->declared, types, search->command->narguments * sizeof(Oid));
	pfree(types);
	return helps;
}

/* A number stays a number if it can: substring(text, text) is not substring(text, integer). */
static bool
try_as_number(Search *search, int suspect, const Inferred *than)
{
	return try_change(search, suspect, AS_LITERAL, than) ||
		   (type_is_number(search->given[suspect].literal) &&
			try_change(search, suspect, INT4OID, than));
}

/* For an error that takes several changes, as in "code BETWEEN #{a} AND #{b}". */
static bool
change_together(Search *search, List *suspects, Oid type, const Inferred *failure)
{
	Oid *before = copy_types(search, search->declared);
	Oid *types = copy_types(search, before);
	List *changed = NIL;
	bool helps = false;
	ListCell *cell;

	foreach(cell, suspects)
		if (!helps && has_literal(search, lfirst_int(cell)) &&
			assign(search, types, lfirst_int(cell), type))
		{
			changed = lappend_int(changed, lfirst_int(cell));
			helps = try_types(search, types, failure, true, &search->current);
		}
	if (!helps)
		return false;

	/* Take back those that were not needed. */
	memcpy(search->declared, types, search->command->narguments * sizeof(Oid));
	foreach(cell, list_length(changed) > 1 ? changed : NIL)
	{
		int suspect = lfirst_int(cell);
		bool is_shared = true;

		for (int i = 0; i < search->command->narguments; i++)
			is_shared &= !stands_for(search, suspect, i) || before[i] == before[suspect];
		if (!(is_shared && try_change(search, suspect, before[suspect], failure)) &&
			type == UNKNOWNOID)
			try_as_number(search, suspect, failure);
	}
	return true;
}

/* Returns false if no change gets analysis any further. */
static bool
advance(Search *search, List *suspects)
{
	const Inferred failure = search->current;
	List *named = types_in_error(&failure);
	ListCell *cell;
	ListCell *type;

	if (change_together(search, suspects, AS_LITERAL, &failure))
		return true;
	foreach(cell, suspects)
	{
		int suspect = lfirst_int(cell);
		const ArgumentType *given = &search->given[suspect];

		if (has_literal(search, suspect) && (try_as_number(search, suspect, &failure) ||
											 try_change(search, suspect, UNKNOWNOID, &failure)))
			return true;

		/* CASE and VALUES make text of unknowns before anything can ask for a type. */
		foreach(type,
				has_literal(search, suspect) || failure.types[suspect] == TEXTOID ? named : NIL)
			if (argument_type_converts(given, lfirst_oid(type)) &&
				try_change(search, suspect, lfirst_oid(type), &failure))
				return true;
	}
	return change_together(search, suspects, UNKNOWNOID, &failure);
}

static char *
mismatch_hint(const Argument *argument, Oid needed)
{
	const Value *value = argument->value;
	const char *name = words_excerpt(argument->placeholder->path->text);

	if (needed == UNKNOWNOID)
		return psprintf("Nothing gives it a type here.  Add a jdbcType, or write #{%s}::type.",
						name);
	if (OidIsValid(value->sql_type))
		return psprintf("It has the type %s, and the SQL needs %s.  Add a cast.",
						format_type_be(value->sql_type), format_type_be(needed));
	if (value->kind != VALUE_BOOL && type_is_datetime(getBaseType(needed)))
		return psprintf(
			"It is a number.  For milliseconds since 1970, write "
			"#{%s,jdbcType=TIMESTAMP}.  Or pass a string such as \"2024-03-05T10:00:00Z\".",
			name);
	return psprintf("It is %s, and the SQL needs %s.  Pass %s.", value_kind_name(value),
					format_type_be(needed), type_is_array(needed) ? "an array" : "a string");
}

/* The type that would help, UNKNOWNOID if some type would, or InvalidOid if none does. */
static Oid
helpful_type(Search *search, int suspect)
{
	Oid *types = copy_types(search, search->declared);
	Inferred trial;

	if (has_literal(search, suspect) || search->given[suspect].declared != UNKNOWNOID)
		return assign(search, types, suspect, UNKNOWNOID) &&
					   try_types(search, types, &search->current, false, &trial)
				   ? trial.types[suspect]
				   : InvalidOid;
	for (int i = 0; i < NTELLING_TYPES; i++)
		if (assign(search, types, suspect, common_types[i]) &&
			try_types(search, types, &search->current, false, &trial))
			return UNKNOWNOID;
	return InvalidOid;
}

static void
blame(Search *search, List *suspects)
{
	ErrorData *error = search->current.error;

	for (int i = 0; i < Min(list_length(suspects), MAX_BLAMED); i++)
	{
		const Argument *argument = &search->command->arguments[list_nth_int(suspects, i)];
		Oid needed = helpful_type(search, list_nth_int(suspects, i));

		if (!OidIsValid(needed))
			continue;
		error->message = psprintf("parameter \"%s\": %s",
								  words_excerpt(argument->placeholder->path->text), error->message);
		error->hint = mismatch_hint(argument, needed);
		return;
	}
}

Inferred
type_search(const SqlCommand *command, const ArgumentType *given, Oid *declared)
{
	Search search = {command, given, declared, inference_run(command, given, declared)};

	while (search.current.error != NULL && prepare_error_may_be_cured(search.current.error))
	{
		List *suspects = find_suspects(&search);

		if (!advance(&search, suspects))
		{
			blame(&search, suspects);
			break;
		}
	}
	return search.current;
}
