package pgbatis.mybatis.replay;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.BatchExecutor;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.SimpleExecutor;
import org.apache.ibatis.logging.Log;
import org.apache.ibatis.logging.jdbc.ConnectionLogger;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.session.ResultHandler;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.transaction.Transaction;

/**
 * MyBatis' executor for one select, on a connection that answers from a recording. The beans keep it for their lazy
 * properties, so once the select has ended it only leads to the session's executor.
 */
final class ReplayExecutor extends SimpleExecutor {
  /** Null in a trial. */
  private final SessionExecutor session;
  private final MappedStatement outer;
  private final Map<MappedStatement, ShortCut> shortCuts = new IdentityHashMap<>();
  private CacheKey outerKey;

  /** Null once the select has ended. */
  private Replay replay;

  ReplayExecutor(SessionExecutor session, Replay replay, MappedStatement outer) {
    super(outer.getConfiguration(), session.base().getTransaction());
    this.session = session;
    this.replay = replay;
    this.outer = outer;
    wrapper = session.shareWith(this);
    queryStack = session.queryStack();
  }

  ReplayExecutor(Transaction transaction, Replay replay, MappedStatement outer) {
    super(outer.getConfiguration(), transaction);
    this.session = null;
    this.replay = replay;
    this.outer = outer;
  }

  /** A handler or a setter may use the session meanwhile, which must then know that it is inside a query. */
  List<Object> select(Object parameter, CacheKey key, BoundSql boundSql) throws SQLException {
    int depth = queryStack;
    outerKey = key;
    if (session != null) {
      session.setQueryStack(depth + 1);
    }
    try {
      return wrapper.query(outer, parameter, RowBounds.DEFAULT, Executor.NO_RESULT_HANDLER, key, boundSql);
    } finally {
      replay = null;
      shortCuts.clear();
      if (session != null) {
        session.setQueryStack(depth);
      }
    }
  }

  @Override
  public boolean isClosed() {
    return session != null && session.base().isClosed();
  }

  @Override
  @SuppressWarnings("rawtypes")
  public <E> List<E> query(MappedStatement statement, Object parameter, RowBounds bounds, ResultHandler handler,
      CacheKey key, BoundSql boundSql) throws SQLException {
    if (replay == null && session != null) {
      return session.base().query(statement, parameter, bounds, handler, key, boundSql);
    }
    return super.query(statement, parameter, bounds, handler, key, boundSql);
  }

  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public <E> List<E> doQuery(MappedStatement statement, Object parameter, RowBounds bounds, ResultHandler handler,
      BoundSql boundSql) throws SQLException {
    if (session != null && session.base() instanceof BatchExecutor batch) {
      batch.flushStatements();
    }
    if (replay != null && replay.hasRecording()) {
      List<Object> results = null;
      if (!isCached(outer, outerKey)) {
        // Only a write or the end of the transaction clears the local cache in the middle of a select.
        replay.discardRecording();
      } else if (bounds == RowBounds.DEFAULT && handler == null) {
        results = shortCut(statement, parameter, boundSql).query(parameter, boundSql);
      }
      if (results != null) {
        return (List<E>) results;
      }
    }
    return super.doQuery(statement, parameter, bounds, handler, boundSql);
  }

  private ShortCut shortCut(MappedStatement statement, Object parameter, BoundSql boundSql) {
    ShortCut shortCut = shortCuts.get(statement);
    if (shortCut == null) {
      shortCut = new ShortCut(replay, wrapper, statement, parameter, boundSql);
      shortCuts.put(statement, shortCut);
    }
    return shortCut;
  }

  @Override
  protected Connection getConnection(Log log) throws SQLException {
    if (replay == null) {
      return super.getConnection(log);
    }
    Connection connection = replay.connection(transaction.getConnection());
    return log.isDebugEnabled() ? ConnectionLogger.newInstance(connection, log, queryStack) : connection;
  }
}
