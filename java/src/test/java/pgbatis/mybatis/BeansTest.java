package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import garden.Plant;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.ibatis.reflection.factory.DefaultObjectFactory;
import org.apache.ibatis.session.AutoMappingBehavior;
import org.apache.ibatis.session.AutoMappingUnknownColumnBehavior;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.LocalCacheScope;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/** The beans from the server's rows are MyBatis' own, in their fields, in what they share and in how they were made. */
@Tag("plugin")
class BeansTest {
  private static final Consumer<Configuration> DEFAULTS = settings -> { };

  private static Garden garden;

  @BeforeAll
  static void plant() throws SQLException, IOException {
    garden = new Garden();
  }

  @BeforeEach
  void load() throws SQLException, IOException {
    garden.load(Garden.resource("Garden.xml"));
  }

  @AfterAll
  static void leave() {
    if (garden != null) {
      garden.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"families", "collections", "kinds", "joins", "sparse", "maps"})
  void eachKindOfMapUnderEachSetting(String statement) {
    List<Consumer<Configuration>> all = List.of(DEFAULTS,
        settings -> settings.setCallSettersOnNulls(true),
        settings -> settings.setReturnInstanceForEmptyRow(true),
        settings -> settings.setMapUnderscoreToCamelCase(true),
        settings -> settings.setAutoMappingBehavior(AutoMappingBehavior.FULL),
        settings -> settings.setLocalCacheScope(LocalCacheScope.STATEMENT),
        settings -> settings.setCacheEnabled(false));
    for (Consumer<Configuration> settings : all) {
      garden.compare(statement, settings, session -> session.selectList(statement)).inServer();
    }
  }

  /** By itself MyBatis closes the rows of a reused statement when a tree reaches it again. */
  @Test
  void aReusingSessionGetsWholeTrees() {
    Consumer<Configuration> reuse = settings -> settings.setDefaultExecutorType(ExecutorType.REUSE);
    garden.compare("collections", reuse, session -> session.selectList("collections")).inServer();
    try (SqlSession session = garden.factory(reuse, new PgbatisPlugin("*")).openSession()) {
      garden.compare("families", null).shows(Portrait.of(session.selectList("families")));
    }
  }

  @Test
  void cyclesAreReferences() {
    garden.compare("familyOf", DEFAULTS, session -> {
      Plant hen = session.selectOne("familyOf", 6);
      assertSame(hen, hen.getParent().getParent());
      return hen;
    }).inServer();
  }

  @Test
  void theServerRunsFewQueriesForMany() {
    PgbatisPlugin plugin = new PgbatisPlugin("*");
    try (SqlSession session = garden.factory(DEFAULTS, plugin).openSession()) {
      query(session, "SELECT pgbatis.reset_stats()");
      session.selectList("families");
      assertEquals("3", query(session, "SELECT sum(executions) FROM pgbatis.stats()"));
    }
    // The outer one, one for each of 6 parent ids, and one for the children of each of 9 plants.
    assertEquals(1 + 6 + 9, plugin.counts().get("garden.families").queries());
  }

  @Test
  void theObjectFactoryMakesTheBeansAndTheLists() {
    DefaultObjectFactory factory = new DefaultObjectFactory() {
      private static final long serialVersionUID = 1;

      @Override
      protected Class<?> resolveInterface(Class<?> type) {
        Plant.JOURNAL.add("new " + type.getSimpleName());
        return type == Plant.class ? Plant.Tree.class : type == List.class ? Vector.class : super.resolveInterface(type);
      }
    };
    garden.compare("families", settings -> settings.setObjectFactory(factory), session -> session.selectList("families"))
        .inServer().shows("garden.Plant$Tree").shows("java.util.Vector");
  }

  @Test
  void theApplicationsHandlersBindAndRead() {
    garden.compare("described", Map.of("names", "hen,egg")).inServer().shows("[2.000, numeric, plant, 8, 3, 1, 2]");
  }

