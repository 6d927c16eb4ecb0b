package pgbatis.mybatis.replay;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.BatchExecutor;
import org.apache.ibatis.executor.ErrorContext;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.SimpleExecutor;
import org.apache.ibatis.executor.statement.StatementHandler;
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
    List<Object> results = replay != null && bounds == RowBounds.DEFAULT && handler == null
        ? takeShortCut(statement, parameter, boundSql) : null;
    return results != null ? (List<E>) results : super.doQuery(statement, parameter, bounds, handler, boundSql);
  }

  private List<Object> takeShortCut(MappedStatement statement, Object parameter, BoundSql boundSql) throws SQLException {
    if (!replay.hasAsked()) {
      return statement == outer && shortCut(statement, parameter, boundSql).isOpen() ? queryOuter(parameter, boundSql) : null;
    }
    // Only a write or the end of the transaction clears the local cache in the middle of a select.
    if (!isCached(outer, outerKey)) {
      replay.discardRecording();
    }
    return replay.hasRecording() ? shortCut(statement, parameter, boundSql).query(parameter, boundSql) : null;
  }

  /** As MyBatis does it, but that a PlainMapper may read the rows. */
  private List<Object> queryOuter(Object parameter, BoundSql boundSql) throws SQLException {
    StatementHandler handler = configuration.newStatementHandler(wrapper, outer, parameter, RowBounds.DEFAULT, null, boundSql);
    Statement statement = handler.prepare(getConnection(outer.getStatementLog()), transaction.getTimeout());
    try {
      handler.parameterize(statement);
      ((PreparedStatement) statement).execute();
      ErrorContext.instance().activity("handling results").object(outer.getId());
      PlainMapper plain = replay.hasRecording() ? PlainMapper.of(wrapper, outer, statement.getResultSet()) : null;
      return plain != null ? plain.readAll()
          : configuration.newResultSetHandler(wrapper, outer, RowBounds.DEFAULT, handler.getParameterHandler(), null, boundSql)
              .handleResultSets(statement);
    } finally {
      closeStatement(statement);
    }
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
