/*
 * composite_plan.c
 *	  Gathers the objects of each map, merges their properties, and breaks the cycles.
 *
 * An object is written as a $ref only inside itself.  Once no composite contains itself, that can
 * happen only in a jsonb attribute.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "codegen/composite_plan.h"
#include "codegen/sql_name.h"
#include "describe/result_model.h"
#include "emit/target_type.h"
#include "graph/shape.h"
#include "util/limit.h"
#include "util/table.h"
#include "util/words.h"

/* Of maps without an id inside one another. */
#define MAX_INLINE_DEPTH 16

typedef struct Planner
{
	const char *namespace;
	Table *by_identity;
	List *composites;
	int nvisits;
} Planner;

/* The order in which attributes may contain a composite.  The one that closes a cycle may not. */
typedef enum Precedence
{
	PRECEDENCE_INLINE,
	PRECEDENCE_COLLECTION,
	PRECEDENCE_ASSOCIATION
} Precedence;

/* An attribute while the cycles are broken. */
typedef struct Edge
{
	Composite *owner;
	Attribute *attribute;
	Composite *target;
	Precedence precedence;
} Edge;

static bool
has_only_known_objects(const ValueType *value)
{
	ListCell *cell;

	foreach(cell, value->objects)
	{
		const MappedObject *object = lfirst(cell);

		if (object->is_guessed || (object->map == NULL) != (value->maps == NIL))
			return false;
	}
	return value->objects != NIL && list_length(value->maps) <= 1 && !value->is_open &&
		   value->scalars == NIL && value->ancestors == NIL && value->element == NULL;
}

/* A map of another namespace has that in its name too. */
static char *
name_of_map(const Planner *planner, const ResultMap *map)
{
	const char *id = words_last_part(map->id);
	const char *home = pnstrdup(map->id, Max(id - map->id - 1, 0));
	char *name = psprintf("%s%s", sql_name_of(id), map->is_result_type ? "_result" : "");

	if (strcmp(home, planner->namespace) != 0)
		name = psprintf("%s_%s", sql_name_of(words_last_part(home)), name);
	return psprintf("%s_%s", sql_name_of(words_last_part(planner->namespace)), name);
}

/* Returns NULL if no composite can hold the value.  "owner" has it as the property, or is NULL. */
static Composite *
composite_of(Planner *planner, const ValueType *value, const Composite *owner, const char *property)
{
	const ResultMap *map = value->maps ? linitial(value->maps) : NULL;
	bool has_id = map != NULL && map->origin == NULL;
	const char *identity;
	Composite *composite;

	if (!has_only_known_objects(value) || (!has_id && owner->depth >= MAX_INLINE_DEPTH))
		return NULL;
	identity = has_id ? psprintf("%s %s", map->is_result_type ? "statement" : "resultMap", map->id)
					  : psprintf("%s/%s", owner->identity, property);
	composite = table_get_name(planner->by_identity, identity);
	if (composite != NULL)
		return composite;

	limit_check_memory(CurrentMemoryContext, 0);
	composite = palloc0(sizeof(Composite));
	composite->identity = identity;
	composite->name =
		has_id ? name_of_map(planner, map) : psprintf("%s_%s", owner->name, sql_name_of(property));
	composite->depth = has_id ? 0 : owner->depth + 1;
	table_put_name(planner->by_identity, identity, composite);
	planner->composites = lappend(planner->composites, composite);
	return composite;
}

static bool
is_temporary(Oid type)
{
	HeapTuple tuple = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));

	return !HeapTupleIsValid(tuple) ||
		   isAnyTempNamespace(((Form_pg_type) GETSTRUCT(tuple))->typnamespace);
}

/* A domain might refuse the null of an absent property. */
static Oid
type_of_scalar(const ScalarType *scalar)
{
	Oid type = scalar_base_type(scalar);

	return get_typtype(type) == TYPTYPE_PSEUDO || is_temporary(type) ? JSONBOID : type;
}

static inline bool
is_undecided(const Attribute *attribute)
{
	return attribute->composite == NULL && !OidIsValid(attribute->type);
}

static inline void
make_jsonb(Attribute *attribute)
{
	*attribute = (Attribute){attribute->name, NULL, JSONBOID};
}

/* An undecided one has been null so far, or if it is an array, empty. */
static void
widen(Attribute *attribute, Attribute other)
{
	bool is_new = is_undecided(attribute) && !attribute->is_array;

	other.name = attribute->name;
	if (!is_new && attribute->is_array != other.is_array)
		make_jsonb(attribute);
	else if (is_undecided(attribute))
		*attribute = other;
	else if (is_undecided(&other))
		return;
	else if (attribute->composite != other.composite)
		make_jsonb(attribute);
	else if (!target_type_holds(attribute->type, -1, other.type))
	{
		if (target_type_holds(other.type, -1, attribute->type))
			*attribute = other;
		else
			make_jsonb(attribute);
	}
}

static void add_object(Planner *planner, Composite *composite, const MappedObject *object);

