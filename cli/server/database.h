#ifndef PGBATIS_CLI_DATABASE_H
#define PGBATIS_CLI_DATABASE_H

#include "server/connection.h"
#include "util/bytes.h"
#include "util/vector.h"

/*
 * The values of $1, $2 and so on, which the SQL casts to text or bytea:
 *
 *		database_query("SELECT $1::text, $2::bytea", PARAMS(bytes_of(name), content));
 */
typedef struct Params
{
	int count;
	const Bytes *values;
} Params;

#define MAX_PARAMS 3
#define PARAMS(...) ((Params){lengthof(((Bytes[]){__VA_ARGS__})), (Bytes[]){__VA_ARGS__}})
#define NO_PARAMS ((Params){0})

/* The SQL for a first parameter that is JSON in UTF-8. */
#define JSON_PARAM_1 "convert_from($1::bytea, 'UTF8')::jsonb"

/* The text of an array of these strings. */
extern Bytes database_array(const Vector *strings);

/* Connects, unless it has done so.  Exits if the database lacks the extension. */
extern void database_open(const ConnectionOptions *options);

/* Has the extension a function of this name?  An older version may lack it. */
extern bool database_has_function(const char *name);

/* Exits unless it has.  "purpose" is what the user asked for. */
extern void database_require_function(const char *name, const char *purpose);

/* Is this UTF-8, of characters that the database's encoding has?  Not for use in a transaction. */
extern bool database_can_store(const char *text);

/* The caller clears the result.  After an error, these three do not return. */
extern PGresult *database_query(const char *sql, Params params);
extern void database_execute(const char *sql, Params params);
extern char *database_value(const char *sql, Params params); /* NULL for null or no row */

/* Returns an error too, unless it is a lost connection or comes from Ctrl-C. */
extern PGresult *database_try(const char *sql, Params params);
extern bool database_failed(const PGresult *result);
extern bool database_failed_with(const PGresult *result, const char *sqlstate); /* or a class */
extern void database_print_error(const PGresult *result);

/* Prints the error and the advice, which may be NULL, rolls back, and exits. */
extern _Noreturn void database_fail(const PGresult *result, const char *advice);

/* What to say if one of the next queries fails, such as the file that it is about; or NULL. */
extern void database_on_error(const char *message);

/* Keeps the server's warnings in the vector from now on, or for NULL prints them as they come. */
extern void database_hold_warnings(Vector *warnings);

extern void database_begin(void);
extern void database_commit(void); /* returns only if the commit is certain */
extern void database_rollback(void);

#endif
