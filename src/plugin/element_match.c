/*
 * element_match.c
 *	  Finds the elements of a collection again after interceptors have changed the list.
 *
 * An element is known by being unchanged, or else by its ids.  If the list has kept its length and
 * no element is known to have moved, the others are known by their positions.  Elements that look
 * alike can still differ in their nested selects, and a change can make one look like another.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "plugin/element_match.h"
#include "plugin/json_nodes.h"

/* The two lists have an Element for each position, and a match completes both. */
typedef struct Matching
{
	List *shown;
	List *returned;
	int nmatched;	 /* of the returned */
	bool has_copies; /* or elements that have come to look like another */
} Matching;

/* The shown elements that have one key. */
typedef struct Candidates
{
	List *elements;
	int nreturned; /* with that key */
	int next;
} Candidates;

static List *
read_elements(const JsonbValue *array, List *originals)
{
	List *elements = NIL;

	for (uint32 i = 0; i < JsonContainerSize(array->val.binary.data); i++)
	{
		Element *element = value_alloc(sizeof(Element));
		JsonbValue *node = getIthJsonbValueFromContainer(array->val.binary.data, i);

		*element =
			originals ? (Element){list_nth(originals, (int) i), node} : (Element){.after = node};
		elements = lappend(elements, element);
	}
	return elements;
}

static void
pair(Matching *matching, Element *shown, Element *returned)
{
	shown->after = returned->after;
	*returned = *shown;
	matching->nmatched++;
}

/* By all of the element, or by the properties in "ids".  Empty if it has none of those. */
static StringInfo
key_of(const JsonbValue *node, List *ids)
{
	StringInfo key = value_alloc(sizeof(StringInfoData));
	bool has_any = ids == NIL;
	ListCell *cell;

	*key = (StringInfoData){.data = palloc(MAXIMUM_ALIGNOF), .maxlen = MAXIMUM_ALIGNOF};
	if (ids == NIL)
		node_append_key(key, node);
	foreach(cell, ids)
	{
		const JsonbValue *id = node_member(node, ((Field *) lfirst(cell))->name);

		has_any |= id != NULL;
		node_append_key(key, id);
	}
	key->len = has_any ? key->len : 0;
	return key;
}

/* For each returned element its Candidates, or NULL. */
static List *
find_candidates(const Matching *matching, List *ids)
{
	Table *by_key = table_new(CurrentMemoryContext);
	List *found = NIL;
	ListCell *cell;

	foreach(cell, matching->shown)
	{
		StringInfo key = key_of(((Element *) lfirst(cell))->before, ids);
		Candidates **candidates;

		CHECK_FOR_INTERRUPTS();
		if (key->len == 0)
			continue;
		candidates = (Candidates **) table_enter(by_key, key->data, key->len);
		*candidates = *candidates ? *candidates : palloc0(sizeof(Candidates));
		(*candidates)->elements = lappend((*candidates)->elements, lfirst(cell));
	}
	foreach(cell, matching->returned)
	{
		StringInfo key = key_of(((Element *) lfirst(cell))->after, ids);
		Candidates *candidates = table_get(by_key, key->data, key->len);

		CHECK_FOR_INTERRUPTS();
		if (candidates != NULL)
			candidates->nreturned++;
		found = lappend(found, candidates);
	}
	return found;
}

static bool
has_kept_length(const Matching *matching)
{
	return list_length(matching->shown) == list_length(matching->returned);
}

/* Returns NULL if it cannot be told which of them the element at that position is. */
static Element *
choose_candidate(Matching *matching, Candidates *candidates, bool by_ids, int position)
{
	int nshown = list_length(candidates->elements);

	if (nshown == candidates->nreturned && (nshown == 1 || !by_ids))
		return list_nth(candidates->elements, candidates->next++);
	if (!by_ids && has_kept_length(matching))
	{
		Element *shown = list_nth(matching->shown, position);
		const Element *returned = list_nth(matching->returned, position);

		return node_same(shown->before, returned->after) ? shown : NULL;
	}
	matching->has_copies |= nshown == 1;
	return nshown == 1 ? linitial(candidates->elements) : NULL;
}

