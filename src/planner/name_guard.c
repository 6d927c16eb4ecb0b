/*
 * name_guard.c
 *	  Finds out what the server makes of the names that render/substituted_names.c listed.
 *
 * A query shows it in its analysed form.  Most utility commands analyse their expressions only
 * while they run, so for those the grammar is asked whether the name is in an expression at all.
 * So it is for a keyword such as COALESCE or TRIM, whose call leaves no function of its name.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "common/keywords.h"
#include "nodes/nodeFuncs.h"
#include "nodes/value.h"
#include "parser/parser.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "planner/name_guard.h"
#include "render/sql_token.h"
#include "render/substitution_guard.h"
#include "util/subxact.h"

#define CALL_DETAIL                                                                                \
	"It would call a function.  To let callers choose one, write ${name}(...) with no tag "        \
	"before the parenthesis."

static bool
is_substituted(List *names, SubstitutedNameKind kind, const char *name)
{
	ListCell *cell;

	foreach(cell, names)
	{
		const SubstitutedName *substituted = lfirst(cell);

		if (substituted->kind == kind && substituted_name_matches(substituted, name))
			return true;
	}
	return false;
}

static void
refuse_call(SubstitutedNameKind kind, const char *name)
{
	guard_refuse(name, kind == NAME_BEFORE_PARENTHESIS
						   ? CALL_DETAIL
						   : "It names no column there, so it would call a function or a cast.");
}

/*
 * In attribute notation, a call has the location of its argument; else it comes before it.  What a
 * view, a rule or a policy added has no location.
 */
static void
check_call(List *names, const char *name, int location, Node *arguments)
{
	SubstitutedNameKind kind = arguments != NULL && exprLocation(arguments) <= location
								   ? NAME_AFTER_DOT
								   : NAME_BEFORE_PARENTHESIS;

	if (location < 0 || name == NULL)
		return;
	if (is_substituted(names, kind, name))
		refuse_call(kind, name);
	if (is_substituted(names, NAME_BEFORE_PARENTHESIS, name))
		refuse_call(NAME_BEFORE_PARENTHESIS, name);
}

static char *
type_name(Oid type)
{
	HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
	char *name;

	if (!HeapTupleIsValid(tuple))
		return NULL;
	name = pstrdup(NameStr(((Form_pg_type) GETSTRUCT(tuple))->typname));
	ReleaseSysCache(tuple);
	return name;
}

/* A type's name can be called like a function. */
static void
check_cast(List *names, Node *cast, CoercionForm form, int location, Expr *argument)
{
	if (form == COERCE_EXPLICIT_CALL)
		check_call(names, type_name(exprType(cast)), location, (Node *) argument);
}

static bool
check_node(Node *node, List *names)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, check_node, names, 0);

	if (IsA(node, FuncExpr))
	{
		FuncExpr *call = (FuncExpr *) node;

		if (call->funcformat == COERCE_EXPLICIT_CALL)
			check_call(names, get_func_name(call->funcid), call->location, (Node *) call->args);
	}
	else if (IsA(node, Aggref))
	{
		Aggref *call = (Aggref *) node;

		check_call(names, get_func_name(call->aggfnoid), call->location, (Node *) call->args);
	}
	else if (IsA(node, WindowFunc))
		check_call(names, get_func_name(((WindowFunc *) node)->winfnoid),
				   ((WindowFunc *) node)->location, NULL);
	else if (IsA(node, RelabelType))
		check_cast(names, node, ((RelabelType *) node)->relabelformat,
				   ((RelabelType *) node)->location, ((RelabelType *) node)->arg);
	else if (IsA(node, CoerceViaIO))
		check_cast(names, node, ((CoerceViaIO *) node)->coerceformat,
				   ((CoerceViaIO *) node)->location, ((CoerceViaIO *) node)->arg);
	else if (IsA(node, CoerceToDomain))
		check_cast(names, node, ((CoerceToDomain *) node)->coercionformat,
				   ((CoerceToDomain *) node)->location, ((CoerceToDomain *) node)->arg);
	return expression_tree_walker(node, check_node, names);
}