static void
add_value(Planner *planner, Attribute *attribute, const ValueType *value, const Composite *owner,
		  const char *property)
{
	ValueType outside_list = *value;
	bool is_array;
	Composite *composite;
	ListCell *cell;

	outside_list.element = NULL;
	is_array = owner != NULL && value->element != NULL && value_type_is_empty(&outside_list);
	value = is_array ? value->element : value;
	composite = composite_of(planner, value, owner, property);
	if (composite != NULL || value_type_is_empty(value))
		widen(attribute, (Attribute){NULL, composite, InvalidOid, is_array});
	else if (value->is_open || value->objects || value->ancestors || value->element)
		make_jsonb(attribute);
	foreach(cell, value->scalars)
		widen(attribute, (Attribute){NULL, NULL, type_of_scalar(lfirst(cell)), is_array});
	foreach(cell, composite ? value->objects : NIL)
		add_object(planner, composite, lfirst(cell));
}

/* The writer matches names without regard to case and underscores. */
static const char *
attribute_name(const char *property)
{
	const char *name = sql_name_of(property);

	return strlen(name) < NAMEDATALEN && words_alike(name, property) ? name : property;
}

static Attribute *
attribute_of(Composite *composite, const char *property)
{
	Attribute *attribute =
		words_find_named(composite->attributes, offsetof(Attribute, name), property, true);

	if (attribute != NULL)
		return attribute;
	attribute = palloc0(sizeof(Attribute));
	attribute->name = attribute_name(property);
	composite->attributes = lappend(composite->attributes, attribute);
	composite->is_unfit |= *property == '\0' || strlen(attribute->name) >= NAMEDATALEN ||
						   list_length(composite->attributes) > MaxHeapAttributeNumber;
	return attribute;
}

static void
add_object(Planner *planner, Composite *composite, const MappedObject *object)
{
	List *filled = NIL;
	ListCell *cell;

	check_stack_depth();
	if (list_member_ptr(composite->objects, object))
		return;
	composite->objects = lappend(composite->objects, unconstify(MappedObject *, object));
	foreach(cell, object->properties)
	{
		const PropertyType *property = lfirst(cell);
		Attribute *attribute;

		CHECK_FOR_INTERRUPTS();
		if (value_type_is_empty(&property->value) || strcmp(property->name, REFERENCES_KEY) == 0)
			continue;
		attribute = attribute_of(composite, property->name);
		composite->is_unfit |= list_member_ptr(filled, attribute);
		filled = lappend(filled, attribute);
		add_value(planner, attribute, &property->value, composite, attribute->name);
	}
	list_free(filled);
}

/* There are no arrays of arrays. */
static void
settle(Attribute *attribute)
{
	const Composite *composite = attribute->composite;

	if (composite ? composite->is_unfit || composite->attributes == NIL
				  : !OidIsValid(attribute->type) ||
						(attribute->is_array && !OidIsValid(get_array_type(attribute->type))))
		make_jsonb(attribute);
}

/* Appends those that this visit has not met, each after its parts. */
static List *
list_contained(List *composites, Composite *composite, int visit)
{
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (composite == NULL || composite->visit == visit)
		return composites;
	composite->visit = visit;
	foreach(cell, composite->attributes)
		composites = list_contained(composites, ((Attribute *) lfirst(cell))->composite, visit);
	return lappend(composites, composite);
}

/* By names, so that the order of the statements does not count. */
static int
compare_edges(const ListCell *left, const ListCell *right)
{
	const Edge *a = lfirst(left);
	const Edge *b = lfirst(right);

	if (a->precedence != b->precedence)
		return (int) a->precedence - (int) b->precedence;
	return a->owner != b->owner ? strcmp(a->owner->identity, b->owner->identity)
								: strcmp(a->attribute->name, b->attribute->name);
}

/* Takes its composite from each attribute that has one. */
static List *
detach_edges(List *edges, Composite *owner)
{
	ListCell *cell;

	foreach(cell, owner->attributes)
	{
		Attribute *attribute = lfirst(cell);
		Edge *edge;

		settle(attribute);
		if (attribute->composite == NULL)
			continue;
		edge = palloc(sizeof(Edge));
		*edge = (Edge){owner, attribute, attribute->composite,
					   attribute->composite->depth > 0 ? PRECEDENCE_INLINE
					   : attribute->is_array		   ? PRECEDENCE_COLLECTION
													   : PRECEDENCE_ASSOCIATION};
		attribute->composite = NULL;
		edges = lappend(edges, edge);
	}
	return edges;
}

static void
break_cycles(Planner *planner)
{
	List *edges = NIL;
	ListCell *cell;

	foreach(cell, planner->composites)
		edges = detach_edges(edges, lfirst(cell));
	list_sort(edges, compare_edges);
	foreach(cell, edges)
	{
		const Edge *edge = lfirst(cell);

		list_free(list_contained(NIL, edge->target, ++planner->nvisits));
		if (edge->owner->visit == planner->nvisits)
			make_jsonb(edge->attribute);
		else
			edge->attribute->composite = edge->target;
	}
}

CompositePlan
composite_plan_of(List *statements, const char *namespace)
{
	Planner planner = {namespace, table_new(CurrentMemoryContext)};
	ResultModel *model = result_model_create();
	CompositePlan plan = {0};
	ListCell *cell;

	foreach(cell, statements)
	{
		const Statement *statement = lfirst(cell);
		Attribute *result = palloc0(sizeof(Attribute));

		result->name = statement->id;
		add_value(&planner, result, result_model_of(model, statement), NULL, NULL);
		plan.results = lappend(plan.results, result);
	}
	break_cycles(&planner);
	planner.nvisits++;
	foreach(cell, plan.results)
	{
		settle(lfirst(cell));
		plan.composites = list_contained(plan.composites, ((Attribute *) lfirst(cell))->composite,
										 planner.nvisits);
	}
	return plan;
}
