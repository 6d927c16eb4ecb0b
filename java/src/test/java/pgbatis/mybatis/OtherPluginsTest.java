package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static pgbatis.mybatis.Nursery.SHELVES;
import static pgbatis.mybatis.Traffic.SERVER;

import com.baomidou.mybatisplus.core.MybatisConfiguration;
import com.baomidou.mybatisplus.extension.plugins.MybatisPlusInterceptor;
import com.baomidou.mybatisplus.extension.plugins.inner.PaginationInnerInterceptor;
import com.baomidou.mybatisplus.extension.plugins.inner.TenantLineInnerInterceptor;
import com.baomidou.mybatisplus.extension.plugins.pagination.Page;
import com.github.pagehelper.PageHelper;
import com.github.pagehelper.PageInterceptor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import net.sf.jsqlparser.expression.LongValue;
import org.apache.ibatis.builder.StaticSqlSource;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.parameter.ParameterHandler;
import org.apache.ibatis.executor.resultset.ResultSetHandler;
import org.apache.ibatis.executor.statement.StatementHandler;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Intercepts;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.plugin.Signature;
import org.apache.ibatis.reflection.MetaObject;
import org.apache.ibatis.reflection.SystemMetaObject;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ResultHandler;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.session.SqlSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import pgbatis.mybatis.Nursery.Pot;

