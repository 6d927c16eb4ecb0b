/*
 * targets.c
 *	  What is fuzzed.  SQL from an input is rendered and never run.
 *
 *	  mapper		the bytes of a mapper or a config
 *	  expression	OGNL
 *	  render		the text of a statement, and a caller's text for ${v}
 *	  path			a property path
 *	  reference		a document, a path and a value
 *	  fold			the content of two result maps, which fixed rows go through
 *	  types			a description of types, and a parameter for statements that use them
 *	  limits		settings, and the shape of a result that is much larger than its graph
 */
#include "postgres.h"

#include "executor/spi.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "parser/scanner.h"
#include "utils/builtins.h"
#include "utils/guc.h"

#include "fuzz.h"
#include "graph/expansion.h"
#include "loader/lazy_reference.h"
#include "mapper/library.h"
#include "mapper/load_file.h"
#include "reflection/load_types.h"
#include "xml/encoding.h"

#define PARAMETERS                                                                                 \
	"{\"i\": 7, \"big\": 9223372036854775807, \"d\": -1.50, \"s\": \"a,b \\u00e9\\ud83d\\ude00\"," \
	" \"e\": \"\", \"t\": true, \"n\": null, \"l\": [1, \"x\", null, [2.5], {\"k\": 1}],"          \
	" \"m\": {\"k\": \"w\", \"l\": [3, 1, 2], \"m\": {}}, \"v\": \"x\"}"

static Value *
parse_json(const char *text)
{
	return value_from_jsonb(DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(text))));
}

static void
write_json(Value *value)
{
	if (value != NULL)
		JsonbToCString(NULL, &value_to_jsonb(value)->root, 0);
}

static void
render_by_name(const void *name)
{
	Call *call = call_begin(name);

	render_statement(call->statement, parse_json(PARAMETERS), &call->render);
	call_end(call);
}

static void
fuzz_mapper(const void *arg)
{
	const FuzzInput *input = arg;
	const char *source = decode_bytes(input->bytes, input->length);
	const char *namespace = "lazy";
	ListCell *cell;

	if (strstr(source, "<configuration") != NULL)
		load_config(source);
	else
	namespace = load_mapper(source, NULL, false);
	foreach(cell, library_declarations(library_acquire(CurrentMemoryContext), namespace))
		if (((Declaration *) lfirst(cell))->kind == DECLARATION_STATEMENT)
			fuzz_attempt(render_by_name, ((Declaration *) lfirst(cell))->id);
}

typedef struct MapScope
{
	ExprScope scope;
	Value *map;
} MapScope;

static Value *
look_up(ExprScope *scope, const char *name, int length)
{
	Value *value = value_map_get(((MapScope *) scope)->map, name, length);

	return value ? value : value_null();
}

static void
assign(ExprScope *scope, const char *name, int length, Value *value)
{
	value_map_put(((MapScope *) scope)->map, name, length, value);
}

static Value *
no_static(ExprScope *scope, const char *class_name, const char *member, Value **args, int nargs)
{
	return NULL;
}

static void
fuzz_expression(const void *arg)
{
	const char *problem;
	int sqlstate;
	Expression *expression = expr_parse(((const FuzzInput *) arg)->fields[0], &problem, &sqlstate);
	MapScope names = {{look_up, assign, no_static, CurrentMemoryContext}};
	Value *value;
	const char *text;

	if (expression == NULL)
		return;
	names.map = parse_json(PARAMETERS);
	value = expr_evaluate(expression, &names.scope);
	text = value_to_cstring(value);
	if (!pg_verifymbstr(text, (int) strlen(text), true))
		fuzz_report("a string is not valid text");
	write_json(value);
	expr_test(expression, &names.scope);
}

/* The semicolons and parentheses that the server's own scanner sees. */
typedef struct Skeleton
{
	const char *value;
	StringInfo marks;
} Skeleton;

