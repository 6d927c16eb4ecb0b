package pgbatis.mybatis.replay;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.executor.ErrorContext;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.resultset.DefaultResultSetHandler;
import org.apache.ibatis.executor.statement.RoutingStatementHandler;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.RowBounds;

/**
 * Answers one nested select, key after key, without preparing a statement and studying its columns for each. That is
 * most of MyBatis' work on a query of a few rows. It is closed to a statement whose queries a plugin or the log would
 * see.
 */
final class ShortCut implements InvocationHandler {
  private final Replay replay;
  private final Executor executor;
  private final MappedStatement statement;
  private final Configuration configuration;
  private final PreparedStatement parameterSink = ReplayConnection.proxy(PreparedStatement.class, this);
  private final Setters setters = new Setters();
  private final Map<RecordedQuery, Deque<RowReader>> idleReaders = new IdentityHashMap<>();
  private final boolean isOpen;
  private String sql;
  private boolean needsStatement;

  ShortCut(Replay replay, Executor executor, MappedStatement statement, Object parameter, BoundSql boundSql) {
    this.replay = replay;
    this.executor = executor;
    this.statement = statement;
    configuration = statement.getConfiguration();
    isOpen = ServerSelect.obstacle(statement) == null && !statement.getStatementLog().isDebugEnabled()
        && hasOwnHandlers(parameter, boundSql);
  }

  /** A query that is not recorded has its parameters set twice, and a plugin there may change them each time. */
  private boolean hasOwnHandlers(Object parameter, BoundSql boundSql) {
    var handler = configuration.newStatementHandler(executor, statement, parameter, RowBounds.DEFAULT, null, boundSql);
    return handler.getClass() == RoutingStatementHandler.class
        && handler.getParameterHandler().getClass()
            == statement.getLang().createParameterHandler(statement, parameter, boundSql).getClass()
        && configuration.newResultSetHandler(executor, statement, RowBounds.DEFAULT, handler.getParameterHandler(), null,
            boundSql).getClass() == DefaultResultSetHandler.class;
  }

  boolean isOpen() {
    return isOpen;
  }

  /** Null if it must take the long way. */
  List<Object> query(Object parameter, BoundSql boundSql) throws SQLException {
    RecordedQuery.Rows rows = isOpen && bind(parameter, boundSql) ? replay.find(sql, setters) : null;
    if (rows == null) {
      return null;
    }
    replay.countServed();
    ErrorContext.instance().sql(sql).activity("handling results").object(statement.getId());

    // In a tree the select is reached again while its rows are being read.
    Deque<RowReader> idle = idleReaders.computeIfAbsent(rows.query(), any -> new ArrayDeque<>());
    RowReader reader = idle.isEmpty() ? new RowReader(executor, statement, rows.query(), replay.driver()) : idle.pop();
    List<Object> results = reader.read(rows);
    idle.push(reader);
    return results;
  }

  /** Whatever fails here is left to the long way, which has a real statement. */
  private boolean bind(Object parameter, BoundSql boundSql) {
    sql = boundSql.getSql();
    setters.clear();
    needsStatement = false;
    try {
      configuration.newParameterHandler(statement, parameter, boundSql).setParameters(parameterSink);
      return !needsStatement;
    } catch (SQLException | RuntimeException failure) {
      return false;
    }
  }

  @Override
  public Object invoke(Object self, Method method, Object[] arguments) throws SQLException {
    if (Setters.isSetter(method)) {
      setters.note(method, arguments);
      return null;
    }
    Object description = method.getName().equals("getParameterMetaData") ? replay.knownDescription(sql) : null;
    if (description == null) {
      needsStatement = true;
      throw new SQLException("There is no statement for " + method.getName() + ".");
    }
    return description;
  }
}
