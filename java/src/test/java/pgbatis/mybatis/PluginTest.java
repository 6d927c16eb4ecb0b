package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static pgbatis.mybatis.Nursery.POTS_SQL;
import static pgbatis.mybatis.Nursery.SHELVES;
import static pgbatis.mybatis.Nursery.SHELVES_SQL;
import static pgbatis.mybatis.Traffic.SERVER;

import java.io.StringReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.ibatis.builder.BuilderException;
import org.apache.ibatis.builder.xml.XMLConfigBuilder;
import org.apache.ibatis.cursor.Cursor;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.LocalCacheScope;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import pgbatis.mybatis.Nursery.Shelf;
import pgbatis.mybatis.PgbatisPlugin.Counts;

/** A session with the plugin behaves as one without it. */
@Tag("plugin")
class PluginTest {
  private Nursery nursery;

  @BeforeEach
  void createNursery() throws Exception {
    nursery = Nursery.create();
  }

  private static Configuration configured(String properties) {
    return new XMLConfigBuilder(new StringReader("<!DOCTYPE configuration PUBLIC '-//mybatis.org//DTD Config 3.0//EN' "
        + "'http://mybatis.org/dtd/mybatis-3-config.dtd'><configuration><plugins>"
        + "<plugin interceptor='pgbatis.mybatis.PgbatisPlugin'>" + properties + "</plugin></plugins></configuration>")).parse();
  }

  @ParameterizedTest
  @CsvSource(delimiter = '|', textBlock = """
      nursery.shelves             | nursery.shelves
      *                           | nursery.cached.shelves nursery.lazy nursery.shelves
      *.shelves                   | nursery.cached.shelves nursery.shelves
      n*cached* ,  nursery.lazy,  | nursery.cached.shelves nursery.lazy
      shelves nursery nursery.la  | ''
      nursery.laz. nursery.la[z]y | ''
      """)
  void takesTheStatementsThatMatch(String patterns, String expected) throws Exception {
    Configuration configuration = configured("<property name='statements' value='" + patterns + "'/>");
    try (SqlSession session = nursery.start(configuration, nursery.database().source()).openSession()) {
      List.of("nursery.shelves", "nursery.cached.shelves", "lazy").forEach(session::selectList);
    }
    Set<String> counted = ((PgbatisPlugin) configuration.getInterceptors().get(0)).counts().keySet();
    assertEquals(expected, String.join(" ", counted));
    assertEquals(counted.size(), nursery.traffic().take().stream().filter(SERVER::equals).count());
  }

  @ParameterizedTest
  @CsvSource({"verfy, true, has no property \"verfy\"", "verify, yes, is true or false"})
  void refusesAMistypedProperty(String name, String value, String message) {
    BuilderException error = assertThrows(BuilderException.class,
        () -> configured("<property name='" + name + "' value='" + value + "'/>"));
    assertTrue(error.getMessage().contains(message), error::getMessage);
  }

  @ParameterizedTest
  @EnumSource
  void seesItsOwnWritesInOneRoundTrip(ExecutorType type) throws Exception {
    try (SqlSession session = nursery.start(nursery.plugin()).openSession(type)) {
      session.insert("nursery.plant", 5);
      assertEquals(SHELVES.replace("mint", "mint, dill"), session.selectList("nursery.shelves").toString());
      nursery.assertSent("INSERT INTO pot (id, shelf_id, plant) VALUES (?, 3, 'dill')", SERVER);

      session.rollback();
      assertEquals(SHELVES, session.selectList("nursery.shelves").toString());
    }
    assertEquals(new Counts(2, 8, 0, Map.of(), 0), nursery.counts("shelves"));
    assertEquals(List.of(), Warnings.take());
  }

  @Test
  void takesAnySubstitutionThatMyBatisTakes() throws Exception {
    try (SqlSession session = nursery.open()) {
      assertEquals("[east[mint], north[fern, moss], south[sage]]",
          session.selectList("nursery.sorted", Map.of("order", "(SELECT lower(name))")).toString());
      nursery.assertSent(SERVER);
    }
  }

  @Test
  void makesCyclesOfReferences() throws Exception {
    try (SqlSession session = nursery.open()) {
      Shelf shelf = session.selectOne("nursery.inCycle", 1);
      assertSame(shelf, shelf.getPots().get(1).shelf);
      nursery.assertSent(SERVER);
    }
  }

  @Test
  void loadsLazyPropertiesOnFirstUse() throws Exception {
    List<Shelf> shelves;
    try (SqlSession session = nursery.open()) {
      shelves = session.selectList("nursery.lazy");
      nursery.assertSent(SERVER);
      assertEquals("[fern, moss]", shelves.get(0).getPots().toString());
      nursery.assertSent(POTS_SQL);
    }
    assertEquals("[sage]", shelves.get(1).getPots().toString());
  }

  @Test
  void sharesTheLocalCache() throws Exception {
    try (SqlSession session = nursery.open()) {
      List<Object> earlier = session.selectList("nursery.potsOn", 1);
      List<Shelf> shelves = session.selectList("nursery.shelves");
      assertSame(earlier.get(0), shelves.get(0).getPots().get(0));
      nursery.assertSent(SERVER, SERVER);

      assertSame(shelves, session.selectList("nursery.shelves"));
      assertSame(shelves.get(1).getPots().get(0), session.selectOne("nursery.potsOn", 2));
      nursery.assertSent();

      assertNotSame(session.selectList("nursery.fresh"), session.selectList("nursery.fresh"));
      assertNotSame(shelves, session.selectList("nursery.shelves"));
      nursery.assertSent(SERVER, SERVER, SERVER);
    }
    assertEquals(1, nursery.counts("shelves").cached());
  }