static void
render_skeleton(const void *arg)
{
	const Skeleton *skeleton = arg;
	Call *call = call_begin("f.s");
	Value *parameter = parse_json(PARAMETERS);
	core_yy_extra_type extra;
	core_yyscan_t scanner;
	core_YYSTYPE content;
	YYLTYPE location;
	int token;

	value_map_put(parameter, "v", 1, value_cstring(skeleton->value));
	scanner = scanner_init(render_for_display(call->statement, parameter, &call->render).sql,
						   &extra, &ScanKeywords, ScanKeywordTokens);
	while ((token = core_yylex(&content, &location, scanner)) != 0)
		if (token == ';' || token == '(' || token == ')')
			appendStringInfoChar(skeleton->marks, (char) token);
	render_statement(call->statement, parameter, &call->render);
	call_end(call);
}

/*
 * Whatever a caller's text is, the statement must have the skeleton that it has with "x", or, if
 * the text begins like a list of literals, with "(1)".
 */
static void
fuzz_render(const void *arg)
{
	const FuzzInput *input = arg;
	Skeleton given = {input->fields[1], makeStringInfo()};
	bool is_list = given.value[strspn(given.value, " \n\v\f\r")] == '(';
	Skeleton plain = {is_list ? "(1)" : "x", makeStringInfo()};
	const char *text = input->fields[0];
	bool comparable = strchr(text, '<') == NULL && strchr(text, '&') == NULL;

	/* An expression may decide on the value, so only the bare ${v} is compared. */
	for (const char *at = text; (at = strstr(at, "${")) != NULL; at++)
		comparable &= strncmp(at, "${v}", strlen("${v}")) == 0;
	load_mapper(psprintf("<mapper namespace='f'><select id='s'>%s</select></mapper>", text), NULL,
				false);
	if (fuzz_attempt(render_skeleton, &given) && comparable &&
		fuzz_attempt(render_skeleton, &plain) && strcmp(given.marks->data, plain.marks->data) != 0)
		fuzz_report("a caller's text changed the statement");
}

static void
set_path(const void *path)
{
	Value *document = parse_json(PARAMETERS);

	path_set(document, path, 0, value_integer(42));
	write_json(document);
}

static void
fuzz_path(const void *arg)
{
	const FuzzInput *input = arg;
	const char *problem;
	const PropertyPath *path = path_parse(input->fields[0], &problem);

	if (path != NULL)
	{
		fuzz_attempt(set_path, path);
		write_json(path_get(parse_json(PARAMETERS), path, 0));
	}
	expansion_from_paths(list_make2(pstrdup(input->fields[0]), pstrdup(input->fields[1])));
}

static void
resolve_document(const void *arg)
{
	Call *call = call_begin(NULL);

	reference_resolve(call, parse_json(((const FuzzInput *) arg)->fields[0]), call->caller);
	call_end(call);
}

static void
expand_document(const void *arg)
{
	const FuzzInput *input = arg;
	Call *call = call_begin(NULL);
	Value *document = parse_json(input->fields[0]);

	reference_expand(call, document,
					 *input->fields[1] ? list_make1(pstrdup(input->fields[1])) : NIL);
	write_json(document);
	call_end(call);
}

static void
get_from_document(const void *arg)
{
	const FuzzInput *input = arg;
	Call *call = call_begin(NULL);

	write_json(reference_get_property(call, parse_json(input->fields[0]), input->fields[1]));
	call_end(call);
}

static void
set_in_document(const void *arg)
{
	const FuzzInput *input = arg;
	Call *call = call_begin(NULL);
	Value *document = parse_json(input->fields[0]);

	reference_set_property(call, document, input->fields[1], parse_json(input->fields[2]));
	write_json(document);
	call_end(call);
}

static void
fuzz_reference(const void *arg)
{
	parse_json(((const FuzzInput *) arg)->fields[0]);
	fuzz_attempt(resolve_document, arg);
	fuzz_attempt(expand_document, arg);
	fuzz_attempt(get_from_document, arg);
	fuzz_attempt(set_in_document, arg);
}

static void
run_query(const void *sql)
{
	SPI_connect();
	SPI_execute(sql, false, 0);
	SPI_finish();
}

