package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.util.PGobject;

/** Whatever the driver's options and whatever wraps it, the beans and the transaction are as without the plugin. */
class BeanConnectionsTest {
  private static final Consumer<Configuration> DEFAULTS = settings -> { };
  private static final String NO_SUCH_SAVEPOINT = "3B001";
  private static final String RENAME = "ALTER FUNCTION pgbatis.select_rows RENAME TO gone";

  /** More than the driver's five, after which it prepares a statement in the server. */
  private static final int RUNS = 7;

  private static Garden garden;

  /** What a wrapper of the driver does with a call: it throws, answers, or gives null to pass it on. */
  private interface Filter {
    Object apply(Class<?> type, String method, Object[] arguments) throws SQLException;
  }

  @BeforeAll
  static void plant() throws SQLException, IOException {
    garden = new Garden();
  }

  @BeforeEach
  void load() throws SQLException, IOException {
    garden.reconnect("");
    garden.load(Garden.resource("Garden.xml").replace("</mapper>", """
        <select id='share' resultType='int'>SELECT 6 / #{by}</select>
        <select id='same' resultType='map'>SELECT #{value}</select>
        <select id='real' resultType='double'>SELECT 1.1::real</select>
        <select id='accent' resultType='map'>SELECT chr(233) AS U&amp;"\\00e9"</select>
        <select id='padded' resultType='boolean'>
          SELECT 'a'::char(2) = #{v,typeHandler=org.apache.ibatis.type.ObjectTypeHandler}
        </select></mapper>"""));
  }

  @AfterAll
  static void leave() {
    if (garden != null) {
      garden.close();
    }
  }

  /** The value or the SQLSTATE. */
  private static String query(SqlSession session, String sql) {
    try {
      return Database.query(session.getConnection(), sql);
    } catch (SQLException failure) {
      return failure.getSQLState();
    }
  }

  private static Garden.Agreement inTransaction(Consumer<Configuration> settings, String change) {
    return garden.compare("families", settings, session -> {
      session.update("rename", "kept");
      for (int i = 0; i < RUNS; i++) {
        session.selectList("families");
        session.clearCache();
      }
      query(session, change);
      return Arrays.asList(session.selectList("families"), query(session, "SELECT name FROM plant"),
          query(session, "RELEASE pgbatis_rows"));
    }).shows("kept").shows(NO_SUCH_SAVEPOINT);
  }

  private static Garden.Agreement withoutTheFunction() {
    return garden.compare("families", DEFAULTS, session -> {
      session.update("rename", "kept");
      query(session, RENAME);
      return Arrays.asList(session.selectList("families"), query(session, "SELECT name FROM plant"),
          query(session, "RELEASE pgbatis_rows"));
    }).shows("kept").shows(NO_SUCH_SAVEPOINT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"prepareThreshold=5", "autosave=always", "autosave=conservative&prepareThreshold=5",
      "autosave=always&cleanupSavepoints=true", "preferQueryMode=extendedForPrepared",
      "preferQueryMode=extendedCacheEverything", "defaultRowFetchSize=1", "stringtype=unspecified"})
  void theTransactionIsAsItWouldBe(String options) {
    garden.reconnect("&" + options);
    inTransaction(DEFAULTS, "SELECT 1").inServer();
    assertEquals(RUNS, inTransaction(DEFAULTS, RENAME).counts().server());
    withoutTheFunction().inMyBatis("lacks the extension");
    garden.compare("share", DEFAULTS, session -> {
      try {
        return session.selectList("share", Map.of("by", 0));
      } catch (PersistenceException failure) {
        return Arrays.asList(failure.getMessage(), query(session, "SELECT 1"));
      }
    }).shows("division by zero");
  }

  @Test
  void aReadOnlyTransaction() {
    garden.compare("families", DEFAULTS, session -> {
      query(session, "SET TRANSACTION READ ONLY");
      return session.selectList("families");
    }).inServer();
  }

  /** Such a driver has the server analyse the call before it sends the savepoint. */
  @Test
  void aDriverThatNeverReadsTextKeepsItsTransaction() {
    garden.reconnect("&prepareThreshold=-1");
    withoutTheFunction().inMyBatis("binary");
  }

  @Test
  void aDriverThatNeverReadsTextKeepsItsDigits() {
    garden.reconnect("&prepareThreshold=-1");
    garden.compare("real", null).inMyBatis("binary").shows("1.100000023841858");
  }

  /** A literal has another type than a parameter, and gives its column another name. MyBatis 3.6 needs parameters. */
  @Test
  @Tag("mybatis-3.5")
  void aDriverThatWritesLiterals() {
    garden.reconnect("&preferQueryMode=simple");
    garden.compare("same", 1).inMyBatis("literals").shows("[int4] java.lang.Integer 1");
  }

  @Test
  void anotherClientEncoding() {
    garden.reconnect("&allowEncodingChanges=true");
    garden.compare("accent", DEFAULTS, session -> {
      query(session, "SET LOCAL client_encoding = LATIN1");
      return session.selectList("accent");
    }).inMyBatis("encoding").shows("é");
  }

  /** Without a type, the parameter would become a char too, whose blanks do not count. */
  @Test
  void aParameterWithTheTypeText() throws SQLException {
    PGobject value = new PGobject();
    value.setType("text");
    value.setValue("a ");
    garden.compare("padded", Map.of("v", value)).inMyBatis("type text").shows("Boolean false");
  }

  private static void useSource(Configuration settings, DataSource source) {
    settings.setEnvironment(new Environment("test", settings.getEnvironment().getTransactionFactory(), source));
  }

  @Test
  void hikari() {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setDataSource(garden.factory(DEFAULTS).getConfiguration().getEnvironment().getDataSource());
      pool.setMaximumPoolSize(1);
      inTransaction(settings -> useSource(settings, pool), "SELECT 1").inServer();
      assertEquals(RUNS, inTransaction(settings -> useSource(settings, pool), RENAME).counts().server());
    }
  }

  private static <T> T wrap(Class<T> type, Object real, Filter filter) {
    return type.cast(Proxy.newProxyInstance(Filter.class.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
      Object result = filter.apply(type, method.getName(), arguments);
      try {
        result = result != null ? result : method.invoke(real, arguments);
      } catch (InvocationTargetException thrown) {
        throw thrown.getCause();
      }
      Class<?> given = method.getReturnType();
      return given == Connection.class || given == PreparedStatement.class ? wrap(given, result, filter) : result;
    }));
  }

  private static Garden.Agreement through(Filter filter) {
    return inTransaction(
        settings -> useSource(settings, wrap(DataSource.class, settings.getEnvironment().getDataSource(), filter)), "SELECT 1");
  }

  /** As Druid's filter "wall" does, without an SQLSTATE. */
  @Test
  void aPoolThatForbidsSeveralCommands() {
    through((type, method, arguments) -> {
      if (method.equals("prepareStatement") && ((String) arguments[0]).contains("; ")) {
        throw new SQLException("One command at a time.");
      }
      return null;
    }).inMyBatis("refused the call");
  }

  @Test
  void aPoolThatHidesTheDriversStatements() {
    through((type, method, arguments) -> {
      if (type == PreparedStatement.class && method.equals("unwrap")) {
        throw new SQLException("Not a wrapper.");
      }
      return type == PreparedStatement.class && method.equals("isWrapperFor") ? false : null;
    }).inMyBatis("driver");
  }
}
