package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static pgbatis.mybatis.Nursery.POTS_SQL;
import static pgbatis.mybatis.Nursery.SHELVES;
import static pgbatis.mybatis.Nursery.SHELVES_SQL;
import static pgbatis.mybatis.Traffic.SERVER;

import java.util.List;
import java.util.Map;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import pgbatis.mybatis.Nursery.Pot;
import pgbatis.mybatis.Nursery.Shelf;
import pgbatis.mybatis.PgbatisPlugin.Counts;

/** Verify mode finds differences, and changes nothing for the application. */
@Tag("plugin")
class PluginVerifyTest {
  private Nursery nursery;

  @BeforeEach
  void createNursery() throws Exception {
    nursery = Nursery.create();
    nursery.plugin().setVerify(true);
  }

  @Test
  void runsBothWaysAndKeepsTheTransaction() throws Exception {
    try (SqlSession session = nursery.start(nursery.plugin()).openSession(ExecutorType.BATCH)) {
      session.insert("nursery.plant", 5);
      List<Shelf> shelves = session.selectList("nursery.shelves");
      assertEquals(SHELVES.replace("mint", "mint, dill"), shelves.toString());
      assertEquals(List.of(SHELVES_SQL, POTS_SQL, POTS_SQL, POTS_SQL, SERVER), nursery.traffic().take().subList(1, 6));
      assertSame(shelves, session.selectList("nursery.shelves"));
      assertSame(shelves.get(1).getPots().get(0), session.selectOne("nursery.potsOn", 2));
      nursery.assertSent();
      session.selectOne("nursery.inCycle", 1);
      session.commit();
    }
    assertEquals("5", nursery.database().query("SELECT count(*) FROM pot"));
    assertEquals(new Counts(1, 4, 1, Map.of(), 0), nursery.counts("shelves"));
    assertEquals(new Counts(1, 2, 0, Map.of(), 0), nursery.counts("inCycle"));
    assertEquals(List.of(), Warnings.take());
  }

  @Test
  void logsThePathOfADifferenceAndNoValue() throws Exception {
    try (SqlSession session = nursery.open()) {
      assertEquals(SHELVES, session.selectList("nursery.twoFaced").toString());
    }
    assertEquals(List.of("The server's result of nursery.twoFaced differs: $[1].name has another value."), Warnings.take());
    assertEquals(1, nursery.counts("twoFaced").different());
  }

  @Test
  void ignoresWhatDiffersInMyBatisToo() throws Exception {
    try (SqlSession session = nursery.open()) {
      session.selectList("nursery.stamped");

      // The application changes a bean that the local cache has, and the rows of another go.
      session.<Pot>selectOne("nursery.potsOn", 2).plant = "weed";
      session.selectList("nursery.potsOn", 1);
      nursery.database().query("DELETE FROM pot WHERE id = 1");
      assertEquals(SHELVES.replace("sage", "weed"), session.selectList("nursery.shelves").toString());
    }
    assertEquals(List.of(1L, 1L), List.of(nursery.counts("stamped").server(), nursery.counts("shelves").server()));
    assertEquals(List.of(), Warnings.take());
  }

  @Test
  void asksNothingForAHitInTheSecondLevelCache() throws Exception {
    try (SqlSession session = nursery.open()) {
      session.selectList("nursery.cached.shelves");
      session.commit();
      nursery.traffic().take();
      session.selectList("nursery.cached.shelves");
      nursery.assertSent();
    }
    assertEquals(new Counts(1, 4, 1, Map.of(), 0), nursery.counts("cached.shelves"));
  }

  @Test
  void loadsNothingLazy() throws Exception {
    try (SqlSession session = nursery.open()) {
      List<Shelf> shelves = session.selectList("nursery.lazy");
      nursery.assertSent(SHELVES_SQL, SERVER);
      assertEquals(SHELVES, shelves.toString());
    }
    assertEquals(new Counts(1, 1, 0, Map.of(), 0), nursery.counts("lazy"));
  }

  @Test
  void hasNoEffectTwice() throws Exception {
    try (SqlSession session = nursery.start(nursery.plugin()).openSession(true)) {
      session.selectList("nursery.withTickets");
      session.selectList("nursery.planted");

      // The server does not know that the application's nested select is volatile.
      nursery.storeChanged("nextval('ticket')", "1");
      session.clearCache();
      session.selectList("nursery.withTickets");
    }
    assertEquals("7", nursery.database().query("SELECT nextval('ticket')"));
    assertEquals(List.of(0L, 0L), List.of(nursery.counts("withTickets").server(), nursery.counts("planted").server()));
  }

  @Test
  void survivesATimeoutOfTheServer() throws Exception {
    try (SqlSession session = nursery.open()) {
      session.insert("nursery.plant", 5);
      assertEquals("done", session.selectOne("nursery.hangingInServer"));
      session.commit();
    }
    assertEquals("5", nursery.database().query("SELECT count(*) FROM pot"));
    assertEquals(List.of("MyBatis runs nursery.hangingInServer. The comparison ended with SQLSTATE 57014."), Warnings.take());
  }

  @Test
  void logsNoValueThatAnErrorQuotes() throws Exception {
    nursery.storeChanged("pot WHERE shelf_id = #{id}", "pot WHERE plant::integer = #{id}");
    try (SqlSession session = nursery.open()) {
      assertEquals("[north[fern, moss]]", session.selectList("nursery.named", "north").toString());
    }
    List<String> lines = Warnings.take();
    assertEquals(1, lines.size());
    assertFalse(lines.get(0).matches(".*(fern|north).*"), lines::toString);
  }
}
