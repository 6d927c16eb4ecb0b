/*
 * row_layout.c
 *	  Compares copies of tuple descriptors with those of the type cache.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "api/row_layout.h"

typedef struct RowLayout
{
	const TypeCacheEntry *entry; /* which lasts as long as the connection */
	uint64 identifier;			 /* that it had when it last agreed with the descriptor */
	TupleDesc descriptor;
} RowLayout;

static List *
add_layouts(List *layouts, Oid type)
{
	RowLayout *layout;
	ListCell *cell;

	check_stack_depth();
	type = getBaseType(type);
	if (type_is_array(type))
		return add_layouts(layouts, get_element_type(type));
	if (!OidIsValid(get_typ_typrelid(type)))
		return layouts;
	foreach(cell, layouts)
		if (((RowLayout *) lfirst(cell))->entry->type_id == type)
			return layouts;

	layout = palloc(sizeof(RowLayout));
	layout->entry = lookup_type_cache(type, TYPECACHE_TUPDESC);
	layout->identifier = layout->entry->tupDesc_identifier;
	layout->descriptor = lookup_rowtype_tupdesc_copy(type, -1);
	layouts = lappend(layouts, layout);
	for (int i = 0; i < layout->descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(layout->descriptor, i);

		if (!attribute->attisdropped && attribute->attlen == -1)
			layouts = add_layouts(layouts, attribute->atttypid);
	}
	return layouts;
}

List *
row_layouts_of(Oid type)
{
	return add_layouts(NIL, type);
}

/* An attribute that has been added reads as null, and one that has been dropped keeps its size. */
static bool
still_agrees(RowLayout *layout)
{
	TupleDesc current;
	bool agrees = true;

	if (!SearchSysCacheExists1(TYPEOID, ObjectIdGetDatum(layout->entry->type_id)))
		return false;
	current = lookup_rowtype_tupdesc(layout->entry->type_id, -1);
	layout->identifier = layout->entry->tupDesc_identifier;
	for (int i = 0; i < layout->descriptor->natts; i++)
	{
		Form_pg_attribute was = TupleDescAttr(layout->descriptor, i);
		Form_pg_attribute is = TupleDescAttr(current, i);

		agrees &= is->attisdropped ? is->attlen == was->attlen && is->attalign == was->attalign
								   : is->atttypid == was->atttypid;
	}
	ReleaseTupleDesc(current);
	return agrees;
}

void
row_layouts_check(List *layouts)
{
	ListCell *cell;

	foreach(cell, layouts)
	{
		RowLayout *layout = lfirst(cell);

		if (unlikely(layout->identifier != layout->entry->tupDesc_identifier) &&
			!still_agrees(layout))
			ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
					errmsg("a composite type was changed while results of it were being returned"),
					errhint("Try again."));
	}
}