  @Test
  void aMapWithNestedSelectsNeedsItsHandlersInTheServer() throws SQLException, IOException {
    garden.load(Garden.resource("Garden.xml").replace("<collection property=\"names\"",
        "<result property='name' column='price' typeHandler='garden.ColumnDescriber'/><collection property='names'"));
    garden.compare("collections", null).inMyBatis("type handler");
    garden.query("SELECT pgbatis.register_type_handler('garden.ColumnDescriber')");
    garden.compare("collections", null).inServer().shows("[1.500, numeric, plant");
  }

  @Test
  void errorsOfMappingAreTheSame() throws SQLException, IOException {
    garden.compare("kinds", settings -> settings.setAutoMappingUnknownColumnBehavior(AutoMappingUnknownColumnBehavior.FAILING),
        session -> session.selectList("kinds")).shows("Unknown column is detected");
    garden.load(Garden.resource("Garden.xml").replace("NULL::int AS height", "'tall' AS height"));
    garden.compare("sparse", null).shows("Bad value for type int : tall");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 32, 33, 2_000})
  void anyNumberOfParameters(int count) {
    garden.compare("among", IntStream.rangeClosed(1, count).boxed().toList()).inServer().shows("oak");
  }

  @Test
  void lazyPropertiesLoadOnFirstUse() {
    garden.compare("lazyOne", DEFAULTS, session -> {
      Plant leaf = session.selectOne("lazyOne", 4);
      String before = Portrait.of(leaf);
      session.update("rename", "later");
      List<Plant> children = leaf.getParent().getChildren();
      assertSame(children, session.selectList("children", 2));
      return List.of(before, leaf);
    }).inServer().shows("lazy garden.Plant").shows("later");
  }

  @Test
  void lazyPropertiesLoadInAnotherThreadAndAfterTheSession() {
    garden.compare("lazyOne", DEFAULTS, session -> {
      Plant leaf = session.selectOne("lazyOne", 4);
      assertEquals(1, CompletableFuture.supplyAsync(leaf.getParent()::getChildren).join().size());
      session.close();
      assertEquals(3, leaf.getParent().getParent().getChildren().size());
      return leaf;
    }).inServer();
  }

  @Test
  void whatIsLazyOnlyInTheApplicationIsNotSet() {
    garden.compare("families", settings -> settings.setLazyLoadingEnabled(true), session -> session.selectList("families"))
        .inServer().shows("lazy garden.Plant");
  }

  @Test
  void theLocalCacheIsTheSessions() {
    garden.compare("collections", DEFAULTS, session -> {
      List<Plant> earlier = session.selectList("children", 1);
      earlier.get(0).setName("changed in memory");
      List<Plant> all = session.selectList("collections");
      assertSame(all, session.selectList("collections"));
      return List.of(earlier, all, session.selectList("children", 2));
    }).inServer().shows("changed in memory");
  }

  @Test
  void theSecondLevelCacheIsTheApplications() throws SQLException, IOException {
    garden.load(Garden.resource("Garden.xml").replace("namespace=\"garden\">", "namespace=\"garden\"><cache readOnly='true'/>"));
    garden.compare("collections", DEFAULTS, session -> {
      List<Plant> earlier = session.selectList("children", 1);
      earlier.get(0).setName("changed in the cache");
      session.commit();
      List<Plant> all = session.selectList("collections");
      session.commit();
      assertSame(all, session.selectList("collections"));
      return List.of(earlier, all, session.selectList("children", 2));
    }).inServer().shows("changed in the cache");
  }

  @Test
  void batchedWritesComeFirst() {
    garden.compare("families", settings -> settings.setDefaultExecutorType(ExecutorType.BATCH), session -> {
      session.update("rename", "pending");
      return session.selectList("families");
    }).inServer().shows("pending");
  }

  @Test
  void aSetterThatWritesIsSeenByLaterQueries() {
    garden.compare("families", DEFAULTS, session -> {
      session.getConfiguration().setObjectFactory(new DefaultObjectFactory() {
        private static final long serialVersionUID = 1;
        private int made;

        @Override
        public <T> T create(Class<T> type) {
          if (type == Plant.class && ++made == 2) {
            session.update("rename", "meanwhile");
          }
          return super.create(type);
        }
      });
      return session.selectList("families");
    }).inMyBatis("did not fetch").shows("meanwhile");
  }

  @Test
  void anotherMapperInTheServerCostsOnlyTime() throws SQLException, IOException {
    String mapper = Garden.resource("Garden.xml");
    garden.load(mapper, mapper.replace("parent_id = #{id} ORDER BY id;", "parent_id = #{id} ORDER BY id DESC"));
    garden.compare("families", null).inMyBatis("did not fetch");
    garden.load(mapper, mapper.replace("column=\"id\" select=\"familiesBelow\"", "column=\"height\" select=\"familiesBelow\""));
    garden.compare("families", null).inMyBatis("did not fetch");
  }

  @Test
  void whiteSpaceCountsOnlyWhereItMayMeanSomething() throws SQLException, IOException {
    String mapper = Garden.resource("Garden.xml");
    garden.load(mapper, mapper.replace("NULL AS name", "NULL\n  AS name"));
    garden.compare("sparse", null).inServer();
    for (String name : List.of("'a b'", "$$a b$$", "E'\\'a b'", "/* ' */ 'a b'")) {
      garden.load(mapper.replace("NULL AS name", name + " AS name"),
          mapper.replace("NULL AS name", name.replace("a b", "a  b") + " AS name"));
      garden.compare("sparse", null).inMyBatis("did not fetch");
    }
  }

  @Test
  void aVolatileNestedSelectRunsOnceForEachKey() throws SQLException, IOException {
    garden.load(Garden.resource("Garden.xml").replace("NULL::int AS height", "nextval('visits') AS height"));
    garden.compare("sparse", DEFAULTS, session -> {
      query(session, "SELECT setval('visits', 100)");
      return List.of(session.selectList("sparse"), query(session, "SELECT nextval('visits')"));
    }).inMyBatis("volatile").shows("java.lang.String 106");
  }

  @Test
  void tiedRowsKeepTheirOrder() throws SQLException {
    garden.query("CREATE TABLE leaf AS SELECT n AS id, n % 9 + 1 AS plant_id, n % 2 AS side FROM generate_series(1, 900) n");
    garden.query("ANALYZE leaf");
    garden.load(Garden.mapper("""
        <resultMap id='leafy' type='map'><collection property='leaves' column='id' select='leaves' javaType='list'/></resultMap>
        <select id='leafy' resultMap='leafy'>SELECT id FROM plant ORDER BY id</select>
        <select id='leaves' resultType='int'>SELECT id FROM leaf WHERE plant_id = #{id} ORDER BY side</select>"""));
    garden.compare("leafy", null).inServer();
  }

  @Test
  void anErrorOfANestedSelectIsMyBatisOwn() throws SQLException, IOException {
    garden.load(Garden.resource("Garden.xml").replace("NULL::int AS height", "1 / (id - 2) AS height"));
    garden.compare("sparse", null).shows("division by zero").shows("1 / (id - 2)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "&autosave=always"})
  void aDatabaseWithoutTheFunctionKeepsItsTransaction(String options) {
    garden.reconnect(options);
    try {
      garden.compare("families", DEFAULTS, session -> {
        session.update("rename", "kept");
        query(session, "ALTER FUNCTION pgbatis.select_rows RENAME TO gone");
        return Arrays.asList(session.selectList("families"), query(session, "SELECT name FROM plant"));
      }).inMyBatis("lacks the extension").shows("kept");
    } finally {
      garden.reconnect("");
    }
  }

  @Test
  void aSessionInAutoCommitStaysSo() throws SQLException {
    PgbatisPlugin plugin = new PgbatisPlugin("*");
    SqlSessionFactory factory = garden.factory(DEFAULTS, plugin);
    try (SqlSession session = factory.openSession(true)) {
      assertNotNull(session.selectOne("familyOf", 1));
      assertEquals(TransactionState.IDLE, session.getConnection().unwrap(BaseConnection.class).getTransactionState());
    }
    assertEquals(1, plugin.counts().get("garden.familyOf").server());
  }

  private static String query(SqlSession session, String sql) {
    try {
      return Database.query(session.getConnection(), sql);
    } catch (SQLException failure) {
      throw new AssertionError(failure);
    }
  }
}
