/*
 * target_type.c
 *	  Reads from the catalog what a type is made of, and casts values to it.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "emit/target_type.h"

/* How values of one type become a TargetType's. */
typedef struct Cast
{
	Oid source;
	ExprState *state;
} Cast;

TargetType *
target_type_create(MemoryContext memory, const char *name, Oid type, int32 typmod)
{
	MemoryContext caller = MemoryContextSwitchTo(memory);
	TargetType *target = palloc0(sizeof(TargetType));

	*target = (TargetType){
		.name = name, .type = type, .typmod = typmod, .base_typmod = typmod, .memory = memory};
	target->base = getBaseTypeAndTypmod(type, &target->base_typmod);
	if (target->base == JSONOID || target->base == JSONBOID)
		target->kind = TARGET_JSON;
	else if (get_typtype(target->base) == TYPTYPE_COMPOSITE)
	{
		target->kind = TARGET_ROW;
		target->descriptor = lookup_rowtype_tupdesc_copy(target->base, -1);
		target->parts = palloc0(target->descriptor->natts * sizeof(TargetType *));
	}
	else if (type_is_array(target->base))
	{
		target->kind = TARGET_ARRAY;
		target->parts = palloc0(sizeof(TargetType *));
		get_typlenbyvalalign(get_element_type(target->base), &target->element_length,
							 &target->element_by_value, &target->element_align);
	}
	MemoryContextSwitchTo(caller);
	return target;
}

TargetType *
target_type_part(TargetType *target, int position)
{
	if (target->parts[position] != NULL)
		return target->parts[position];
	if (target->kind == TARGET_ARRAY)
		target->parts[0] = target_type_create(target->memory, target->name,
											  get_element_type(target->base), target->base_typmod);
	else
	{
		Form_pg_attribute attribute = TupleDescAttr(target->descriptor, position);

		target->parts[position] = target_type_create(target->memory, NameStr(attribute->attname),
													 attribute->atttypid, attribute->atttypmod);
	}
	return target->parts[position];
}

bool
target_type_holds(Oid type, int32 typmod, Oid source)
{
	if (typmod >= 0)
		return false;
	if (type == source)
		return true;
	switch (source)
	{
		case INT2OID:
			return type == INT4OID || type == INT8OID || type == NUMERICOID;
		case INT4OID:
			return type == INT8OID || type == NUMERICOID;
		case INT8OID:
			return type == NUMERICOID;
		case TEXTOID:
		case VARCHAROID:
		case BPCHAROID: /* its padding means nothing */
			return type == TEXTOID || type == VARCHAROID;
		default:
			return false;
	}
}

/* An assignment cast, or else through text, as PL/pgSQL assigns. */
static ExprState *
create_cast(const TargetType *target, Oid source)
{
	CaseTestExpr *input = makeNode(CaseTestExpr);
	Node *cast;

	input->typeId = source;
	input->typeMod = -1;
	input->collation = get_typcollation(source);
	cast = coerce_to_target_type(NULL, (Node *) input, source, target->type, target->typmod,
								 COERCION_PLPGSQL, COERCE_IMPLICIT_CAST, -1);
	if (cast == NULL)
		ereport(ERROR, errcode(ERRCODE_ERROR_IN_ASSIGNMENT),
				errmsg("cannot cast type %s to %s", format_type_be(source),
					   format_type_be(target->type)));
	assign_expr_collations(NULL, cast);
	return ExecInitExpr(expression_planner((Expr *) cast), NULL);
}

Datum
target_type_cast(TargetType *target, Datum datum, Oid source, bool *isnull)
{
	Cast *cast = NULL;
	ListCell *cell;

	*isnull = false;
	if (source == target->type && target->typmod < 0)
		return datum;

	foreach(cell, target->casts)
		if (((Cast *) lfirst(cell))->source == source)
			cast = lfirst(cell);
	if (cast == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(target->memory);

		if (target->expression_context == NULL)
			target->expression_context = CreateStandaloneExprContext();
		cast = palloc(sizeof(Cast));
		*cast = (Cast){source, create_cast(target, source)};
		target->casts = lappend(target->casts, cast);
		MemoryContextSwitchTo(caller);
	}
	target->expression_context->caseValue_datum = datum;
	target->expression_context->caseValue_isNull = false;
	return ExecEvalExpr(cast->state, target->expression_context, isnull);
}
