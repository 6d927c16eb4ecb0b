package pgbatis.mybatis;

import java.util.ArrayList;
import java.util.List;
import org.apache.ibatis.logging.nologging.NoLoggingImpl;

/** A log for MyBatis that keeps the plugin's warnings. */
public class Warnings extends NoLoggingImpl {
  private static final List<String> LINES = new ArrayList<>();

  private final String name;

  public Warnings(String name) {
    super(name);
    this.name = name;
  }

  static synchronized List<String> take() {
    List<String> taken = List.copyOf(LINES);
    LINES.clear();
    return taken;
  }

  @Override
  public void warn(String line) {
    synchronized (Warnings.class) {
      if (name.equals(PgbatisPlugin.class.getName())) {
        LINES.add(line);
      }
    }
  }
}
