/**
 * Runs a select in the server, and has MyBatis make the beans.
 *
 * <p>The server runs the select with all its nested selects, in batches, and sends the rows of each query: a
 * {@code Recording}. MyBatis then runs the same select as it always does. Each time that it would send a query which is in
 * the recording, with the same SQL and the same values, it gets those rows in a result set of the driver. Any other query
 * goes to the database. So the server's mappers decide only what is fetched ahead.
 */
package pgbatis.mybatis.replay;
