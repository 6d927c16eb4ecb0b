/*
 * result_model.h
 *	  What the results of a statement can be, from its result maps and the columns of its SQL.
 *
 * The types form a graph, in which nested selects make cycles.  It errs only on the wide side:
 * every result that a call can give is among those that it describes.
 */
#ifndef PGBATIS_RESULT_MODEL_H
#define PGBATIS_RESULT_MODEL_H

#include "describe/value_type.h"

typedef struct ResultModel ResultModel;

/* It analyses each statement once.  It and its types are in the current memory context. */
extern ResultModel *result_model_create(void);

/* The type of one result.  It is empty if the statement returns no rows. */
extern const ValueType *result_model_of(ResultModel *model, const Statement *statement);

#endif