/* With "any_will_do", no nested select is at stake, and a match only keeps the values' types. */
static void
match_by(Matching *matching, List *ids, bool any_will_do)
{
	List *found;
	ListCell *cell;

	if (matching->nmatched == list_length(matching->returned))
		return;
	found = find_candidates(matching, ids);
	foreach(cell, matching->returned)
	{
		Candidates *candidates = list_nth(found, foreach_current_index(cell));
		Element *returned = lfirst(cell);
		Element *shown;

		if (candidates == NULL || returned->original != NULL)
			continue;
		shown = any_will_do ? linitial(candidates->elements)
							: choose_candidate(matching, candidates, ids != NIL,
											   foreach_current_index(cell));
		if (shown != NULL)
			pair(matching, shown, returned);
	}
}

/* The ids of all the elements' maps, which differ under a discriminator. */
static List *
id_fields(const Matching *matching)
{
	List *ids = NIL;
	ListCell *cell;
	ListCell *id;

	foreach(cell, matching->shown)
		foreach(id, object_behind(((Element *) lfirst(cell))->original)->shape->identity.fields)
			if (((Field *) lfirst(id))->kind != FIELD_DISTANCE)
				ids = list_append_unique_ptr(ids, lfirst(id));
	return ids;
}

static void
match_by_position(Matching *matching)
{
	ListCell *shown;
	ListCell *returned;

	if (!has_kept_length(matching))
		return;
	forboth(shown, matching->shown, returned, matching->returned)
		if (((Element *) lfirst(returned))->original != NULL &&
			((Element *) lfirst(returned))->original != ((Element *) lfirst(shown))->original)
			return;
	forboth(shown, matching->shown, returned, matching->returned)
		if (((Element *) lfirst(returned))->original == NULL)
			pair(matching, lfirst(shown), lfirst(returned));
}

/* An object that is left over on each side may well be the same one. */
static bool
may_lose_selects(const Matching *matching)
{
	bool has_stranger = matching->has_copies;
	ListCell *cell;

	foreach(cell, matching->returned)
	{
		const Element *returned = lfirst(cell);

		has_stranger |= returned->original == NULL && node_is_object(returned->after);
	}
	foreach(cell, has_stranger ? matching->shown : NIL)
	{
		const Element *shown = lfirst(cell);

		if (shown->after == NULL && (object_behind(shown->original)->flags & OBJECT_HAS_SELECTS))
			return true;
	}
	return false;
}

static void
refuse_change(const Statement *statement, const char *property)
{
	StringInfo names = makeStringInfo();
	ListCell *cell;

	foreach(cell, statement->interceptors[INTERCEPT_RESULT])
		appendStringInfo(names, "%s\"%s\"", names->len > 0 ? " or " : "",
						 ((Interceptor *) lfirst(cell))->name);
	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("interceptor %s changed the elements of \"%s\" beyond recognition", names->data,
				   property),
			errdetail("They have nested selects, which are filled in afterwards."),
			errhint("Keep their <id> properties, or else their number and order."));
}

List *
elements_match(const Statement *statement, const char *property, List *originals,
			   const JsonbValue *before, const JsonbValue *after)
{
	Matching matching = {read_elements(before, originals), read_elements(after, NIL)};
	List *ids;

	if (node_same(before, after))
	{
		match_by_position(&matching);
		return matching.returned;
	}
	ids = id_fields(&matching);
	match_by(&matching, NIL, false);
	if (ids != NIL)
		match_by(&matching, ids, false);
	match_by_position(&matching);
	if (may_lose_selects(&matching))
		refuse_change(statement, property);
	match_by(&matching, ids, true);
	return matching.returned;
}
