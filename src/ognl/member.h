/*
 * member.h
 *	  Properties, indexes and methods of a value.
 *
 * A map stands for a Java bean as well as for a Map: its own key comes before a pseudo-property
 * such as "size", and getX() reads the key "x".  Reading from null gives null.
 */
#ifndef PGBATIS_MEMBER_H
#define PGBATIS_MEMBER_H

#include "ognl/tree.h"

/* object.name; the name is terminated. */
extern Value *member_property(Value *object, const char *name, int length);

/* What OGNL gives for size, keys and so on of a map, or NULL for any other name. */
extern Value *member_pseudo_property(Value *map, const char *name);

/* object[index], and object[^] and its kin. */
extern Value *member_index(Value *object, Value *index);
extern Value *member_subscript(Value *object, char subscript);

/* object[index] = value, and object.name = value with the name as the index. */
extern void member_store(Value *object, Value *index, Value *value);

/* Calls an EXPR_METHOD.  The receiver is args[0]. */
extern Value *member_call(const ExprNode *method, Value **args, int nargs);

#endif
