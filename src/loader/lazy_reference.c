/*
 * lazy_reference.c
 *	  Turns references into DeferredLoads, and puts what they give into documents.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/fmgrprotos.h"

#include "emit/emit.h"
#include "loader/lazy_loading.h"
#include "loader/lazy_reference.h"
#include "loader/query_stack.h"
#include "mapper/library.h"
#include "mapper/statement_reads.h"

#define KEY(name) (name), (int) strlen(name)

/* A reference that is to be loaded. */
typedef struct LazyReference
{
	DeferredLoad deferred;
	Mapping mapping;
	Value *owner; /* the object whose property it is, or NULL */
	const Expansion *expansion;
	bool quotes_big_numbers; /* as the document that it is from does, or its own statement */
} LazyReference;

static __attribute__((noreturn)) void
refuse_reference(const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("lazy reference is not valid"),
			errdetail("%s", detail),
			errhint("A reference looks like {\"statement\": \"blog.commentsOf\", \"params\": 1, "
					"\"many\": true}."));
}

static Value *
restore_type(Value *value, Value *name)
{
	Oid type = name->kind == VALUE_STRING ? deferred_key_type(value_to_cstring(name)) : InvalidOid;
	bool isnull;
	Datum datum;

	if (!OidIsValid(type))
		refuse_reference("Its \"types\" has something that is not the type of a key.");
	datum = value_to_datum(value, type, &isnull);
	return isnull ? value : value_from_datum(datum, type);
}

/* The key as an eager nested select would have got it. */
static Value *
parameter_of(const Value *reference)
{
	Value *parameter = value_map_get(reference, KEY("params"));
	Value *types = value_map_get(reference, KEY("types"));

	if (parameter == NULL || types == NULL)
		return parameter ? parameter : value_null();
	if (types->kind != VALUE_MAP || parameter->kind != VALUE_MAP)
		return restore_type(parameter, types);
	for (int i = 0; i < types->map.count; i++)
	{
		const ValueEntry *entry = &types->map.entries[i];
		const char *problem;
		const PropertyPath *path = path_parse(value_to_cstring(entry->key), &problem);

		CHECK_FOR_INTERRUPTS();
		if (path == NULL)
			refuse_reference(problem);
		path_set(parameter, path, 0, restore_type(path_get(parameter, path, 0), entry->value));
	}
	return parameter;
}

/* Like the key, it is only a parameter.  Of all that it may hold, we keep what the select reads. */
static const Jsonb *
root_of(const Value *reference, Statement *statement, bool is_text)
{
	Value *root = value_map_get(reference, KEY("root"));
	const Jsonb *jsonb;

	if (root == NULL)
		return NULL;
	if (is_text && root->kind != VALUE_STRING)
		refuse_reference("With \"bigNumbers\", its \"root\" must be a string of JSON.");
	jsonb =
		is_text
			? DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(value_to_cstring(root))))
			: value_to_jsonb(root);
	root = statement_reads_of_root(statement, jsonb);
	return root ? value_to_jsonb(root) : NULL;
}

static LazyReference *
read_reference(Call *call, Value *reference, Value *owner, const char *property,
			   const Expansion *expansion)
{
	LazyReference *lazy = value_alloc(sizeof(LazyReference));
	Value *name;
	Value *many;
	const Value *distinct;
	const Value *big_numbers;
	bool is_quoted;
	Statement *statement;

	if (reference->kind != VALUE_MAP)
		refuse_reference(psprintf("It is %s, not an object.", value_kind_name(reference)));
	name = value_map_get(reference, KEY("statement"));
	many = value_map_get(reference, KEY("many"));
	if (name == NULL || name->kind != VALUE_STRING)
		refuse_reference("Its \"statement\" must be a string.");
	if (many == NULL || many->kind != VALUE_BOOL)
		refuse_reference("Its \"many\" must be true or false.");

	statement = call_find_statement(call, value_to_cstring(name));
	if (statement->kind != STATEMENT_SELECT)
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("statement \"%s\" is not a <select>", statement->id),
				errdetail("A lazy reference only ever runs a read-only <select>."));

	*lazy =
		(LazyReference){.deferred = {&lazy->mapping, .given = parameter_of(reference), .uses = 1},
						.mapping = {.kind = MAPPING_SELECT,
									.place = statement->place,
									.property = property ? property : statement->id,
									.many = many->boolean,
									.select = statement},
						.owner = owner,
						.expansion = expansion};
	distinct = value_map_get(reference, KEY("distinct"));
	lazy->mapping.distinct = distinct != NULL && value_equals(distinct, value_bool(true));
	big_numbers = value_map_get(reference, KEY("bigNumbers"));
	is_quoted = big_numbers != NULL && value_equals(big_numbers, value_cstring("string"));
	lazy->quotes_big_numbers = statement->big_numbers_as_strings || is_quoted;
	lazy->deferred.root = root_of(reference, statement, is_quoted);
	return lazy;
}

