/*
 * query_label.h
 *	  The comment that names a query's statement to pg_stat_statements, auto_explain and the log.
 *
 * It follows the SQL, so that positions in that stay as they are, and since pg_stat_statements
 * drops a leading comment from PostgreSQL 18 on.  Results are in the current memory context.
 */
#ifndef PGBATIS_QUERY_LABEL_H
#define PGBATIS_QUERY_LABEL_H

/* The label takes the place of a final semicolon, and of the comments after that. */
extern char *label_add(const char *sql, const char *statement_id);

/* Adds the form of a plan variant, such as "count", to the label that the text has. */
extern char *label_add_form(const char *labelled, const char *form);

/* The SQL alone. */
extern char *label_remove(const char *labelled);

/* An error context callback that puts an error "at end of input" before the label. */
extern void label_error_callback(void *labelled);

#endif
