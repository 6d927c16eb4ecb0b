package pgbatis.mybatis.replay;

import java.sql.SQLException;
import java.util.List;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.SqlCommandType;
import org.apache.ibatis.mapping.StatementType;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.transaction.Transaction;

/** The way in, for the plugin. Applications have no use for it. */
public final class ServerSelect {
  /**
   * What came of a select.
   *
   * @param results the beans; null only from a trial that has a reason
   * @param reason why the server did not run it, without any value of a parameter or a row; or null
   * @param detail the message of the server or the driver, or the SQL of the first miss; it may have such values
   * @param served the queries, outer and nested, that the recording answered
   * @param missed the queries that went to the database. Both are 0 if a cache of MyBatis had the results.
   */
  public record Outcome(List<Object> results, String reason, String detail, int served, int missed) {}

  private ServerSelect() {}

  /** Why the server can never run the statement, or null. */
  public static String obstacle(MappedStatement statement) {
    if (statement.getSqlCommandType() != SqlCommandType.SELECT) {
      return "It is not a select.";
    }
    if (statement.getStatementType() != StatementType.PREPARED) {
      return "Its statementType is " + statement.getStatementType() + ".";
    }
    if (statement.getResultMaps().size() != 1 || statement.getResultSets() != null) {
      return "It does not have exactly one result set.";
    }
    return null;
  }

  /** Stands in for the query of a session's own executor, without RowBounds or a ResultHandler. */
  public static Outcome query(Executor executor, MappedStatement statement, Object parameter, CacheKey key,
      BoundSql boundSql) throws SQLException {
    SessionExecutor session = SessionExecutor.of(executor);
    String obstacle = session == null ? "The session's executor is not one of MyBatis' own." : obstacle(statement);
    if (obstacle != null || executor.isClosed()) {
      return new Outcome(executor.query(statement, parameter, RowBounds.DEFAULT, null, key, boundSql), obstacle, null, 0, 1);
    }
    try (Replay replay = new Replay(statement, boundSql.getSql(), false)) {
      return replay.outcome(new ReplayExecutor(session, replay, statement).select(parameter, key, boundSql));
    }
  }

  /** The same without the session's caches, and without any query but the server's call. */
  public static Outcome trial(Transaction transaction, MappedStatement statement, Object parameter, BoundSql boundSql)
      throws SQLException {
    String obstacle = obstacle(statement);
    if (obstacle != null) {
      return new Outcome(null, obstacle, null, 0, 0);
    }
    try (Replay replay = new Replay(statement, boundSql.getSql(), true)) {
      ReplayExecutor executor = new ReplayExecutor(transaction, replay, statement);
      CacheKey key = executor.createCacheKey(statement, parameter, RowBounds.DEFAULT, boundSql);
      try {
        return replay.outcome(executor.select(parameter, key, boundSql));
      } catch (SQLException | RuntimeException failure) {
        if (replay.isAbandoned()) {
          return replay.outcome(null);
        }
        throw failure;
      }
    }
  }
}
