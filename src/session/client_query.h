/*
 * client_query.h
 *	  A query that a client has rendered and bound, to be run just as the protocol would run it.
 */
#ifndef PGBATIS_CLIENT_QUERY_H
#define PGBATIS_CLIENT_QUERY_H

#include "access/htup.h"
#include "nodes/params.h"

/*
 * The parameters of "sql", in the current memory context.  They are the columns of "record", with
 * those of any anonymous record among them in its place.  A column of type text stands for a
 * parameter that the client has left untyped, and gets the type that the SQL asks for.
 */
extern ParamListInfo client_query_bind(const char *sql, HeapTupleHeader record);

/* Replaces each UNKNOWNOID among the types as the protocol would, or raises its error. */
extern void client_query_infer_types(const char *sql, Oid *types, int count);

#endif
