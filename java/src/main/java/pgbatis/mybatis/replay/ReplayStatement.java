package pgbatis.mybatis.replay;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** A prepared statement of the driver, which is not executed if a Replay has its rows. */
final class ReplayStatement implements InvocationHandler {
  private final Connection connection;
  private final PreparedStatement real;
  private final String sql;
  private final Replay replay;
  private final Setters setters = new Setters();
  private boolean isAnswered;
  private ResultSet rows;

  ReplayStatement(Connection connection, PreparedStatement real, String sql, Replay replay) {
    this.connection = connection;
    this.real = real;
    this.sql = sql;
    this.replay = replay;
  }

  @Override
  public Object invoke(Object self, Method method, Object[] arguments) throws Throwable {
    String name = method.getName();
    if (name.equals("execute") && arguments == null) {
      return execute();
    } else if (name.startsWith("execute")) {
      isAnswered = false;
      replay.noteUnseenQuery();
    } else if (name.equals("getParameterMetaData")) {
      return replay.describe(real, sql);
    } else if (name.equals("getConnection")) {
      return connection;
    } else if (name.equals("equals")) {
      return self == arguments[0];
    } else if (isAnswered && name.equals("getResultSet")) {
      return rows;
    } else if (isAnswered && name.equals("getMoreResults")) {
      rows = null;
      return false;
    } else if (isAnswered && name.equals("getUpdateCount")) {
      return -1;
    }
    Object result = ReplayConnection.forward(real, method, arguments);
    setters.note(method, arguments);
    return result;
  }

  private boolean execute() throws SQLException {
    rows = replay.answer(real, sql, setters);
    isAnswered = rows != null;
    if (isAnswered || real.execute()) {
      return true;
    }
    replay.discardRecording();
    return false;
  }
}
