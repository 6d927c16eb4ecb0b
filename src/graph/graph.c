/*
 * graph.c
 *	  Objects and DeferredLoads.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "graph/graph.h"
#include "mapper/statement_reads.h"
#include "value/scalar_forms.h"

void
results_add_deferred(Arena *arena, Results *results, DeferredLoad *deferred)
{
	DeferredLink *last = results->deferred;
	DeferredLink *link = arena_take(arena, sizeof(DeferredLink));

	*link = (DeferredLink){deferred, last ? last->next : link};
	if (last != NULL)
		last->next = link;
	results->deferred = link;
	deferred->last_asker = results;
}

static void list_set_root(ObjectList list, const Jsonb *root);

static void
object_set_root(const GraphObject *object, const Jsonb *root)
{
	if (object->shape->kind == SHAPE_ALIAS)
		object = (GraphObject *) DatumGetPointer(object_values(object)[0]);
	for (int slot = 0; object->shape->kind != SHAPE_ANCESTOR && slot < object->shape->nslots;
		 slot++)
	{
		void *content = DatumGetPointer(object_values(object)[slot]);
		DeferredLoad *deferred = content;

		if (!(object->states[slot] & SLOT_IS_SET) || object->shape->slots[slot].kind == SLOT_VALUE)
			continue;
		if (object->shape->slots[slot].kind == SLOT_CHILDREN)
			list_set_root(content, root);
		else if (deferred->mapping == NULL) /* one of several result sets */
			list_set_root(results_list(deferred->results), root);
		else if (deferred->root == NULL)
			deferred->root = root;
	}
}

static void
list_set_root(ObjectList list, const Jsonb *root)
{
	check_stack_depth();
	object_list_foreach(object, list)
	{
		CHECK_FOR_INTERRUPTS();
		object_set_root(object, root);
	}
}

void
results_set_root(const Results *results, const Jsonb *root)
{
	List *eager = results_append_deferred(NIL, results);
	ListCell *cell;

	/* The ring also has those of objects that are in no list. */
	foreach(cell, eager)
		if (((DeferredLoad *) lfirst(cell))->root == NULL)
			((DeferredLoad *) lfirst(cell))->root = root;
	list_free(eager);
	list_set_root(results_list(results), root);
}

List *
results_append_deferred(List *loads, const Results *results)
{
	for (const DeferredLink *link = results->deferred; link != NULL;)
	{
		link = link->next;
		loads = lappend(loads, link->deferred);
		if (link == results->deferred)
			break;
	}
	return loads;
}

static bool
slot_found_something(const GraphObject *object, int slot)
{
	Pointer content = DatumGetPointer(object_values(object)[slot]);

	if (!(object->states[slot] & SLOT_IS_SET) || object->shape->slots[slot].kind == SLOT_VALUE)
		return false;
	if (object->shape->slots[slot].kind == SLOT_DEFERRED)
		return deferred_only_result((DeferredLoad *) content) != NULL;
	object_list_foreach(child, (ObjectList) content)
		if (child->shape->kind != SHAPE_ANCESTOR && object_exists(child))
			return true;
	return false;
}

bool
object_settle(GraphObject *object)
{
	if (object->flags & OBJECT_VANISHED)
		return false;

	/* An object that a cycle leads back to exists, as it does in MyBatis. */
	check_stack_depth();
	object->flags &= ~OBJECT_PROVISIONAL;
	for (int slot = 0; slot < object->shape->nslots; slot++)
		if (slot_found_something(object, slot))
			return true;
	object->flags |= OBJECT_VANISHED;
	return false;
}

GraphObject *
deferred_only_result(const DeferredLoad *deferred)
{
	GraphObject *result = results_list(deferred->results);

	return result && result->shape->kind != SHAPE_NULL && object_exists(result) ? result : NULL;
}

typedef enum KeyForm
{
	KEY_AS_PARAMETER,
	KEY_IN_REFERENCE,
	KEY_IN_QUOTED_REFERENCE /* under bigNumbers = string */
} KeyForm;

/*
 * In a reference, a value is JSON.  These would not come back from that as what they were, but
 * their text does, since a string takes the type that the SQL asks for.
 */
static bool
travels_as_text(const DatumType *type, KeyForm form)
{
	if (form == KEY_IN_QUOTED_REFERENCE &&
		(type->base == INT8OID || type->base == NUMERICOID || type->base == INT8ARRAYOID ||
		 type->base == NUMERICARRAYOID))
		return true;
	return type->base == JSONOID || type->base == JSONBOID || type->base == FLOAT4OID ||
		   type->base == FLOAT8OID || (type->format == FORMAT_OTHER && !type_is_array(type->base));
}

/*
 * JSON cannot tell these from an integer or a string, and the SQL around a key need not ask for its
 * type.  A reference comes from a client, so it can name no type but these.
 */
