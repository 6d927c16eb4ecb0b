/*
 * unrepeatable.h
 *	  Lets a caller notice that an expression might give another value next time.
 */
#ifndef PGBATIS_UNREPEATABLE_H
#define PGBATIS_UNREPEATABLE_H

/* Grows whenever an expression reads the clock or draws a random value. */
extern uint64 expr_unrepeatable_values;

#endif
