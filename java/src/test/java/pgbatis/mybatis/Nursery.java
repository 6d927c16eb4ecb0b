package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;

/** An application of shelves and pots, published to a database of its own, for the tests of the plugin. */
record Nursery(Database database, Traffic traffic, PgbatisPlugin plugin) {
  static final String SHELVES = "[north[fern, moss], south[sage], east[mint]]";
  static final String SHELVES_SQL = "SELECT id, name FROM shelf ORDER BY id";
  static final String POTS_SQL = "SELECT id, plant FROM pot WHERE shelf_id = ? ORDER BY id";

  public static class Shelf {
    private int id;
    private String name;
    private List<Pot> pots;
    private Pot only;

    public List<Pot> getPots() {
      return pots;
    }

    @Override
    public String toString() {
      return name + (pots == null ? "" : pots);
    }
  }

  public static class Pot {
    int id;
    String plant;
    Shelf shelf;

    @Override
    public String toString() {
      return plant;
    }
  }

  public static class Stamped {
    private String name;
    private final UUID stamp = UUID.randomUUID();
  }

  static Nursery create() throws SQLException, IOException {
    Nursery nursery = new Nursery(Database.create(), new Traffic(), new PgbatisPlugin("nursery.*"));
    nursery.database.query(read("nursery/schema.sql"));
    Pgbatis.publish(nursery.start());
    nursery.traffic.take();
    Warnings.take();
    return nursery;
  }

  static String read(String resource) throws IOException {
    try (InputStream file = Resources.getResourceAsStream(resource)) {
      return new String(file.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  SqlSessionFactory start(Interceptor... plugins) throws IOException {
    return start(new Configuration(), database.source(), plugins);
  }

  SqlSessionFactory start(Configuration configuration, DataSource source, Interceptor... plugins) throws IOException {
    configuration.setLogImpl(Warnings.class);
    for (String file : List.of("nursery/Nursery.xml", "nursery/Cached.xml")) {
      Shop.addMapper(configuration, file, Resources.getResourceAsStream(file));
    }
    List.of(plugins).forEach(configuration::addInterceptor);
    return new SqlSessionFactoryBuilder().build(Shop.connect(configuration, traffic.around(source)));
  }

  /** In a transaction, with the plugin. */
  SqlSession open() throws IOException {
    return start(plugin).openSession();
  }

  /** Stores the mapper with one piece of its text changed. */
  void storeChanged(String text, String replacement) throws SQLException, IOException {
    database.query("SELECT pgbatis.load_mapper(?::text, 'pgbatis-mappers/nursery/Nursery.xml')",
        read("nursery/Nursery.xml").replace(text, replacement));
  }

  PgbatisPlugin.Counts counts(String statement) {
    return plugin.counts().get("nursery." + statement);
  }

  void assertSent(String... statements) {
    assertEquals(List.of(statements), traffic.take(), plugin.counts()::toString);
  }
}
