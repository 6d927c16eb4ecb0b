/*
 * eval.c
 *	  Evaluates a parsed expression.
 *
 * "object" is the current object that tree.h describes.  The root is no Value, since its names
 * live in the scope, so a NULL pointer stands for it.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javalib/method_lookup.h"
#include "ognl/member.h"
#include "util/limit.h"
#include "value/coerce.h"
#include "value/operator.h"

#define ROOT NULL

/* Calls with no more arguments than this keep them on the stack. */
#define FEW_ARGUMENTS 4

/* Projections and selections measure the call's memory once for this many elements. */
#define ELEMENTS_PER_CHECK 256

/* An error's context quotes at most this many bytes of the expression. */
#define MAX_QUOTED_EXPRESSION 200

typedef struct Evaluation
{
	ExprScope *scope;
	Value *variables; /* a map, or NULL before the first #name = ... */
	uint32 elements_seen;
} Evaluation;

static Value *evaluate_compound(const ExprNode *node, Value *object, Evaluation *state);

static inline Value *
require_members(Value *object, const Evaluation *state)
{
	if (unlikely(object->kind == VALUE_NULL) && state->scope->refuses_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("cannot read a property or an element of null"),
				errdetail("That is an error with mybatisVersion 3.6."),
				errhint("Test the object first, as in \"user != null and user.name != null\"."));
	return object;
}

/* Whether the object is a null that makes the rest of a chain null. */
static inline bool
ends_chain(const Value *object, const Evaluation *state)
{
	return object != ROOT && object->kind == VALUE_NULL && !state->scope->refuses_null;
}

/* Names and literals are most of every expression, and need no stack frame. */
static inline Value *
evaluate(const ExprNode *node, Value *object, Evaluation *state)
{
	if (node->kind == EXPR_LITERAL)
		return node->literal;
	if (node->kind != EXPR_NAME)
		return evaluate_compound(node, object, state);
	if (object == ROOT)
		return state->scope->lookup(state->scope, node->name, node->name_length);
	return member_property(require_members(object, state), node->name, node->name_length);
}

static inline Value *
evaluate_child(const ExprNode *node, int position, Value *object, Evaluation *state)
{
	return evaluate(expr_child(node, position), object, state);
}

static Value *
require_value(Value *object)
{
	if (object == ROOT)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("the root of an expression has only properties"),
				errhint("Write _parameter for the parameter as a whole."));
	return object;
}

/* A parameter named "size" is written as just that, so _parameter.size stays the Map's size. */
static inline Value *
evaluate_step(const ExprNode *step, Value *object, Evaluation *state)
{
	Value *pseudo = NULL;

	if (step->of_parameter && object != ROOT && object->kind == VALUE_MAP)
		pseudo = member_pseudo_property(object, step->name);
	return pseudo ? pseudo : evaluate(step, object, state);
}

/* Returns the object after the first "count" steps, which may be the root. */
static Value *
follow_chain(const ExprNode *chain, int count, Value *object, Evaluation *state)
{
	for (int i = 0; i < count; i++)
	{
		const ExprNode *step = expr_child(chain, i);
		bool is_property =
			step->kind == EXPR_NAME || step->kind == EXPR_INDEX || step->kind == EXPR_SUBSCRIPT;

		/* A property of null ends the whole chain, so "absent.name.trim()" is null. */
		if (is_property && ends_chain(object, state))
			break;
		if (step->kind == EXPR_ROOT)
			object = ROOT;
		else if (step->kind != EXPR_THIS)
			object = evaluate_step(step, object, state);
	}
	return object;
}

static Value *
evaluate_chain(const ExprNode *chain, Value *object, Evaluation *state)
{
	return require_value(follow_chain(chain, list_length(chain->children), object, state));
}

static Value *
evaluate_index(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *index = evaluate_child(node, 0, ROOT, state);

	if (object != ROOT)
		return member_index(require_members(object, state), index);
	index = value_to_string(index);
	return state->scope->lookup(state->scope, value_to_cstring(index), index->string.length);
}

/* Leaves "first" slots free at the start. */
static Value **
evaluate_arguments(const ExprNode *node, int first, Value **few, Evaluation *state)
{
	int count = first + list_length(node->children);
	Value **args = count <= FEW_ARGUMENTS ? few : value_alloc(count * sizeof(Value *));

	for (int i = first; i < count; i++)
		args[i] = evaluate_child(node, i - first, ROOT, state);
	return args;
}

static Value *
evaluate_method(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *few[FEW_ARGUMENTS];
	Value **args = evaluate_arguments(node, 1, few, state);

	/* In MyBatis a method of Map sees the bindings here, but a getter can only mean the bean's. */
	if (object == ROOT && !node->methods->by_kind[VALUE_MAP])
		object = state->scope->lookup(state->scope, "_parameter", (int) strlen("_parameter"));
	args[0] = require_value(object);
	return member_call(node, args, 1 + list_length(node->children));
}