/* Whether x.name could be a function or a cast, for any x. */
static bool
could_be_called(const char *name)
{
	Oid type;

	if (name == NULL || FuncnameGetCandidates(list_make1(makeString(pstrdup(name))), 1, NIL, true,
											  true, false, true) != NULL)
		return true;
	type = TypenameGetTypid(name);
	return OidIsValid(type) && get_typtype(type) != TYPTYPE_COMPOSITE;
}

static void
parse(void *sql)
{
	raw_parser(sql, RAW_PARSE_DEFAULT);
}

/* Whether the grammar takes the SQL with "probe" in place of the bytes from "start" to "end". */
static bool
parses_with(const char *sql, int start, int end, const char *probe)
{
	char *changed = psprintf("%.*s%s%s", start, sql, probe, sql + end);
	const ErrorData *error = subxact_try(parse, changed, true);

	pfree(changed);
	return error == NULL;
}

/* The tokenizer is just past the opening one. */
static int
closing_parenthesis(SqlTokenizer tokenizer)
{
	SqlToken token;
	int depth = 1;

	while (sql_token_next(&tokenizer, &token))
		if ((depth += (token.symbol == '(') - (token.symbol == ')')) == 0)
			return token.start;
	return tokenizer.position;
}

/* Only an expression can have a slice, and only a call can have (*). */
static void
check_by_grammar(const char *sql, List *names, const char *detail)
{
	SqlTokenizer tokenizer = {sql};
	SqlToken previous = {0};
	SqlToken token;

	for (; sql_token_next(&tokenizer, &token); previous = token)
	{
		const SqlToken *named = token.symbol == '(' ? &previous : &token;
		SubstitutedNameKind kind = token.symbol == '(' ? NAME_BEFORE_PARENTHESIS : NAME_AFTER_DOT;
		const char *name;

		if (!sql_token_is_name(named) || (kind == NAME_AFTER_DOT && previous.symbol != '.'))
			continue;
		name = sql_token_name(sql, named);
		if (!is_substituted(names, kind, name))
			continue;
		if (kind == NAME_AFTER_DOT
				? could_be_called(name) && parses_with(sql, token.end, token.end, "[:]")
				: parses_with(sql, named->start, closing_parenthesis(tokenizer), " f(*"))
			guard_refuse(pnstrdup(sql + named->start, named->end - named->start), detail);
	}
}

/* Those that the grammar may take for one of SQL's own functions, and also for a table. */
static List *
keywords_before_parenthesis(List *names)
{
	List *keywords = NIL;
	ListCell *cell;

	foreach(cell, names)
	{
		SubstitutedName *substituted = lfirst(cell);
		int keyword = substituted->kind == NAME_BEFORE_PARENTHESIS && substituted->name != NULL
						  ? ScanKeywordLookup(substituted->name, &ScanKeywords)
						  : -1;

		if (keyword >= 0 && ScanKeywordCategories[keyword] == COL_NAME_KEYWORD)
			keywords = lappend(keywords, substituted);
	}
	return keywords;
}

static void
check_query(const SqlCommand *command, Query *query)
{
	List *names = command->substituted_names;
	Query *inner;

	if (query->commandType != CMD_UTILITY)
		check_node((Node *) query, names);
	else if (IsA(query->utilityStmt, CallStmt))
		check_node((Node *) ((CallStmt *) query->utilityStmt)->funcexpr, names);
	else if ((inner = UtilityContainsQuery(query->utilityStmt)) != NULL)
		check_node((Node *) inner, names);
	else
		check_by_grammar(command->sql, names,
						 "It could call a function in an expression of this utility command.");
}

void
name_guard_check(const SqlCommand *command, List *queries)
{
	List *keywords = keywords_before_parenthesis(command->substituted_names);
	ListCell *cell;

	if (keywords != NIL)
		check_by_grammar(command->sql, keywords, CALL_DETAIL);
	foreach(cell, command->substituted_names)
	{
		const SubstitutedName *substituted = lfirst(cell);

		if (substituted->kind == NAME_IN_BODY && could_be_called(substituted->name))
			guard_refuse(substituted->name, "It follows a dot in the body of a function, where it "
											"could call the function or the cast of that name.");
	}
	foreach(cell, queries)
		check_query(command, lfirst(cell));
}
