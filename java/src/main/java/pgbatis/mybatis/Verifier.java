package pgbatis.mybatis;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Map;
import java.util.Set;
import pgbatis.mybatis.Differences.Path;
import pgbatis.mybatis.replay.ServerSelect;

/**
 * Verify mode. MyBatis runs first, just as without the plugin. What follows is undone, and the server refuses whatever could
 * not be: it runs no query that writes, locks or calls a volatile function.
 */
final class Verifier {
  private Verifier() {
  }

  static List<Object> run(Select select, Tally tally) throws SQLException {
    boolean wasCached = select.isInLocalCache();
    Select trial = select.apart();
    List<Object> results = select.inMyBatis();
    if (wasCached || select.cameFromSecondLevelCache()) {
      tally.countCached();
      return results;
    }
    try {
      Connection connection = select.executor().getTransaction().getConnection();
      Savepoint savepoint = connection.getAutoCommit() ? null : connection.setSavepoint();
      try {
        compare(trial, results, tally);
      } finally {
        if (savepoint != null) {
          connection.rollback(savepoint);
          connection.releaseSavepoint(savepoint);
        }
      }
    } catch (Differences.TooLarge e) {
      tally.countMyBatis("Its result is too large to compare.", null);
    } catch (SQLException | RuntimeException | StackOverflowError e) {
      tally.countMyBatis("The comparison ended with " + describe(e) + ".", e.getMessage());
    }
    return results;
  }

  /**
   * Two runs of MyBatis differ too: in a field that starts with the time or a random value, in what a cache gave, and in rows
   * that have changed meanwhile. So a difference counts only where a run after the server's agrees with the one before it.
   */
  private static void compare(Select trial, List<Object> results, Tally tally) throws SQLException {
    Select again = trial.apart();
    ServerSelect.Outcome outcome = trial.onTrial();
    Map<Path, String> differences = outcome.results() == null ? Map.of() : Differences.between(results, outcome.results());
    if (!differences.isEmpty()) {
      List<Object> fresh = again.inMyBatis();
      Set<Path> unstable = Differences.between(fresh, results).keySet();
      differences = Differences.between(fresh, outcome.results());
      differences.keySet().removeIf(path -> path.isWithin(unstable));
    }
    tally.count(outcome);
    tally.countDifferences(differences);
  }

  /** Without its message, which may quote a value. */
  private static String describe(Throwable failure) {
    return failure instanceof SQLException error && error.getSQLState() != null ? "SQLSTATE " + error.getSQLState()
        : failure.getClass().getName();
  }
}