static void
fuzz_fold(const void *arg)
{
	const FuzzInput *input = arg;
	const char *maps = psprintf(
		"<resultMap id='a' type='A'>%s</resultMap><resultMap id='b' type='B'>%s</resultMap>",
		input->fields[0], input->fields[1]);

	/* An input that closed its map could declare SQL of its own. */
	if (strstr(input->fields[0], "</resultMap") || strstr(input->fields[1], "</resultMap"))
		return;
	load_mapper(
		psprintf("<mapper namespace='f'>%s"
				 "<select id='s' resultMap='a'>TABLE fuzz.rows</select>"
				 "<select id='edited' resultMap='a'>TABLE fuzz.rows</select>"
				 "<select id='t' resultMap='b' resultOrdered='true'>TABLE fuzz.rows</select>"
				 "</mapper>",
				 maps),
		NULL, false);
	fuzz_attempt(run_query, "SELECT pgbatis.select_list('f.s', expand => '{*}')::text,"
							" pgbatis.select_json('f.s', skip => 1, take => 1)::text::jsonb");
	fuzz_attempt(run_query, "SELECT pgbatis.select_cursor('f.t', skip => 1)::text");
	fuzz_attempt(run_query, "SELECT pgbatis.select_as(NULL::fuzz.result, 'f.s')::text");
	fuzz_attempt(run_query, "SELECT pgbatis.select_list('f.edited', expand => '{*}')::text,"
							" pgbatis.select_as(NULL::fuzz.result, 'f.edited')::text");
}

static void
call_typed(const void *arg)
{
	const char *const *parts = arg;

	run_query(psprintf("SELECT pgbatis.%s, %s)::text", parts[0], quote_literal_cstr(parts[1])));
}

static void
fuzz_types(const void *arg)
{
	static const char *const calls[] = {"select_list('lazy.typed'", "select_json('lazy.joined'",
										"select_as(NULL::fuzz.part, 'lazy.typed'",
										"execute('lazy.keyed'"};
	const FuzzInput *input = arg;

	load_types(&(StoredTypes){
		"fuzz", DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(input->fields[0])))});
	for (int i = 0; i < lengthof(calls); i++)
		fuzz_attempt(call_typed,
					 (const char *[]){calls[i], *input->fields[1] ? input->fields[1] : "null"});
}

static int
number_at(const FuzzInput *input, int position, int size, int range)
{
	int number = 0;

	for (int i = position; i < position + size && i < input->length; i++)
		number = number << 8 | (unsigned char) input->bytes[i];
	return number % range;
}

static void
set_limit(const char *name, int value)
{
	set_config_option(name, psprintf("%d", value), PGC_USERSET, PGC_S_SESSION, GUC_ACTION_LOCAL,
					  true, 0, false);
}

/* A chain of objects, of which the last few each hold the next one twice. */
static void
fuzz_limits(const void *arg)
{
	static const char *const calls[] = {"select_one(", "select_json(", "select_list(",
										"select_cursor(", "select_as(NULL::fuzz.tree, "};
	const FuzzInput *input = arg;

	set_limit("pgbatis.max_memory", 64 + number_at(input, 0, 2, 4096));
	set_limit("pgbatis.max_depth", 1 + number_at(input, 2, 2, 1200));
	set_limit("pgbatis.local_cache_size", number_at(input, 4, 1, 256));
	set_limit("pgbatis.plan_cache_size", number_at(input, 5, 1, 256));
	run_query(psprintf("SELECT pgbatis.%s'lazy.tree', '{\"i\": %d, \"fan\": %d, \"pad\": %d}')",
					   calls[number_at(input, 6, 1, lengthof(calls))], number_at(input, 7, 2, 700),
					   number_at(input, 9, 1, 32), number_at(input, 10, 2, 2000)));
}

const FuzzTarget fuzz_targets[] = {
	{"mapper", fuzz_mapper, true}, {"expression", fuzz_expression}, {"render", fuzz_render},
	{"path", fuzz_path},		   {"reference", fuzz_reference},	{"fold", fuzz_fold},
	{"types", fuzz_types},		   {"limits", fuzz_limits, true},	{NULL}};