static void
load_references(Call *call, List *lazies)
{
	List *loads = NIL;
	List *ranges = NIL;
	ListCell *cell;

	call_want_cache(call);
	foreach(cell, lazies)
		loads = lappend(loads, &((LazyReference *) lfirst(cell))->deferred);
	query_stack_load_lazy(call, loads);
	foreach(cell, lazies)
	{
		const LazyReference *lazy = lfirst(cell);

		ranges = lappend(ranges, range_of_results(lazy->deferred.results, lazy->expansion));
	}
	lazy_load_ranges(call, ranges);
}

static Jsonb *
write_loaded(Call *call, Writer *writer, const LazyReference *lazy, MemoryContext memory)
{
	Content content = view_results(lazy->deferred.results, lazy->expansion);
	Jsonb *loaded;

	writer->quotes_big_numbers = lazy->quotes_big_numbers;
	if (lazy->mapping.distinct)
		view_as_set(&content);
	if (!lazy->mapping.many)
		view_result(&writer->view, deferred_only_result(&lazy->deferred), lazy->expansion,
					&content);
	if (content.kind == CONTENT_NULL)
		return NULL;
	snapshot_enter(&call->snapshot);
	loaded = DatumGetJsonbP(emit_jsonb(writer, &content, memory));
	snapshot_leave();
	return loaded;
}

Jsonb *
reference_resolve(Call *call, Value *reference, MemoryContext memory)
{
	LazyReference *lazy = read_reference(call, reference, NULL, NULL, NULL);
	Writer writer;

	load_references(call, list_make1(lazy));
	writer_init(&writer, call->scratch, call->memory);
	return write_loaded(call, &writer, lazy, memory);
}

/* The object's references by property, or NULL. */
static Value *
references_of(const Value *object)
{
	Value *references = value_map_get(object, KEY(REFERENCES_KEY));

	if (references != NULL && references->kind != VALUE_MAP)
		refuse_reference("\"" REFERENCES_KEY "\" must be an object.");
	return references;
}

static void
remove_key(Value *map, const char *name)
{
	ValueEntry *entry = value_map_find(map, value_cstring(name));

	if (entry != NULL)
		memmove(entry, entry + 1,
				(map->map.entries + --map->map.count - entry) * sizeof(ValueEntry));
}

static void
drop_reference(Value *object, const char *property)
{
	Value *references = references_of(object);

	if (references == NULL)
		return;
	remove_key(references, property);
	if (references->map.count == 0)
		remove_key(object, REFERENCES_KEY);
}

static void
load_into_owners(Call *call, List *lazies)
{
	Writer writer;
	ListCell *cell;

	if (lazies == NIL)
		return;
	load_references(call, lazies);
	writer_init(&writer, call->scratch, call->memory);
	foreach(cell, lazies)
	{
		const LazyReference *lazy = lfirst(cell);
		const char *property = lazy->mapping.property;
		Jsonb *loaded = write_loaded(call, &writer, lazy, CurrentMemoryContext);

		drop_reference(lazy->owner, property);
		if (loaded != NULL || library_config(call->library)->call_setters_on_nulls)
			value_map_put(lazy->owner, KEY(property),
						  loaded ? value_from_jsonb(loaded) : value_null());
	}
}

