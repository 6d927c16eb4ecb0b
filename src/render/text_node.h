/*
 * text_node.h
 *	  How a running script writes text into its Draft.  Private to this module.
 */
#ifndef PGBATIS_TEXT_NODE_H
#define PGBATIS_TEXT_NODE_H

#include "render/draft.h"
#include "render/scope.h"
#include "util/limit.h"

/* The <trim> or the item of a <foreach> that text is going through; NULL at the top. */
typedef struct Frame
{
	struct Frame *outer;
	const ScriptNode *node;

	/* Of a FOREACH. */
	Value *item;
	Value *index;
	const SqlText *separator; /* that is due before this item, or NULL */
	bool has_text;
} Frame;

typedef struct Runner
{
	Scope *scope;
	Draft *draft;
	Whereabouts *where;
	RenderGuide *guide;
	StringInfoData piece;	 /* a stack: each user gives back what it added */
	int text_start;			 /* where on that stack the text that is being added begins */
	const Place *empty_text; /* of a ${} that gave nothing, until what follows it is known */
	bool started;
	int work;
} Runner;

static inline void
runner_append(Runner *runner, StringInfo buffer, const char *bytes, int length)
{
	if (unlikely(length >= buffer->maxlen - buffer->len))
	{
		limit_check_memory(runner->scope->context->memory, length);
		enlargeStringInfo(buffer, length);
	}
	memcpy(buffer->data + buffer->len, bytes, length);
	buffer->len += length;
	buffer->data[buffer->len] = '\0';
}

static inline Value *
runner_evaluate(Runner *runner, const ScriptNode *node, const Formula *formula, const Place *place)
{
	if (unlikely(runner->guide != NULL))
		return runner->guide->evaluate(runner->guide, node, formula, &runner->scope->names);
	if (formula->fault != NULL)
		fault_raise(formula->fault, runner->where);
	runner->where->place = place;
	return expr_evaluate(formula->expression, &runner->scope->names);
}

/* Puts the text on the runner's stack, with holes for its placeholders and callers' text. */
extern void piece_add_text(Runner *runner, const Frame *frame, const SqlText *text);

/* Moves the piece that begins at "start" on the stack into the draft. */
extern void piece_emit(Runner *runner, Frame *frame, int start);

/* Both of those.  "text" may be NULL. */
extern void piece_emit_text(Runner *runner, Frame *frame, const SqlText *text);

#endif
