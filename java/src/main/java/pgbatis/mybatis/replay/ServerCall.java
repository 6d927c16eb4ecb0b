package pgbatis.mybatis.replay;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One call of pgbatis.select_rows. */
final class ServerCall {
  /** The server remembers each type of record that it sees, so records are kept narrow, and nested. */
  private static final int RECORD_WIDTH = 32;

  /** The protocol's limit, less the two of the call itself. */
  private static final int MAX_PARAMETERS = 65_533;

  /** Errors that a second attempt would repeat, or must not hide: of the connection, the transaction, or a limit. */
  private static final Pattern FINAL_STATES = Pattern.compile("(08|25|40|53|57|58)...|55P03");

  private ServerCall() {}

  /** A savepoint is sent with the call, since a database that lacks the function would abort the transaction. */
  static Recording run(Connection connection, PgJdbc driver, String statement, String sql, Setters setters, int timeout)
      throws SQLException, Refusal {
    String nativeSql = driver.nativeSql(sql);
    if (nativeSql == null || setters.count() > MAX_PARAMETERS) {
      throw new Refusal("It has several commands, or too many parameters.", null);
    }
    boolean isGuarded = !connection.getAutoCommit() || !driver.transactionState().equals("IDLE");
    String select = "SELECT pgbatis.select_rows(?, ?, " + record(setters.count()) + ", " + Recording.FORMAT + ")";
    try (PreparedStatement call = connection.prepareStatement(
        isGuarded ? "SAVEPOINT pgbatis_rows; " + select + "; RELEASE SAVEPOINT pgbatis_rows" : select)) {
      call.setQueryTimeout(timeout);
      call.setString(1, statement);
      call.setString(2, nativeSql);
      setters.repeat(call, 2);
      call.execute();
      if (isGuarded) {
        call.getMoreResults();
      }
      ResultSet answer = call.getResultSet();
      answer.next();
      return Recording.parse(answer.getBytes(1));
    } catch (SQLException failure) {
      throw undo(driver, failure);
    }
  }

  /** Throws the failure, unless the transaction can go on. One without an SQLSTATE is from a filter of the pool. */
  private static Refusal undo(PgJdbc driver, SQLException failure) throws SQLException {
    String state = failure.getSQLState();
    if (state != null && FINAL_STATES.matcher(state).matches()) {
      throw failure;
    }
    if (driver.transactionState().equals("FAILED")) {
      try {
        // Apart, since under autosave=conservative an older driver sets a savepoint of its own before several commands.
        driver.execute("ROLLBACK TO SAVEPOINT pgbatis_rows");
        driver.execute("RELEASE SAVEPOINT pgbatis_rows");
      } catch (SQLException noSavepoint) {
        failure.addSuppressed(noSavepoint);
        throw failure;
      }
    }
    return state == null ? new Refusal("The connection's pool refused the call of the server.", failure.getMessage())
        : Refusal.ofFailedCall(state, failure.getMessage());
  }

  /** COALESCE leaves a parameter its type, and makes text of one that has none. */
  private static String record(int count) {
    List<String> columns = Collections.nCopies(count, "COALESCE(?)");
    while (columns.size() > RECORD_WIDTH) {
      List<String> all = columns;
      columns = IntStream.iterate(0, first -> first < all.size(), first -> first + RECORD_WIDTH)
          .mapToObj(first -> row(all.subList(first, Math.min(first + RECORD_WIDTH, all.size())))).toList();
    }
    return row(columns);
  }

  private static String row(List<String> columns) {
    return "ROW(" + String.join(", ", columns) + ")";
  }
}
