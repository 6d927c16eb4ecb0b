/*
 * dry_run.c
 *	  Guides the renderer, and traces SQL back to the script.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/condition_solver.h"
#include "analyze/dry_run.h"
#include "analyze/stand_ins.h"
#include "executor/parameter_types.h"
#include "render/sql_lexer.h"
#include "util/subxact.h"

/* How many bytes on each side of an error are compared with the script's text. */
#define MAX_CONTEXT 200

/* Each <foreach> around an expression doubles how often it is evaluated. */
#define MAX_EVALUATIONS 10000

static void
note_taken(const Trial *trial, const Branch *branch)
{
	MemoryContext caller = MemoryContextSwitchTo(trial->keep);

	trial->variant->taken = bms_add_member(trial->variant->taken, branch->number);
	MemoryContextSwitchTo(caller);
}

/* Returns NULL if the expression fails or may not be evaluated. */
static Value *
evaluate(const FormulaUse *use, ExprScope *names, bool as_test)
{
	return use->reading->is_opaque ? NULL
								   : solver_evaluate(use->formula->expression, names, as_test);
}

static Value *
guide_test(const Trial *trial, const FormulaUse *use, ExprScope *names)
{
	const Condition *condition = use->branch->condition;
	Value *outcome = value_bool(true);

	if (condition != NULL && (outcome = evaluate(use, names, true)) == NULL)
	{
		trial->variant->is_forced = true;
		outcome = value_bool(condition->outcome != NULL &&
							 condition->outcome->guess->kind == GUESS_LITERAL);
	}
	if (outcome->boolean)
		note_taken(trial, use->branch);
	return outcome;
}

static Value *
guide_loop(const Trial *trial, const FormulaUse *use, ExprScope *names)
{
	Variant *variant = trial->variant;
	Value *items = evaluate(use, names, false);

	if (items != NULL && items->kind == VALUE_NULL && use->node->nullable)
		items = value_list(NULL, 0);
	if (items == NULL || (items->kind != VALUE_LIST && items->kind != VALUE_MAP))
	{
		variant->is_forced = true;
		variant->is_refused |= items != NULL;
		items = value_list(NULL, 0);
		value_list_append(items, value_null());
	}
	if ((items->kind == VALUE_LIST ? items->list.count : items->map.count) > 0)
		note_taken(trial, use->branch);
	else if (variant->empty_loop == NULL)
		variant->empty_loop = use->branch;
	return items;
}

static Value *
guide_substitution(const Trial *trial, FormulaUse *use, ExprScope *names)
{
	Value *text = evaluate(use, names, false);

	if (text != NULL && text->kind == VALUE_NULL)
		text = use->reading->variables ? NULL : value_authored(value_cstring(""));
	if (text != NULL)
		text = value_to_string(text);
	if (text == NULL || !text->authored || text->string.authored != NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(trial->keep);

		trial->variant->blanks = list_append_unique_ptr(trial->variant->blanks, use);
		MemoryContextSwitchTo(caller);
		text = value_authored(value_cstring(BLANK_MARK));
	}
	table_put(trial->substituted, &use->formula, sizeof(void *), text);
	return text;
}

static Value *
guide_formula(RenderGuide *guide, const ScriptNode *node, const Formula *formula, ExprScope *names)
{
	Trial *trial = (Trial *) guide;
	FormulaUse *use = outline_use(trial->outline, formula);
	Value *value;

	if (++trial->nevaluations > MAX_EVALUATIONS)
		ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
				errmsg("loops are nested too deeply to be checked"));
	if (node == NULL)
		return guide_substitution(trial, use, names);
	if (node->kind == SCRIPT_IF)
		return guide_test(trial, use, names);
	if (node->kind == SCRIPT_FOREACH)
		return guide_loop(trial, use, names);
	value = evaluate(use, names, false);
	return value ? value : value_cstring("");
}

static void
render(void *arg)
{
	Trial *trial = arg;
	RenderContext context = {&trial->where, NULL, CurrentMemoryContext, &trial->guide};

	/* An expression may assign to a part of the parameter, so this is not the variant's copy. */
	Variables *variables = &trial->outline->variables;

	trial->rendering = render_guided(trial->outline->statement,
									 variable_value(variables, variables->root), &context);
}

