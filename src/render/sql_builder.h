/*
 * sql_builder.h
 *	  Turns marked SQL into the commands that the server is given.  Private to render/.
 */
#ifndef PGBATIS_SQL_BUILDER_H
#define PGBATIS_SQL_BUILDER_H

#include "render/hidden_text.h"

/*
 * Each Argument's value is its Marker's.  With "split", the result is as render_statement
 * describes; without, it is one command.
 */
extern Rendering sql_builder_run(const MarkedSql *marked, const Statement *statement, bool split,
								 Whereabouts *where);

/*
 * All the SQL as one command that can be built again, so with its JDBC escapes.  With "to_run",
 * placeholders in comments and quotes are treated as with "split".  If "hidden" is given, it gets
 * each text of a caller that is more than plain names, and the SQL gets a stand-in.
 */
extern SqlCommand sql_builder_draft(const MarkedSql *marked, const Statement *statement,
									bool to_run, Whereabouts *where, HiddenTexts *hidden);

#endif