static const struct
{
	Oid oid;
	const char *name;
} named_types[] = {{NUMERICOID, "numeric"},		{FLOAT4OID, "float4"},
				   {FLOAT8OID, "float8"},		{BPCHAROID, "bpchar"},
				   {BYTEAOID, "bytea"},			{DATEOID, "date"},
				   {TIMEOID, "time"},			{TIMETZOID, "timetz"},
				   {TIMESTAMPOID, "timestamp"}, {TIMESTAMPTZOID, "timestamptz"},
				   {INTERVALOID, "interval"},	{JSONOID, "json"},
				   {JSONBOID, "jsonb"},			{INT8OID, "int8"}};

Oid
deferred_key_type(const char *name)
{
	for (int i = 0; i < lengthof(named_types); i++)
		if (strcmp(named_types[i].name, name) == 0)
			return named_types[i].oid;
	return InvalidOid;
}

static Value *
key_type_name(const GraphObject *key, int position, KeyForm form)
{
	int slot = key->shape->key_slots[position];

	if (key->shape->slots[slot].type.base == INT8OID && form != KEY_IN_QUOTED_REFERENCE)
		return NULL;
	for (int i = 0; (key->states[slot] & SLOT_IS_SET) && i < lengthof(named_types); i++)
		if (named_types[i].oid == key->shape->slots[slot].type.base)
			return value_cstring(named_types[i].name);
	return NULL;
}

/* A name, or for a composite key the names by property.  NULL if no part needs one. */
static Value *
key_type_names(const DeferredLoad *deferred, KeyForm form)
{
	Value *names = NULL;
	ListCell *cell;

	if (deferred->mapping->key_parts == NIL)
		return key_type_name(deferred->key, 0, form);
	foreach(cell, deferred->mapping->key_parts)
	{
		const char *property = ((KeyPart *) lfirst(cell))->path->text;
		Value *name = key_type_name(deferred->key, foreach_current_index(cell), form);

		if (name == NULL)
			continue;
		names = names ? names : value_map();
		value_map_put(names, property, (int) strlen(property), name);
	}
	return names;
}

static Value *
key_value(const GraphObject *key, int position, KeyForm form)
{
	int slot = key->shape->key_slots[position];
	const DatumType *type = &key->shape->slots[slot].type;
	Datum datum = object_values(key)[slot];

	if (!(key->states[slot] & SLOT_IS_SET))
		return value_null();
	if (form != KEY_AS_PARAMETER && travels_as_text(type, form))
	{
		Oid output;
		bool is_varlena;

		getTypeOutputInfo(type->oid, &output, &is_varlena);
		return value_cstring(OidOutputFunctionCall(output, datum));
	}
	return value_from_datum(datum, type->oid);
}

static Value *
make_parameter(const DeferredLoad *deferred, KeyForm form)
{
	Value *parameter;
	ListCell *cell;

	if (deferred->mapping->key_parts == NIL)
		return key_value(deferred->key, 0, form);

	parameter = value_map();
	foreach(cell, deferred->mapping->key_parts)
	{
		Value *part = key_value(deferred->key, foreach_current_index(cell), form);

		if (part->kind != VALUE_NULL)
			path_set(parameter, ((KeyPart *) lfirst(cell))->path, 0, part);
	}
	return parameter;
}

Value *
deferred_parameter(const DeferredLoad *deferred)
{
	return deferred->key ? make_parameter(deferred, KEY_AS_PARAMETER) : deferred->given;
}

Jsonb *
deferred_reference(const DeferredLoad *deferred, bool quotes_big_numbers)
{
	KeyForm form = quotes_big_numbers ? KEY_IN_QUOTED_REFERENCE : KEY_IN_REFERENCE;
	Value *reference = value_map();
	Value *types = key_type_names(deferred, form);
	Value *root =
		deferred->root ? statement_reads_of_root(deferred->mapping->select, deferred->root) : NULL;

	value_map_put(reference, "many", strlen("many"), value_bool(deferred->mapping->many));
	value_map_put(reference, "params", strlen("params"), make_parameter(deferred, form));
	value_map_put(reference, "statement", strlen("statement"),
				  value_cstring(deferred->mapping->select->id));
	if (deferred->mapping->distinct)
		value_map_put(reference, "distinct", strlen("distinct"), value_bool(true));
	if (types != NULL)
		value_map_put(reference, "types", strlen("types"), types);

	/* As JSON text, its numbers are safe from a client that would round them. */
	if (root != NULL)
		value_map_put(reference, "root", strlen("root"),
					  quotes_big_numbers ? value_cstring(scalar_form_compact_json(root)) : root);
	if (quotes_big_numbers)
		value_map_put(reference, "bigNumbers", strlen("bigNumbers"), value_cstring("string"));
	return value_to_jsonb(reference);
}
