package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import garden.Plant;
import garden.UuidHandler;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.ibatis.builder.xml.XMLMapperBuilder;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.executor.statement.StatementHandler;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.logging.nologging.NoLoggingImpl;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Intercepts;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.plugin.Signature;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ResultHandler;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;

/** Does the same work with MyBatis alone and with the plugin, and compares the beans and the calls of their setters. */
final class Garden implements AutoCloseable {
  /** Only by being there it closes the short cut, so each query takes MyBatis' whole way. */
  @Intercepts(@Signature(type = StatementHandler.class, method = "query", args = {Statement.class, ResultHandler.class}))
  static final class Bystander implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      return invocation.proceed();
    }
  }

  /** What both ways gave, and what the plugin counted for the statement. */
  record Agreement(String portrait, PgbatisPlugin.Counts counts) {
    Agreement inServer() {
      assertTrue(counts != null && counts.server() > 0 && counts.myBatis().isEmpty(), counts + "\n" + portrait);
      return this;
    }

    Agreement inMyBatis(String reason) {
      assertEquals(0, counts.server());
      assertTrue(counts.myBatis().keySet().toString().contains(reason), counts.toString());
      return this;
    }

    Agreement shows(String text) {
      assertTrue(portrait.contains(text), portrait);
      return this;
    }
  }

  private final Database database;
  private PooledDataSource pool;
  private String mapper;

  Garden() throws SQLException, IOException {
    database = Database.create();
    database.query(resource("schema.sql"));
    database.query("SELECT pgbatis.set_option('mybatisVersion', ?)", MyBatisApi.VERSION);
    reconnect("");
  }

  static String resource(String name) throws IOException {
    try (InputStream source = Resources.getResourceAsStream("garden/" + name)) {
      return new String(source.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** A mapper of the namespace "garden" with this content. */
  static String mapper(String content) {
    return "<!DOCTYPE mapper PUBLIC \"-//mybatis.org//DTD Mapper 3.0//EN\" \"https://mybatis.org/dtd/mybatis-3-mapper.dtd\">"
        + "<mapper namespace='garden'>" + content + "</mapper>";
  }

  /** Unless told otherwise the driver keeps to text, since it reads some values differently once it has gone binary. */
  void reconnect(String options) {
    close();
    String url = "jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/" + database.source().getDatabaseName();
    pool = new PooledDataSource("org.postgresql.Driver", url + "?prepareThreshold=0" + options, "postgres", "");
  }

  String query(String sql, Object... arguments) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      connection.setAutoCommit(true);
      return Database.query(connection, sql, arguments);
    }
  }

  void load(String both) throws SQLException {
    load(both, both);
  }

  void load(String application, String server) throws SQLException {
    mapper = application;
    query("SELECT pgbatis.load_mapper(?::text)", server);
  }

  SqlSessionFactory factory(Consumer<Configuration> settings, Interceptor... plugins) {
    Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
    configuration.setLogImpl(NoLoggingImpl.class);
    configuration.getTypeHandlerRegistry().register(new UuidHandler());
    settings.accept(configuration);
    for (Interceptor plugin : plugins) {
      configuration.addInterceptor(plugin);
    }
    new XMLMapperBuilder(new ByteArrayInputStream(mapper.getBytes(StandardCharsets.UTF_8)), configuration, "Garden.xml",
        configuration.getSqlFragments()).parse();
    return new SqlSessionFactoryBuilder().build(configuration);
  }

  Agreement compare(String statement, Object parameter) {
    return compare(statement, settings -> { }, session -> session.selectList(statement, parameter));
  }

  Agreement compare(String statement, Consumer<Configuration> settings, Function<SqlSession, Object> work) {
    String expected = outcome(factory(settings), work);
    PgbatisPlugin shortCut = new PgbatisPlugin("garden." + statement);
    PgbatisPlugin longWay = new PgbatisPlugin("garden." + statement);
    assertEquals(expected, outcome(factory(settings, shortCut), work), mapper);
    assertEquals(expected, outcome(factory(settings, longWay, new Bystander()), work), mapper);
    Map<String, PgbatisPlugin.Counts> counts = shortCut.counts();
    assertEquals(counts, longWay.counts());
    return new Agreement(expected, counts.get("garden." + statement));
  }

  /** The session is rolled back, so each way finds the same rows. */
  private static String outcome(SqlSessionFactory factory, Function<SqlSession, Object> work) {
    Plant.JOURNAL.clear();
    try (SqlSession session = factory.openSession()) {
      return Portrait.of(work.apply(session)) + Plant.JOURNAL;
    } catch (PersistenceException failure) {
      return "throws " + failure.getMessage().replaceAll("@\\p{XDigit}+", "");
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.forceCloseAll();
    }
  }
}
