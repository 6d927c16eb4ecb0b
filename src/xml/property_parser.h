/*
 * property_parser.h
 *	  Finds #{...} and ${...} in text, and fills in the properties of configs and includes.
 *
 * As in MyBatis, a backslash before the opening or the closing brace escapes it and is dropped,
 * and a token that is never closed is text.  Results are in the current memory context.
 */
#ifndef PGBATIS_PROPERTY_PARSER_H
#define PGBATIS_PROPERTY_PARSER_H

#include "util/table.h"

typedef struct TokenScanner
{
	const char *text;
	int length;
	char sigil;			  /* '#' or '$' */
	const bool *authored; /* if not NULL, only flagged bytes can open, close or escape a token */
	int position;
	bool unclosed; /* met a token that does not end */
} TokenScanner;

/* A run of text, or with "content" a token.  Either way it spans these bytes of the text. */
typedef struct Token
{
	int start;
	int length;
	char *content;
} Token;

extern bool tokens_next(TokenScanner *scanner, Token *token);

/* An include's properties, whose parents are those of the includes around it, then the config's. */
typedef struct Properties
{
	const struct Properties *parent;
	Table *values; /* NULL if there are none at this level */
} Properties;

extern const char *properties_get(const Properties *properties, const char *name);
extern void properties_set(Properties *properties, const char *name, const char *value);
extern bool properties_exist(const Properties *properties);

/* Replaces each ${name} that is a property, or has a default.  May return "text"; NULL stays. */
extern const char *properties_fill(const Properties *properties, const char *text);

#endif
