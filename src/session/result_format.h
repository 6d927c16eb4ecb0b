/*
 * result_format.h
 *	  What a caller asks of a statement's results, besides its parameter.
 */
#ifndef PGBATIS_RESULT_FORMAT_H
#define PGBATIS_RESULT_FORMAT_H

#include "resultset/fold.h"

typedef enum DocumentKind
{
	DOCUMENT_ONE, /* jsonb */
	DOCUMENT_LIST,
	DOCUMENT_JSON_LIST,
	DOCUMENT_COUNT /* a bytea that holds an int64 */
} DocumentKind;

typedef struct DocumentOptions
{
	DocumentKind kind;
	Paging page;
	List *expand; /* paths */
} DocumentOptions;

#endif
