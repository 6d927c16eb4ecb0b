/*
 * estimate.c
 *	  Finds a lower bound for the size of a result, without writing it.
 *
 * An object that several others refer to is written once for each, so a result can be exponentially
 * larger than its graph.  Here each object is measured once, and counts with that size wherever it
 *is met again.  An object that is met inside itself counts as nothing.  What is left has no cycle,
 *and each path through it is one that the writers take too, so the sum is never too large.
 *
 * Where there are cycles it can be far too small.  So, while the budget lasts, more and more of the
 * top levels are followed path by path, and what is below each path is measured afresh.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "compat.h"
#include "emit/estimate.h"

#define BRACKETS 2
#define AROUND_A_NAME 3 /* its quotes and the colon */

typedef struct Measured
{
	const GraphObject *object;
	Size size;
} Measured;

typedef struct Estimator
{
	View view;
	Table *measured;
	int exact_depth;
	int64 budget; /* of steps; past it, the rest counts as nothing */
	bool met_cycle;
} Estimator;

static Size measure(Estimator *estimator, const Content *content);

/* Anything past what can be allocated is as good as any more. */
static inline Size
add_sizes(Size a, Size b)
{
	return Min(a + b, MaxAllocSize + 1);
}

static Size
measure_fields(Estimator *estimator, const Content *object)
{
	Size size = BRACKETS;
	ListCell *cell;

	view_enter(&estimator->view, object);
	foreach(cell, object->fields->fields)
	{
		const Field *field = view_present(object, lfirst(cell));
		Content content;

		if (field == NULL)
			continue;
		view_field(&estimator->view, object, field, &content);
		size = add_sizes(size + field->length + AROUND_A_NAME, measure(estimator, &content));
	}
	view_leave(&estimator->view);
	return size;
}

static Size
measure_afresh(Estimator *estimator, const Content *object)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis estimate", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	Size size;

	estimator->measured = table_new(memory);
	size = measure_fields(estimator, object);
	estimator->measured = NULL;
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
	return size;
}

static Size
measure_object(Estimator *estimator, const Content *object)
{
	Measured *measured;

	if (object->fields == &object->object->shape->identity)
	{
		estimator->met_cycle = true;
		return 0;
	}
	if (!object->whole || estimator->view.depth < estimator->exact_depth)
		return measure_fields(estimator, object);
	if (estimator->measured == NULL)
		return measure_afresh(estimator, object);

	measured = table_get(estimator->measured, &object->object, sizeof(GraphObject *));
	if (measured == NULL)
	{
		measured = palloc(sizeof(Measured));
		*measured = (Measured){object->object, measure_fields(estimator, object)};
		table_put(estimator->measured, &measured->object, sizeof(GraphObject *), measured);
	}
	return measured->size;
}

static Size
measure(Estimator *estimator, const Content *content)
{
	Size size = 1; /* a bracket; each member has a comma or the other after it */

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (--estimator->budget < 0)
		return 0;
	if (content->kind == CONTENT_OBJECT)
		return measure_object(estimator, content);
	if (content->kind == CONTENT_VALUE && content->type->format == FORMAT_TEXT)
		return VARSIZE_ANY_EXHDR(DatumGetPointer(content->datum));
	if (content->kind != CONTENT_LIST)
		return 0;

	object_list_foreach(member, content->object)
	{
		Content inner;

		if (view_member(&estimator->view, content, member, &inner))
			size = add_sizes(size + 1, measure(estimator, &inner));
	}
	return size;
}

Size
estimate_least_size(const Content *result, int64 budget)
{
	Estimator estimator = {.budget = budget};
	Size largest = 0;

	if (result->kind != CONTENT_OBJECT && result->kind != CONTENT_LIST)
		return 0;

	/* Under paths to expand, an object's size depends on the way to it. */
	if (result->expansion != NULL && !result->expansion->everything)
		return 0;

	view_init(&estimator.view, CurrentMemoryContext);
	do
	{
		Size size = measure(&estimator, result);

		largest = Max(largest, size);
		estimator.exact_depth += 2;
	} while (estimator.met_cycle && estimator.budget > 0 && largest <= MaxAllocSize);
	return largest;
}
