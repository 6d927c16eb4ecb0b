package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static pgbatis.mybatis.Nursery.POTS_SQL;
import static pgbatis.mybatis.Nursery.SHELVES;
import static pgbatis.mybatis.Nursery.SHELVES_SQL;
import static pgbatis.mybatis.Traffic.SERVER;

import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Databases that cannot serve the plugin, or have something other than the application has. */
@Tag("plugin")
class PluginDatabasesTest {
  private static final String WITH_DILL = SHELVES.replace("mint", "mint, dill");

  private Nursery nursery;

  @BeforeEach
  void createNursery() throws Exception {
    nursery = Nursery.create();
  }

  private static String shelves(SqlSession session) {
    return session.selectList("nursery.fresh").toString();
  }

  private void assertWarnedOnce(String part) {
    List<String> lines = Warnings.take();
    assertTrue(lines.size() == 1 && lines.get(0).startsWith("MyBatis runs nursery.fresh. ") && lines.get(0).contains(part),
        lines::toString);
  }

  /** Each happens under a connection that the server has served, and must lose nothing of the transaction. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      no extension   | lacks     | DROP EXTENSION pgbatis
      version 0.1.0  | lacks     | DROP EXTENSION pgbatis; DROP SCHEMA IF EXISTS pgbatis; CREATE EXTENSION pgbatis VERSION '0.1.0'
      no schema      | may not   | REVOKE USAGE ON SCHEMA pgbatis FROM PUBLIC
      no function    | may not   | REVOKE EXECUTE ON FUNCTION pgbatis.select_rows FROM PUBLIC, ROLE
      no mapper      | statement | SELECT pgbatis.drop_mapper(name) FROM pgbatis.mapper_files
      on the outer   | intercept | SELECT pgbatis.register_interceptor('x', 'result', 'blank(text, jsonb)', 'nursery.fresh')
      on the nested  | intercept | SELECT pgbatis.register_interceptor('x', 'parameters', 'blank(text, jsonb)', '*.potsOn')
      """)
  void leavesItToMyBatis(String what, String reason, String change) throws Exception {
    String role = "grower_" + UUID.randomUUID().toString().replace("-", "");
    nursery.database().query(("CREATE ROLE ROLE; GRANT ALL ON shelf, pot TO ROLE; GRANT EXECUTE ON FUNCTION pgbatis.select_rows "
        + "TO ROLE; CREATE FUNCTION blank(text, jsonb) RETURNS jsonb IMMUTABLE RETURN '{}'::jsonb")
        .replaceAll("ROLE(?=;)", role));
    try (SqlSession session = nursery.open()) {
      Database.query(session.getConnection(), "SET ROLE " + role);
      assertEquals(SHELVES, shelves(session));
      assertEquals(1, nursery.counts("fresh").server(), nursery.counts("fresh")::toString);
      session.commit(true);

      nursery.database().query(change.replace("ROLE", role));
      session.insert("nursery.plant", 5);
      nursery.traffic().take();
      assertEquals(WITH_DILL, shelves(session));
      nursery.assertSent(SERVER, SHELVES_SQL, POTS_SQL, POTS_SQL, POTS_SQL);
      session.commit();

      session.getConnection().setAutoCommit(true);
      assertEquals(WITH_DILL, shelves(session));
    }
    assertWarnedOnce(reason);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      other SQL          | pot WHERE shelf_id = #{id} | pot WHERE shelf_id <> #{id}
      another key        | potsOn" column="id"        | potsOn" column="{id=name}"
      another select     | select="potsOn"            | select="potsInCycle"
      a lazy one         | potsOn" column="id"/>      | potsOn" column="id" fetchType="lazy"/>
      another result map | id="fresh" resultMap       | id="fresh" resultType
      """)
  void usesNoRowsOfAnotherMapper(String what, String text, String replacement) throws Exception {
    try (SqlSession session = nursery.open()) {
      shelves(session);
      session.commit(true);
      nursery.storeChanged(text, replacement.replace("<>", "&lt;>"));
      nursery.traffic().take();
      assertEquals(SHELVES, shelves(session));
      assertEquals(3, nursery.traffic().take().stream().filter(POTS_SQL::equals).count());

      session.commit(true);
      Pgbatis.publish(nursery.start());
      nursery.traffic().take();
      assertEquals(SHELVES, shelves(session));
      nursery.assertSent(SERVER);
    }
    assertWarnedOnce("");
  }

  @ParameterizedTest
  @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      set_options('{"autoMappingBehavior": "NONE", "callSettersOnNulls": "true", "bigNumbers": "string"}')
      set_options('{"lazyLoadingEnabled": "true", "strictParameters": "true"}')
      load_types('{"classes": {"pgbatis.mybatis.Nursery$Pot": {"properties": {"id": "boolean"}}}}')
      drop_types('default')
      """)
  void makesTheBeansByTheApplicationsOwnSettings(String change) throws Exception {
    nursery.database().query("SELECT pgbatis." + change);
    try (SqlSession plain = nursery.start().openSession(); SqlSession session = nursery.open()) {
      assertTrue(Differences.between(plain.selectList("nursery.fresh"), session.selectList("nursery.fresh")).isEmpty());
    }
  }

  @Test
  void runsTheApplicationsOwnOuterSql() throws Exception {
    nursery.storeChanged("FROM shelf ORDER BY id", "FROM shelf WHERE 1 / 0 = 1");
    try (SqlSession session = nursery.open()) {
      assertEquals(SHELVES, shelves(session));
    }
  }

  @Test
  void leavesToMyBatisWhatIsBeyondTheServersLimits() throws Exception {
    nursery.database().query("UPDATE pot SET plant = repeat('x', 2000000)");
    try (SqlSession session = nursery.open()) {
      String expected = shelves(session);
      Database.query(session.getConnection(), "SET pgbatis.max_memory = '4MB'");
      assertTrue(expected.equals(shelves(session)));
      nursery.assertSent(SERVER, "SET pgbatis.max_memory = '4MB'", SERVER, SHELVES_SQL, POTS_SQL, POTS_SQL, POTS_SQL);
    }
    assertWarnedOnce("");
  }

  @Test
  void followsTheSearchPath() throws Exception {
    nursery.database().query("CREATE SCHEMA other");
    nursery.database().query("CREATE TABLE other.pot AS SELECT id, shelf_id, upper(plant) AS plant FROM pot");
    try (SqlSession session = nursery.open()) {
      assertEquals(SHELVES, shelves(session));
      Database.query(session.getConnection(), "SET search_path = other, public");
      assertEquals("[north[FERN, MOSS], south[SAGE], east[MINT]]", shelves(session));
    }
    assertEquals(2, nursery.counts("fresh").server());
  }

  @Test
  void decidesForEachDataSource() throws Exception {
    Nursery other = Nursery.create();
    other.database().query("DROP EXTENSION pgbatis; DELETE FROM pot");
    try (SqlSession with = nursery.open();
        SqlSession without = nursery.start(new Configuration(), other.database().source(), nursery.plugin()).openSession()) {
      for (int round = 0; round < 2; round++) {
        assertEquals("[north[], south[], east[]]", shelves(without));
        assertEquals(SHELVES, shelves(with));
      }
    }
    assertEquals(2, nursery.counts("fresh").server());
    assertWarnedOnce("lacks");
  }

  @Test
  void sendsNothingThroughAnotherDriver() throws Exception {
    @SuppressWarnings("serial")
    PGSimpleDataSource foreign = new PGSimpleDataSource() {
      @Override
      public Connection getConnection() throws SQLException {
        Connection real = nursery.database().source().getConnection();
        return (Connection) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> method.getName().equals("isWrapperFor") ? false : method.invoke(real, arguments));
      }
    };
    try (SqlSession session = nursery.start(new Configuration(), foreign, nursery.plugin()).openSession()) {
      assertEquals(SHELVES, shelves(session));
      nursery.assertSent(SHELVES_SQL, POTS_SQL, POTS_SQL, POTS_SQL);
    }
    assertWarnedOnce("driver");
  }

  @Test
  void asksSeldomAfterManyRefusalsAndRecovers() throws Exception {
    nursery.database().query("DROP EXTENSION pgbatis");
    SqlSessionFactory factory = nursery.start(nursery.plugin());
    try (SqlSession session = factory.openSession(true)) {
      for (int call = 0; call < 3 * Tally.PATIENCE; call++) {
        assertEquals(SHELVES, shelves(session));
      }
      assertEquals(Tally.PATIENCE + 2, nursery.traffic().take().stream().filter(SERVER::equals).count());
      assertEquals(List.of(3L * Tally.PATIENCE), List.copyOf(nursery.counts("fresh").myBatis().values()));

      nursery.database().query("CREATE EXTENSION pgbatis");
      Pgbatis.publish(factory);
      for (int call = 0; call < Tally.PATIENCE + 1; call++) {
        shelves(session);
      }
    }
    assertEquals(2, nursery.counts("fresh").server());
    assertWarnedOnce("lacks");
  }
}