/** The application's other plugins have the same effect with ours before them, after them, and absent. */
class OtherPluginsTest {
  /** Like many, it fails if another plugin has wrapped the handler. */
  @Intercepts(@Signature(type = StatementHandler.class, method = "prepare", args = {Connection.class, Integer.class}))
  record Rewriting(String text, String replacement) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      MetaObject handler = SystemMetaObject.forObject(invocation.getTarget());
      handler.setValue("delegate.boundSql.sql", handler.getValue("delegate.boundSql.sql").toString().replace(text, replacement));
      return invocation.proceed();
    }
  }

  @Intercepts(@Signature(type = ParameterHandler.class, method = "setParameters", args = PreparedStatement.class))
  record Rebinding(Object value, Object replacement) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      invocation.proceed();
      if (value.equals(((ParameterHandler) invocation.getTarget()).getParameterObject())) {
        ((PreparedStatement) invocation.getArgs()[0]).setObject(1, replacement);
      }
      return null;
    }
  }

  @Intercepts(@Signature(type = ResultSetHandler.class, method = "handleResultSets", args = Statement.class))
  record Masking() implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      List<?> results = (List<?>) invocation.proceed();
      results.stream().filter(Pot.class::isInstance).map(Pot.class::cast).forEach(pot -> pot.plant = pot.plant.substring(1));
      return results;
    }
  }

  /** It sees only the query with four arguments, which a plugin around it could pass by. */
  @Intercepts(@Signature(type = Executor.class, method = "query",
      args = {MappedStatement.class, Object.class, RowBounds.class, ResultHandler.class}))
  record Suffixing(String suffix) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      invocation.getArgs()[1] += suffix;
      return invocation.proceed();
    }
  }

  /** Older paging plugins work like this. */
  @Intercepts(@Signature(type = Executor.class, method = "query",
      args = {MappedStatement.class, Object.class, RowBounds.class, ResultHandler.class}))
  record Copying(String suffix) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      MappedStatement old = (MappedStatement) invocation.getArgs()[0];
      StaticSqlSource source = new StaticSqlSource(old.getConfiguration(), old.getBoundSql(null).getSql() + suffix);
      invocation.getArgs()[0] = new MappedStatement.Builder(old.getConfiguration(), old.getId(), source, old.getSqlCommandType())
          .resultMaps(old.getResultMaps()).build();
      return invocation.proceed();
    }
  }

  /** Does what Suffixing does, with a proxy of its own, beneath which ours cannot go. */
  record Wrapping(String suffix) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      return invocation.proceed();
    }

    @Override
    public Object plugin(Object target) {
      InvocationHandler handler = (proxy, method, arguments) -> {
        if (method.getName().equals("query") && arguments.length == 4) {
          arguments[1] += suffix;
        }
        return method.invoke(target, arguments);
      };
      return target instanceof Executor
          ? Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Executor.class}, handler) : target;
    }
  }

  private Nursery nursery;

  @BeforeEach
  void createNursery() throws Exception {
    nursery = Nursery.create();
  }

  /** With our plugin in each place among the others, and in both modes. "sent" has the first word of each statement. */
  private void check(Supplier<Configuration> configuration, List<Interceptor> others, Function<SqlSession, Object> call,
      String expected, String sent) throws Exception {
    assertEquals(expected, run(configuration.get(), others, call));
    for (int place = 0; place <= others.size(); place++) {
      List<Interceptor> all = new ArrayList<>(others);
      all.add(place, nursery.plugin());
      nursery.plugin().setVerify(true);
      assertEquals(expected, run(configuration.get(), all, call));
      nursery.traffic().take();
      nursery.plugin().setVerify(false);
      assertEquals(expected, run(configuration.get(), all, call));
      assertEquals(sent, String.join(" ", nursery.traffic().take().stream().map(sql -> sql.split(" ")[0]).toList()));
    }
    nursery.plugin().counts().values().forEach(counts -> assertEquals(0, counts.different()));
  }

  private void check(Interceptor other, String statement, Object parameter, String expected, String sent) throws Exception {
    check(Configuration::new, List.of(other), session -> session.selectList("nursery." + statement, parameter), expected, sent);
  }

  private String run(Configuration configuration, List<Interceptor> plugins, Function<SqlSession, Object> call) throws Exception {
    try (SqlSession session = nursery.start(configuration, nursery.database().source(), plugins.toArray(Interceptor[]::new))
        .openSession()) {
      return call.apply(session).toString();
    }
  }

  private static MybatisPlusInterceptor tenantAndPages() {
    MybatisPlusInterceptor plus = new MybatisPlusInterceptor();
    plus.addInnerInterceptor(new TenantLineInnerInterceptor(() -> new LongValue(1)));
    plus.addInnerInterceptor(new PaginationInnerInterceptor());
    return plus;
  }

  @Test
  @Tag("plugin")
  void oneThatRewritesTheOuterSql() throws Exception {
    check(new Rewriting("FROM shelf", "FROM shelf WHERE id > 1"), "shelves", null, "[south[sage], east[mint]]",
        "SELECT SELECT SELECT");
  }

  @Test
  @Tag("plugin")
  void oneThatCopiesTheStatement() throws Exception {
    check(new Copying(" OFFSET 2"), "shelves", null, "[east[mint]]", "SELECT SELECT");
    check(new Copying(""), "shelves", null, SHELVES, SERVER);
  }

  @Test
  @Tag("plugin")
  void oneThatRewritesANestedSelect() throws Exception {
    check(new Rewriting("pot WHERE", "pot WHERE tenant_id = 1 AND"), "shelves", null, "[north[fern], south[], east[mint]]",
        "server SELECT SELECT SELECT");
    assertEquals(List.of("MyBatis runs nursery.shelves. " + Tally.MISSED), Warnings.take());
  }

  @Test
  @Tag("plugin")
  void oneThatRebindsTheOuterParameter() throws Exception {
    check(new Rebinding("north", "east"), "named", "north", "[east[mint]]", SERVER);
  }

  @Test
  @Tag("plugin")
  void oneThatRebindsAKey() throws Exception {
    check(new Rebinding(1, 2), "named", "north", "[north[sage]]", "server SELECT");
  }

  @Test
  @Tag("plugin")
  void oneThatChangesResults() throws Exception {
    check(new Masking(), "shelves", null, "[north[ern, oss], south[age], east[int]]", SERVER);
  }

  @Test
  @Tag("plugin")
  void thoseAtTheExecutorKeepTheirOrder() throws Exception {
    check(Configuration::new, List.of(new Suffixing("th"), new Suffixing("u")),
        session -> session.selectList("nursery.named", "so"), "[south[sage]]", SERVER);
  }

  @Test
  @Tag("plugin")
  void oneWithAProxyOfItsOwnIsNotPassedBy() throws Exception {
    assertEquals("[south[sage]]", run(new Configuration(), List.of(new Wrapping("uth"), nursery.plugin()),
        session -> session.selectList("nursery.named", "so")));
    assertEquals(List.of("MyBatis runs nursery.named. The session's executor is not one of MyBatis' own."), Warnings.take());
  }

  @Test
  @Tag("plugin")
  void ofTwoOfOursTheFirstThatMatchesDecides() throws Exception {
    PgbatisPlugin trusted = new PgbatisPlugin("nursery.shelves");
    nursery.plugin().setVerify(true);
    assertEquals(SHELVES, run(new Configuration(), List.of(trusted, nursery.plugin()), session -> {
      session.selectList("nursery.named", "none");
      return session.selectList("nursery.shelves");
    }));
    nursery.assertSent("SELECT id, name FROM shelf WHERE name = ?", SERVER, SERVER);
    assertEquals(List.of("nursery.named"), List.copyOf(nursery.plugin().counts().keySet()));
  }

  @Test
  @Tag("mybatis-3.5")
  void pageHelper() throws Exception {
    check(Configuration::new, List.of(new PageInterceptor()), session -> {
      var page = PageHelper.startPage(2, 2).doSelectPage(() -> session.selectList("nursery.shelves"));
      return page.getTotal() + " " + List.copyOf(page);
    }, "3 [east[mint]]", "SELECT SELECT SELECT");
    assertEquals(List.of("MyBatis runs nursery.shelves. Another plugin changes its SQL."), Warnings.take());
    check(new PageInterceptor(), "shelves", null, SHELVES, SERVER);
  }

  /** MyBatis shows a nested select to no plugin of the executor, so the tenant's shelf has another's moss either way. */
  @Test
  @Tag("mybatis-3.5")
  void myBatisPlus() throws Exception {
    check(MybatisConfiguration::new, List.of(tenantAndPages()), session -> {
      Page<Object> page = new Page<>(2, 1);
      return session.selectList("nursery.shelves", Map.of("page", page)) + " " + page.getTotal();
    }, "[east[mint]] 2", "SELECT SELECT SELECT");
    check(MybatisConfiguration::new, List.of(tenantAndPages(), new PageInterceptor()),
        session -> session.selectList("nursery.shelves"), "[north[fern, moss], east[mint]]", "SELECT SELECT SELECT");
  }

  @Test
  @Tag("mybatis-3.5")
  void publishNamesThemForCheckMappers() throws Exception {
    Report report = Pgbatis.publish(nursery.start(nursery.plugin(), tenantAndPages(), new Masking()));
    List<String> names = List.of(PaginationInnerInterceptor.class.getName(), TenantLineInnerInterceptor.class.getName(),
        Masking.class.getName());
    assertEquals(names,
        report.needsJava().stream().filter(item -> item.kind() == Report.Kind.PLUGIN).map(Report.Item::name).toList());

    String missing = "SELECT string_agg(split_part(message, '\"', 2), ' ' ORDER BY message) FROM pgbatis.check_mappers() "
        + "WHERE code = 'missing-interceptor'";
    assertEquals(String.join(" ", names), nursery.database().query(missing));
    nursery.database().query("CREATE FUNCTION keep(text, jsonb) RETURNS jsonb IMMUTABLE RETURN $2");
    nursery.database().query("SELECT pgbatis.register_interceptor(?, 'parameters', 'keep(text, jsonb)')", names.get(1));
    assertEquals(names.get(0) + " " + names.get(2), nursery.database().query(missing));
  }
}