ErrorData *
trial_render(Trial *trial)
{
	trial->guide.evaluate = guide_formula;
	trial->substituted = table_new(CurrentMemoryContext);
	trial->where.place = &trial->outline->statement->place;
	note_taken(trial, linitial(trial->outline->branches));
	return subxact_try(render, trial, true);
}

/* Text without its white space, and with each placeholder as one "$". */
typedef struct Squeezed
{
	StringInfoData text;
	List *spans;
} Squeezed;

/* From "start" on, the text is from this line. */
typedef struct Span
{
	int start;
	Place place;
	const Branch *branch;
} Span;

static void
begin_span(Squeezed *source, Place place, const Branch *branch)
{
	Span *span = palloc(sizeof(Span));

	*span = (Span){source->text.len, place, branch};
	source->spans = lappend(source->spans, span);
}

static void
squeeze_piece(const Trial *trial, Squeezed *source, const Piece *piece, const Branch *branch)
{
	const Formula *formula = &piece->substitution;
	const Value *substituted = table_get(trial->substituted, &formula, sizeof(void *));
	const char *text = substituted ? substituted->string.data : piece->text;
	int length = substituted ? substituted->string.length : piece->length;
	Place place = piece->place;

	begin_span(source, place, branch);
	if (piece->kind == PIECE_PLACEHOLDER)
	{
		appendStringInfoChar(&source->text, '$');
		return;
	}
	for (int i = 0; i < length; i++)
		if (!sql_is_space(text[i]))
			appendStringInfoChar(&source->text, text[i]);
		else if (text[i] == '\n' && substituted == NULL)
		{
			place.line++;
			begin_span(source, place, branch);
		}
}

static Squeezed
squeeze_script(const Trial *trial)
{
	Squeezed source = {0};
	ListCell *cell;
	ListCell *piece;

	initStringInfo(&source.text);
	foreach(cell, trial->outline->passages)
	{
		const Passage *passage = lfirst(cell);

		if (variant_takes(trial->variant, passage->branch))
			foreach(piece, passage->text->pieces)
				squeeze_piece(trial, &source, lfirst(piece), passage->branch);
	}
	return source;
}

/* Returns where the byte at "offset" has gone, or the last byte if it is past the end. */
static int
squeeze_sql(StringInfo out, const char *sql, int offset)
{
	int position = 0;

	initStringInfo(out);
	for (int i = 0; sql[i] != '\0'; i++)
	{
		if (sql_is_space(sql[i]) ||
			(sql_is_digit(sql[i]) && out->len > 0 && out->data[out->len - 1] == '$'))
			continue;
		if (i <= offset)
			position = out->len;
		appendStringInfoChar(out, sql[i]);
	}
	return position;
}

static int
common_context(const StringInfoData *a, int in_a, const StringInfoData *b, int in_b)
{
	int after = 0;
	int before = 0;

	while (after < MAX_CONTEXT && in_a + after < a->len && in_b + after < b->len &&
		   a->data[in_a + after] == b->data[in_b + after])
		after++;
	while (after > 0 && before < Min(MAX_CONTEXT, Min(in_a, in_b)) &&
		   a->data[in_a - before - 1] == b->data[in_b - before - 1])
		before++;
	return before + after;
}

/*
 * The renderer keeps no record of where each byte came from, which calls would pay for.  So the
 * source is the text, of the branches taken, that has most in common with the error's surroundings.
 */
void
trial_locate(const Trial *trial, const char *sql, int offset, Failure *failure)
{
	Squeezed source;
	StringInfoData command;
	int position;
	int best = -1;
	int longest = 0;
	ListCell *cell;

	failure->place = trial->outline->statement->place;
	failure->branch = linitial(trial->outline->branches);
	if (offset < 0)
		return;

	source = squeeze_script(trial);
	position = squeeze_sql(&command, sql, offset);
	for (int i = 0; i < source.text.len; i++)
	{
		int common = common_context(&source.text, i, &command, position);

		CHECK_FOR_INTERRUPTS();
		if (common > longest)
		{
			best = i;
			longest = common;
		}
	}
	foreach(cell, source.spans)
	{
		const Span *span = lfirst(cell);

		if (span->start > best)
			break;
		failure->place = span->place;
		failure->branch = span->branch;
	}
}