static Value *
evaluate_static(const ExprNode *node, Evaluation *state)
{
	Value *few[FEW_ARGUMENTS];
	Value **args = evaluate_arguments(node, 0, few, state);
	int nargs = list_length(node->children);
	Value *result =
		state->scope->call_static(state->scope, node->class_name, node->name, args, nargs);

	if (result)
		return result;
	if (!node->builtin)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg("static %s \"@%s@%s\" is not known",
					   node->kind == EXPR_STATIC_FIELD ? "field" : "method", node->class_name,
					   node->name),
				errhint("Give it an SQL function with pgbatis.register_static."));
	return builtin_call(node->builtin, args, nargs);
}

/* A projection or a selection.  Items that it appends to its own source are not visited. */
static Value *
evaluate_each(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *result = value_list(NULL, 0);
	Value source;

	if (require_value(object)->kind == VALUE_NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("cannot go through the elements of null"),
				errhint("Test the value with \"!= null\" first."));
	source = *coerce_elements(object);
	result->authored = source.authored;
	for (int i = 0; i < source.list.count; i++)
	{
		Value *item = source.list.items[i];
		Value *outcome = evaluate_child(node, 0, item, state);

		CHECK_FOR_INTERRUPTS();
		if (++state->elements_seen % ELEMENTS_PER_CHECK == 0)
			limit_check_memory(state->scope->memory, 0);
		if (node->kind == EXPR_PROJECT)
			value_list_append(result, outcome);
		else if (coerce_truth(outcome))
		{
			if (node->name[0] == '$')
				result->list.count = 0;
			value_list_append(result, item);
			if (node->name[0] == '^')
				break;
		}
	}
	return result;
}

static Value *
evaluate_list(const ExprNode *node, Value *object, Evaluation *state)
{
	int count = list_length(node->children);
	Value *list = value_list(value_alloc(count * sizeof(Value *)), count);

	for (int i = 0; i < count; i++)
		list->list.items[i] = evaluate_child(node, i, object, state);
	list->authored = true;
	return list;
}

static Value *
evaluate_map(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *map = value_map();

	for (int i = 0; i < list_length(node->children); i += 2)
	{
		Value *key = evaluate_child(node, i, object, state);

		CHECK_FOR_INTERRUPTS();
		value_map_store(map, key, evaluate_child(node, i + 1, object, state));
	}
	map->authored = true;
	return map;
}

/* Once the left side is a string every "+" joins, so a run of them is joined in one go. */
static Value *
join_run(const ExprNode *node, int *position, Value *left, Value *object, Evaluation *state)
{
	int end = *position;
	int count = 0;
	Value **parts;

	while (end < list_length(node->children) && expr_child(node, end)->joined_by == OPERATOR_ADD)
		end++;
	parts = value_alloc((end - *position + 1) * sizeof(Value *));
	parts[count++] = left;
	while (*position < end)
		parts[count++] = value_to_string(evaluate_child(node, (*position)++, object, state));
	return value_concat(parts, count);
}

/* OGNL makes any chain null when the current object is, except beside "in". */
static inline Value *
evaluate_operand(const ExprNode *node, ExprOperator op, Value *object, Evaluation *state)
{
	if (op == OPERATOR_IN && node->kind == EXPR_CHAIN)
		return evaluate_chain(node, object, state);
	return evaluate(node, object, state);
}

static Value *
evaluate_operation(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *left =
		evaluate_operand(expr_child(node, 0), expr_child(node, 1)->joined_by, object, state);

	for (int i = 1; i < list_length(node->children);)
	{
		const ExprNode *right = expr_child(node, i);
		ExprOperator op = right->joined_by;

		CHECK_FOR_INTERRUPTS();
		if (op == OPERATOR_ADD && left->kind == VALUE_STRING)
			left = join_run(node, &i, left, object, state);
		else
		{
			left = operator_apply(op, left, evaluate_operand(right, op, object, state));
			i++;
		}
	}
	return left;
}

/*
 * Evaluates as much of "and", "or", "?:" or a sequence as it takes to know which child gives its
 * value.  Returns that child, or NULL with *result set if it has been evaluated already.
 */
static const ExprNode *
choose_child(const ExprNode *node, Value *object, Evaluation *state, Value **result)
{
	int last = list_length(node->children) - 1;

	if (node->kind == EXPR_CONDITIONAL)
		return expr_child(node, coerce_truth(evaluate_child(node, 0, object, state)) ? 1 : 2);
	for (int i = 0; i < last; i++)
	{
		*result = evaluate_child(node, i, object, state);
		if (node->kind != EXPR_SEQUENCE && coerce_truth(*result) == (node->kind == EXPR_OR))
			return NULL;
	}
	return expr_child(node, last);
}