  @Test
  void keepsNothingIfTheScopeIsTheStatement() throws Exception {
    SqlSessionFactory factory = nursery.start(nursery.plugin());
    factory.getConfiguration().setLocalCacheScope(LocalCacheScope.STATEMENT);
    try (SqlSession session = factory.openSession()) {
      session.selectList("nursery.shelves");
      nursery.database().query("DELETE FROM pot");
      assertEquals("[north[], south[], east[]]", session.selectList("nursery.shelves").toString());
      nursery.assertSent(SERVER, SERVER);
    }
  }

  @Test
  void sharesTheSecondLevelCache() throws Exception {
    SqlSessionFactory factory = nursery.start(nursery.plugin());
    try (SqlSession first = factory.openSession(); SqlSession second = factory.openSession()) {
      List<Object> shelves = first.selectList("nursery.cached.shelves");
      assertNotSame(shelves, second.selectList("nursery.cached.shelves"));
      second.rollback(true);
      first.commit();
      assertSame(shelves, second.selectList("nursery.cached.shelves"));
      nursery.assertSent(SERVER, SERVER);

      second.delete("nursery.cached.empty");
      assertEquals("[north[], south[], east[]]", second.selectList("nursery.cached.shelves").toString());
    }
  }

  @Test
  void leavesRowBoundsHandlersAndCursorsToMyBatis() throws Exception {
    for (int round = 0; round < 2; round++) {
      try (SqlSession session = nursery.open()) {
        assertEquals("[south[sage]]", session.selectList("nursery.shelves", null, new RowBounds(1, 1)).toString());
        List<Object> handled = new ArrayList<>();
        session.select("nursery.shelves", context -> handled.add(context.getResultObject()));
        assertEquals(SHELVES, handled.toString());
        try (Cursor<Shelf> cursor = session.selectCursor("nursery.shelves")) {
          assertEquals("north[fern, moss]", cursor.iterator().next().toString());
        }
        assertEquals(SHELVES, session.selectList("nursery.unprepared").toString());
      }
      nursery.assertSent(SHELVES_SQL, POTS_SQL, SHELVES_SQL, POTS_SQL, POTS_SQL, SHELVES_SQL);
    }
    assertEquals(List.of("MyBatis runs nursery.shelves. It is called with RowBounds.",
        "MyBatis runs nursery.shelves. It is called with a result handler.",
        "MyBatis runs nursery.shelves. It is read through a cursor.",
        "MyBatis runs nursery.unprepared. Its statementType is STATEMENT."), Warnings.take());
    assertEquals(List.of(2L, 2L, 2L), List.copyOf(nursery.counts("shelves").myBatis().values()));
  }

  @Test
  void hasNoEffectTwice() throws Exception {
    try (SqlSession session = nursery.open()) {
      assertEquals("[1, 2, 3]", session.selectList("nursery.withTickets").toString());
      assertEquals(List.of(9), session.selectList("nursery.planted"));
      session.selectList("nursery.locked");
      assertEquals("0", nursery.database().query("SELECT count(*) FROM (SELECT FROM shelf FOR UPDATE SKIP LOCKED) free"));
    }
    assertEquals(3, Warnings.take().size());
  }

  /** The classes and SQLSTATEs of the exception and its causes, and whether the transaction goes on. */
  private static List<String> failure(SqlSessionFactory factory, boolean autoCommit, String statement) {
    List<String> facts = new ArrayList<>();
    try (SqlSession session = factory.openSession(autoCommit)) {
      Throwable error = assertThrows(PersistenceException.class, () -> session.selectOne("nursery." + statement, "x"));
      for (; error != null; error = error.getCause()) {
        facts.add(error.getClass().getSimpleName() + (error instanceof SQLException sql ? " " + sql.getSQLState() : ""));
      }
      try {
        session.selectList("nursery.fresh");
        facts.add("goes on");
      } catch (PersistenceException e) {
        facts.add(((SQLException) e.getCause()).getSQLState());
      }
    }
    return facts;
  }

  @ParameterizedTest
  @CsvSource(delimiter = '|', textBlock = """
      misspelt   | PSQLException 42703     | 25P02
      asNumber   | PSQLException 22P02     | 25P02
      withShares | PSQLException 22012     | 25P02
      hanging    | PSQLException 57014     | 25P02
      notANumber | PSQLException 22003     | goes on
      withOnePot | ExecutorException       | goes on
      shelves    | TooManyResultsException | goes on
      """)
  void failsAsMyBatisDoes(String statement, String cause, String afterwards) throws Exception {
    PgbatisPlugin verifying = new PgbatisPlugin("*");
    verifying.setVerify(true);
    for (boolean autoCommit : List.of(false, true)) {
      List<String> expected = failure(nursery.start(), autoCommit, statement);
      assertEquals(List.of(cause, autoCommit ? "goes on" : afterwards), expected.subList(expected.size() - 2, expected.size()));
      assertEquals(expected, failure(nursery.start(nursery.plugin()), autoCommit, statement));
      assertEquals(expected, failure(nursery.start(verifying), autoCommit, statement));
    }
  }

  @Test
  void servesManyThreads() throws Exception {
    SqlSessionFactory factory = nursery.start(nursery.plugin());
    List<Thread> threads = IntStream.range(0, 4).mapToObj(i -> new Thread(() -> {
      try (SqlSession session = factory.openSession()) {
        IntStream.range(0, 25).forEach(call -> assertEquals(SHELVES, session.selectList("nursery.fresh").toString()));
      }
    })).toList();
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    assertEquals(new Counts(100, 400, 0, Map.of(), 0), nursery.counts("fresh"));
  }
}