/* The object's references that "expansion" names, or with NULL all of them and nothing below. */
static List *
add_references(Call *call, List *lazies, Value *object, const Expansion *expansion)
{
	const Value *references = references_of(object);

	for (int i = 0; references != NULL && i < references->map.count; i++)
	{
		const ValueEntry *entry = &references->map.entries[i];
		const char *property = value_to_cstring(entry->key);
		const Expansion *below = expansion_step(expansion, property);

		if (expansion == NULL || below != NULL)
			lazies = lappend(lazies, read_reference(call, entry->value, object, property, below));
	}
	return lazies;
}

static List *
find_references(Call *call, List *lazies, Value *value, const Expansion *expansion)
{
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		lazies = find_references(call, lazies, value->list.items[i], expansion);
	if (value->kind != VALUE_MAP)
		return lazies;

	lazies = add_references(call, lazies, value, expansion);
	foreach(cell, expansion ? expansion->children : NIL)
	{
		const Expansion *child = lfirst(cell);
		Value *present = value_map_get(value, KEY(child->name));

		if (present != NULL && (child->everything || child->children != NIL))
			lazies = find_references(call, lazies, present, child);
	}
	return lazies;
}

void
reference_expand(Call *call, Value *document, List *paths)
{
	load_into_owners(call, find_references(call, NIL, document, expansion_from_paths(paths)));
}

/* A walk along a path. */
typedef struct PathWalk
{
	Call *call;
	const PropertyPath *path;
	Value *value;	 /* where it stands, or NULL if that does not exist */
	List *ancestors; /* the objects above that, outermost first */
} PathWalk;

/* "$ref" with anything but a count, as JSON Schema has it, is only data. */
static void
follow_ancestor(PathWalk *walk)
{
	Value *distance = walk->value != NULL && walk->value->kind == VALUE_MAP
						  ? value_map_get(walk->value, KEY(ANCESTOR_KEY))
						  : NULL;
	int depth = list_length(walk->ancestors);

	if (distance == NULL || distance->kind != VALUE_INT)
		return;
	if (distance->integer < 1 || distance->integer > depth)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("\"" ANCESTOR_KEY "\" on path \"%s\" points outside the document",
					   walk->path->text),
				errhint("Pass the whole document."));
	walk->value = list_nth(walk->ancestors, depth - (int) distance->integer);
	walk->ancestors = list_truncate(walk->ancestors, depth - (int) distance->integer);
}

static void
load_property(Call *call, Value *object, const char *name)
{
	Expansion only = {.name = name};
	Expansion parent = {.children = list_make1(&only)};
	bool all = library_config(call->library)->aggressive_lazy_loading;

	load_into_owners(call, add_references(call, NIL, object, all ? NULL : &parent));
}

static void
take_step(PathWalk *walk, const PathStep *step)
{
	Value *value = walk->value;

	CHECK_FOR_INTERRUPTS();
	walk->value = NULL;
	if (value->kind == VALUE_MAP)
	{
		load_property(walk->call, value, step->name);
		walk->ancestors = lappend(walk->ancestors, value);
		walk->value = value_map_get(value, step->name, step->length);
	}
	else if (value->kind == VALUE_LIST && step->index >= 0 && step->index < value->list.count)
		walk->value = value->list.items[step->index];
	follow_ancestor(walk);
}

static PathWalk
begin_walk(Call *call, Value *document, const char *text)
{
	const char *problem;
	const PropertyPath *path = path_parse(text, &problem);

	if (path == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("path \"%s\" is not valid", text), errdetail("%s", problem));
	return (PathWalk){call, path, document};
}

Value *
reference_get_property(Call *call, Value *document, const char *path)
{
	PathWalk walk = begin_walk(call, document, path);

	for (int i = 0; walk.value != NULL && i < walk.path->nsteps; i++)
		take_step(&walk, &walk.path->steps[i]);
	return walk.value;
}

void
reference_set_property(Call *call, Value *document, const char *path, Value *value)
{
	PathWalk walk = begin_walk(call, document, path);
	int last = walk.path->nsteps - 1;
	Value *holder = document;
	int reached = 0;

	for (; reached < last; reached++)
	{
		take_step(&walk, &walk.path->steps[reached]);
		if (walk.value == NULL || walk.value->kind == VALUE_NULL)
			break;
		holder = walk.value;
	}
	if (holder->kind == VALUE_MAP)
		drop_reference(holder, walk.path->steps[reached].name);
	path_set(holder, walk.path, reached, value);
}
