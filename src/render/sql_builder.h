/*
 * sql_builder.h
 *	  Turns marked SQL into the commands that the server is given.  Private to render/.
 */
#ifndef PGBATIS_SQL_BUILDER_H
#define PGBATIS_SQL_BUILDER_H

#include "render/marked_sql.h"

/*
 * Each Argument's value is its Marker's.  With "split", the result is as render_statement
 * describes; without, it is one command.
 */
extern Rendering sql_builder_run(const MarkedSql *marked, const Statement *statement, bool split,
								 Whereabouts *where);

#endif