static void
store(Value *object, Value *key, Value *value, Evaluation *state)
{
	if (object != ROOT)
		member_store(object, key, value);
	else
		state->scope->assign(state->scope, value_to_cstring(key),
							 value_to_string(key)->string.length, value);
}

static void
assign(const ExprNode *target, Value *object, Value *value, Evaluation *state)
{
	Value *unused;

	check_stack_depth();
	switch (target->kind)
	{
		case EXPR_NAME:
			store(object, value_authored(value_cstring(target->name)), value, state);
			break;
		case EXPR_INDEX:
			store(object, evaluate_child(target, 0, ROOT, state), value, state);
			break;
		case EXPR_VARIABLE:
			if (!state->variables)
				state->variables = value_map();
			value_map_put(state->variables, target->name, target->name_length, value);
			break;
		case EXPR_CHAIN:
			object = follow_chain(target, list_length(target->children) - 1, object, state);
			assign(llast(target->children), object, value, state);
			break;
		case EXPR_AND:
		case EXPR_OR:
		case EXPR_CONDITIONAL:
		case EXPR_SEQUENCE:
			/* So the slip "a != null and a = 1" is an assignment, as in MyBatis. */
			target = choose_child(target, object, state, &unused);
			if (target)
				assign(target, object, value, state);
			break;
		default:
			ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
					errmsg("the left side of \"=\" cannot be assigned to"),
					errhint("Compare with \"==\"."));
	}
}

static Value *
read_variable(const ExprNode *node, const Evaluation *state)
{
	Value *value =
		state->variables ? value_map_get(state->variables, node->name, node->name_length) : NULL;

	return value ? value : value_null();
}

static Value *
evaluate_compound(const ExprNode *node, Value *object, Evaluation *state)
{
	Value *value = NULL;

	check_stack_depth();
	switch (node->kind)
	{
		case EXPR_LITERAL:
		case EXPR_NAME:
			return evaluate(node, object, state);
		case EXPR_THIS:
			return require_value(object);
		case EXPR_ROOT:
			return require_value(ROOT);
		case EXPR_VARIABLE:
			return read_variable(node, state);
		case EXPR_LIST:
			return evaluate_list(node, object, state);
		case EXPR_MAP:
			return evaluate_map(node, object, state);
		case EXPR_CHAIN:
			return ends_chain(object, state) ? value_null() : evaluate_chain(node, object, state);
		case EXPR_INDEX:
			return evaluate_index(node, object, state);
		case EXPR_SUBSCRIPT:
			return member_subscript(require_members(require_value(object), state), node->name[0]);
		case EXPR_METHOD:
			return evaluate_method(node, object, state);
		case EXPR_PROJECT:
		case EXPR_SELECT:
			return evaluate_each(node, object, state);
		case EXPR_STATIC_FIELD:
		case EXPR_STATIC_CALL:
			return evaluate_static(node, state);
		case EXPR_NEW_ARRAY:
			return builtin_new_array(node->class_name, evaluate_child(node, 0, ROOT, state));
		case EXPR_INSTANCEOF:
			return value_bool(
				builtin_instanceof(evaluate_child(node, 0, object, state), node->class_name));
		case EXPR_NOT:
			return value_bool(!coerce_truth(evaluate_child(node, 0, object, state)));
		case EXPR_NEGATE:
			return operator_negate(evaluate_child(node, 0, object, state));
		case EXPR_COMPLEMENT:
			return operator_complement(evaluate_child(node, 0, object, state));
		case EXPR_OPERATION:
			return evaluate_operation(node, object, state);
		case EXPR_AND:
		case EXPR_OR:
		case EXPR_CONDITIONAL:
		case EXPR_SEQUENCE:
			node = choose_child(node, object, state, &value);
			return node ? evaluate(node, object, state) : value;
		case EXPR_ASSIGN:
			value = evaluate_child(node, 1, object, state);
			assign(expr_child(node, 0), object, value, state);
			return value;
	}
	pg_unreachable();
}

static void
report_expression(void *argument)
{
	const char *text = argument;
	int length = (int) strlen(text);
	int shown = pg_mbcliplen(text, length, MAX_QUOTED_EXPRESSION);

	errcontext("expression \"%.*s%s\"", shown, text, shown < length ? "..." : "");
}

Value *
expr_evaluate(const Expression *expression, ExprScope *scope)
{
	Evaluation state = {.scope = scope};
	ErrorContextCallback context = {error_context_stack, report_expression,
									unconstify(char *, expression->text)};
	Value *result;

	error_context_stack = &context;
	result = evaluate(expression->root, ROOT, &state);
	error_context_stack = context.previous;
	return result;
}

bool
expr_test(const Expression *expression, ExprScope *scope)
{
	Value *value = expr_evaluate(expression, scope);

	if (value->kind == VALUE_BOOL || value_is_number(value))
		return coerce_truth(value);
	return value->kind != VALUE_NULL;
}
