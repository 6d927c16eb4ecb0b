package pgbatis.mybatis.replay;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Statement;

/** A connection whose prepared statements ask a Replay before they execute. */
record ReplayConnection(Connection real, Replay replay) implements InvocationHandler {
  static Connection around(Connection real, Replay replay) {
    return proxy(Connection.class, new ReplayConnection(real, replay));
  }

  static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(ReplayConnection.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  static Object forward(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  @Override
  public Object invoke(Object self, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("equals")) {
      return self == arguments[0];
    }
    Object result = forward(real, method, arguments);
    if (method.getName().equals("prepareStatement")) {
      return proxy(PreparedStatement.class,
          new ReplayStatement((Connection) self, (PreparedStatement) result, (String) arguments[0], replay));
    }
    if (result instanceof Statement || method.getName().equals("setSchema")) {
      replay.noteUnseenQuery();
    }
    return result;
  }
}
