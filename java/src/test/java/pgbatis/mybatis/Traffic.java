package pgbatis.mybatis;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** Notes the prepared statements that reach the driver, so that a test need not take the plugin's word for who ran what. */
final class Traffic {
  /** Stands for a call of the extension. */
  static final String SERVER = "server";

  private final List<String> sent = new ArrayList<>();

  DataSource around(DataSource source) {
    return watch(DataSource.class, source, null);
  }

  /** What has been executed since the last time. */
  synchronized List<String> take() {
    List<String> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  private synchronized void note(String sql) {
    sent.add(sql.contains("pgbatis.select_rows") ? SERVER : sql);
  }

  private <T> T watch(Class<T> type, Object real, String sql) {
    InvocationHandler handler = (proxy, method, arguments) -> {
      if (method.getName().startsWith("execute")) {
        note(sql);
      }
      try {
        Object result = method.invoke(real, arguments);
        if (type == DataSource.class && method.getName().equals("getConnection")) {
          return watch(Connection.class, result, null);
        }
        boolean isStatement = method.getName().equals("prepareStatement");
        return isStatement ? watch(PreparedStatement.class, result, (String) arguments[0]) : result;
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    };
    return type.cast(Proxy.newProxyInstance(Traffic.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
