package pgbatis.mybatis.replay;

import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The calls with which type handlers have set the parameters of a statement. */
final class Setters {
  private record Call(Method method, Object[] arguments) {
    boolean hasTypeText() throws SQLException {
      return method.getName().equals("setNull") ? PgJdbc.isText(arguments[arguments.length - 1])
          : PgJdbc.hasTypeText(arguments[1]);
    }
  }

  /** For each parameter the last call, or null. */
  private final List<Call> calls = new ArrayList<>();

  static boolean isSetter(Method method) {
    return method.getDeclaringClass() == PreparedStatement.class && method.getName().startsWith("set");
  }

  /** Takes any call of a statement, and ignores those that have nothing to do with its parameters. */
  void note(Method method, Object[] arguments) {
    if (isSetter(method)) {
      int index = (Integer) arguments[0] - 1;
      while (calls.size() <= index) {
        calls.add(null);
      }
      calls.set(index, new Call(method, arguments));
    } else if (method.getName().equals("clearParameters")) {
      clear();
    }
  }

  void clear() {
    calls.clear();
  }

  int count() {
    return calls.size();
  }

  /** Makes the same calls on another statement, for parameters that come after "offset" others. */
  void repeat(PreparedStatement target, int offset) throws SQLException, Refusal {
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      if (call == null || isReadOnce(call.arguments[1])) {
        throw new Refusal("Its parameter " + (i + 1) + " is a stream or a large object, or is not set.", null);
      }
      if (call.hasTypeText()) {
        throw new Refusal("Its parameter " + (i + 1) + " has the type text, which the server would take for no type.", null);
      }
      Object[] arguments = call.arguments.clone();
      arguments[0] = offset + i + 1;
      try {
        call.method.invoke(target, arguments);
      } catch (InvocationTargetException | IllegalAccessException failure) {
        throw new Refusal("Its parameter " + (i + 1) + " cannot be set a second time.", String.valueOf(failure.getCause()));
      }
    }
  }

  private static boolean isReadOnce(Object value) {
    return value instanceof InputStream || value instanceof Reader || value instanceof Blob || value instanceof Clob;
  }

  /** What the driver would send, or null if that is not known for every parameter. */
  List<Argument> arguments(PgJdbc driver) throws SQLException {
    Argument[] arguments = new Argument[calls.size()];
    for (int i = 0; i < arguments.length; i++) {
      Call call = calls.get(i);
      arguments[i] = call == null ? null : Argument.of(call.method.getName(), call.arguments, driver);
      if (arguments[i] == null) {
        return null;
      }
    }
    return Arrays.asList(arguments);
  }
}
