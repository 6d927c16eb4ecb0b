/*
 * dynamic_context.h
 *	  The state of dynamic SQL while it is applied, as in MyBatis' class.  Private to render/.
 */
#ifndef PGBATIS_DYNAMIC_CONTEXT_H
#define PGBATIS_DYNAMIC_CONTEXT_H

#include "render/marked_sql.h"
#include "render/scope.h"
#include "util/limit.h"

/* The <trim> or the item of a <foreach> that text is going through; NULL at the top. */
typedef struct NodeFrame
{
	struct NodeFrame *outer;
	const ScriptNode *node;

	/* Of a FOREACH. */
	Value *item;
	Value *index;
	const SqlText *separator; /* that is due before this item, or NULL */
	bool has_text;

	int origin; /* where a TRIM's content begins in the marked SQL */
} NodeFrame;

typedef struct DynamicContext
{
	Scope *scope;
	MarkedSql *marked;
	Whereabouts *where;
	RenderGuide *guide;
	StringInfoData pending;	 /* a stack of text that is not yet appended */
	int text_start;			 /* where on that stack the text that is being added begins */
	const Place *empty_text; /* of a ${} that gave nothing, until what follows it is known */
	bool started;
	int work;
} DynamicContext;

static inline void
dynamic_append(DynamicContext *dynamic, StringInfo buffer, const char *bytes, int length)
{
	if (unlikely(length >= buffer->maxlen - buffer->len))
	{
		limit_check_memory(dynamic->scope->context->memory, length);
		enlargeStringInfo(buffer, length);
	}
	memcpy(buffer->data + buffer->len, bytes, length);
	buffer->len += length;
	buffer->data[buffer->len] = '\0';
}

static inline Value *
dynamic_evaluate(DynamicContext *dynamic, const ScriptNode *node, const Formula *formula,
				 const Place *place)
{
	if (unlikely(dynamic->guide != NULL))
		return dynamic->guide->evaluate(dynamic->guide, node, formula, &dynamic->scope->names);
	if (formula->fault != NULL)
		fault_raise(formula->fault, dynamic->where);
	dynamic->where->place = place;
	return expr_evaluate(formula->expression, &dynamic->scope->names);
}

#endif
