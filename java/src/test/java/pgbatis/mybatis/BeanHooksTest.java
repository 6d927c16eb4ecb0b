package pgbatis.mybatis;

import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.parameter.ParameterHandler;
import org.apache.ibatis.executor.resultset.ResultSetHandler;
import org.apache.ibatis.executor.statement.StatementHandler;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Intercepts;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.plugin.Signature;
import org.apache.ibatis.session.ResultHandler;
import org.apache.ibatis.session.RowBounds;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the application's own code does in the middle of a select has the effect that it has without the plugin. */
@Tag("plugin")
class BeanHooksTest {
  private static Garden garden;

  /** Changes the parameter in place, as a plugin does that encrypts it. */
  @Intercepts(@Signature(type = ParameterHandler.class, method = "setParameters", args = PreparedStatement.class))
  static final class Shifter implements Interceptor {
    @Override
    @SuppressWarnings("unchecked")
    public Object intercept(Invocation invocation) throws Throwable {
      if (((ParameterHandler) invocation.getTarget()).getParameterObject() instanceof Map<?, ?> key) {
        ((Map<String, Integer>) key).merge("id", 100, Integer::sum);
      }
      return invocation.proceed();
    }
  }

  /** Sets something for each query, on the connection of its statement. */
  @Intercepts(@Signature(type = StatementHandler.class, method = "query", args = {Statement.class, ResultHandler.class}))
  static final class Marker implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      Object key = ((StatementHandler) invocation.getTarget()).getBoundSql().getParameterObject();
      try (Statement other = ((Statement) invocation.getArgs()[0]).getConnection().createStatement()) {
        other.execute("SET LOCAL garden.mark = '" + key + "'");
      }
      return invocation.proceed();
    }
  }

  /** Runs the outer query in its own way, and leaves the handlers of the nested selects alone. */
  @Intercepts(@Signature(type = StatementHandler.class, method = "query", args = {Statement.class, ResultHandler.class}))
  static final class Runner implements Interceptor {
    @Override
    public Object plugin(Object target) {
      boolean isOuter = target instanceof StatementHandler handler && handler.getBoundSql().getParameterObject() == null;
      return isOuter ? Interceptor.super.plugin(target) : target;
    }

    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      PreparedStatement statement = (PreparedStatement) invocation.getArgs()[0];
      statement.executeQuery();
      Object handler = Fields.read("delegate", invocation.getTarget());
      return ((ResultSetHandler) Fields.read("resultSetHandler", handler))
          .handleResultSets(statement);
    }
  }

  /** Renders the select itself and passes on a map in place of its parameter, as PageHelper does. */
  @Intercepts(@Signature(type = Executor.class, method = "query",
      args = {MappedStatement.class, Object.class, RowBounds.class, ResultHandler.class}))
  static final class Renderer implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      Executor executor = (Executor) invocation.getTarget();
      MappedStatement statement = (MappedStatement) invocation.getArgs()[0];
      Object parameter = invocation.getArgs()[1];
      BoundSql boundSql = statement.getBoundSql(parameter);
      CacheKey key = executor.createCacheKey(statement, parameter, RowBounds.DEFAULT, boundSql);
      return executor.query(statement, parameter instanceof Map ? parameter : Map.of(), RowBounds.DEFAULT, null, key, boundSql);
    }
  }

  @BeforeAll
  static void plant() throws SQLException, IOException {
    garden = new Garden();
  }

  @AfterAll
  static void leave() {
    if (garden != null) {
      garden.close();
    }
  }

  private static String mapper(String inner) {
    return Garden.mapper("""
        <resultMap id='outer' type='map'><association property='found' column='{id=id}' select='inner'/></resultMap>
        <select id='outer' resultMap='outer'>SELECT id FROM plant WHERE id &lt; 3 ORDER BY id</select>
        <select id='inner' resultType='string' %s</select>""".formatted(inner));
  }

  private static Garden.Agreement compareWith(Interceptor plugin) {
    return garden.compare("outer", settings -> settings.addInterceptor(plugin), session -> session.selectList("outer"));
  }

  @Test
  void aPluginThatChangesAKeyDoesSoOnce() throws SQLException {
    garden.load(mapper(">SELECT 'key ' || #{id}::int"));
    compareWith(new Shifter()).shows("key 101").shows("key 102");
  }

  @Test
  void whatAPluginRunsOnAStatementsConnectionIsSeen() throws SQLException {
    garden.load(mapper(">SELECT current_setting('garden.mark') FROM plant WHERE id = #{id}"));
    compareWith(new Marker()).shows("{id=1}").shows("{id=2}");
  }

  @Test
  void aPluginMayRunTheOuterQueryItself() throws SQLException {
    garden.load(mapper(">SELECT 'key ' || #{id}::int"));
    compareWith(new Runner()).shows("key 1").shows("key 2");
  }

  private static Garden.Agreement rendered(String sql, Supplier<Object> parameter) throws SQLException {
    garden.load(Garden.mapper("<select id='outer' resultType='string'>" + sql + "</select>"),
        Garden.mapper("<select id='outer' resultType='string'>SELECT 1</select>"));
    return garden.compare("outer", settings -> settings.addInterceptor(new Renderer()),
        session -> session.selectList("outer", parameter.get()));
  }

  @Test
  void aPluginMayPassOnAParameterThatTheSelectCannotRender() throws SQLException {
    rendered("SELECT '${_parameter.toUpperCase()}'", () -> "oak").shows("String OAK").inMyBatis("Another plugin");
  }

  @Test
  void anExpressionThatChangesTheParameterDoesSoOnce() throws SQLException {
    rendered("<bind name='old' value='_parameter.put(\"name\", name + \"s\")'/>SELECT #{name} || '.'",
        () -> new HashMap<>(Map.of("name", "oak"))).shows("String oaks.").inMyBatis("not safe");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<if test='n = n + 1'/>", "<choose><when test='!list.add(1)'/></choose>", "${list.remove(0)}",
      "<trim><foreach collection='list.remove(0)'/></trim>", "<if test='counter.getAndIncrement() > 0'/>"})
  void soDoesOneInAnyElement(String element) throws SQLException {
    rendered("SELECT 'a' " + element.replace("${", "--${"),
        () -> new HashMap<>(Map.of("n", 1, "list", new ArrayList<>(List.of(List.of())), "counter", new AtomicInteger())))
        .inMyBatis("not safe");
  }

  @Test
  void expressionsThatOnlyReadAreRenderedTwice() throws SQLException {
    rendered("""
        <bind name='pattern' value='"=(" + name.trim().toUpperCase()'/>SELECT lower(#{pattern})
        <if test='name != null and (name.length() >= 1 or not (name == "x")) and !name.isEmpty()'>WHERE 1 = abs(1)</if>""",
        () -> Map.of("name", "oak")).shows("String =(oak").inServer();
  }

  @Test
  void aStableFunctionThatWritesDoesSoOnceForEachKey() throws SQLException {
    garden.query("""
        CREATE TABLE visit (id int);
        CREATE FUNCTION visit(int) RETURNS text LANGUAGE sql AS $$ INSERT INTO visit VALUES ($1) RETURNING 'seen' $$;
        CREATE FUNCTION look(int) RETURNS text STABLE LANGUAGE plpgsql AS $$ BEGIN RETURN visit($1); END $$""");
    garden.load(mapper(">SELECT look(#{id})").replace("</mapper>",
        "<select id='visits' resultType='string'>SELECT count(*) || ' visits' FROM visit</select></mapper>"));
    garden.compare("outer", settings -> { }, session -> {
      session.selectList("inner", new HashMap<>(Map.of("id", 1)));
      List<Object> results = List.of(session.selectList("outer"), session.selectList("visits"));
      session.rollback(true);
      return results;
    }).shows("2 visits").inMyBatis("writes");
  }

  @Test
  void theOutputOfANestedCallIsInTheSessionsCache() throws SQLException {
    garden.query("CREATE FUNCTION doubled(id int, OUT twice int) LANGUAGE sql AS 'SELECT 2 * id'");
    String call = "statementType='CALLABLE'>{call doubled(#{id}, #{twice,mode=OUT,jdbcType=INTEGER})}";
    garden.load(mapper(call), mapper(">SELECT 'other'"));
    garden.compare("outer", settings -> { }, session -> {
      Map<String, Object> parameter = new HashMap<>(Map.of("id", 2));
      session.selectList("outer");
      session.selectList("inner", parameter);
      return "twice is " + parameter.get("twice");
    }).shows("twice is 4");
  }

  /** Two literals are one if a line ends between them, and otherwise an error. */
  @Test
  void whiteSpaceBetweenLiteralsCounts() throws SQLException {
    garden.load(mapper(">SELECT 'a' 'b'"), mapper(">SELECT 'a'\n'b'"));
    garden.compare("outer", null).shows("syntax error");
  }
}
