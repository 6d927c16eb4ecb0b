package pgbatis.mybatis;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.keygen.SelectKeyGenerator;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Intercepts;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.plugin.PluginException;
import org.apache.ibatis.plugin.Signature;
import org.apache.ibatis.session.ResultHandler;
import org.apache.ibatis.session.RowBounds;
import pgbatis.mybatis.replay.ServerSelect;

/**
 * Has the server run a select together with its nested selects, in one round trip on the session's connection. MyBatis makes
 * the beans from those rows, and itself runs whatever the server does not.
 */
@Intercepts({
    @Signature(type = Executor.class, method = "query",
        args = {MappedStatement.class, Object.class, RowBounds.class, ResultHandler.class}),
    @Signature(type = Executor.class, method = "query",
        args = {MappedStatement.class, Object.class, RowBounds.class, ResultHandler.class, CacheKey.class, BoundSql.class}),
    @Signature(type = Executor.class, method = "queryCursor", args = {MappedStatement.class, Object.class, RowBounds.class})})
public class PgbatisPlugin implements Interceptor {
  /**
   * What became of the calls of one statement. A call that throws is not counted.
   *
   * @param server those that the server ran, with all their nested selects
   * @param queries the queries that MyBatis would have sent for those
   * @param cached those that a cache of MyBatis answered
   * @param myBatis those that MyBatis ran, wholly or in part, by the reason
   * @param different in verify mode, those of the server's that gave another result
   */
  public record Counts(long server, long queries, long cached, Map<String, Long> myBatis, long different) {
  }

  private final Map<String, Tally> tallies = new ConcurrentHashMap<>();
  private final SqlChange sqlChange = new SqlChange();
  private volatile List<Pattern> patterns = List.of();
  private volatile boolean verify;

  /** For mybatis-config.xml, whose properties say which statements. */
  public PgbatisPlugin() {
  }

  /** Each argument is as for {@link #setStatements}. */
  public PgbatisPlugin(String... statements) {
    patterns = compile(String.join(",", statements));
  }

  /** Takes patterns of full ids, with commas or white space between them. In a pattern, * is any text. */
  public void setStatements(String statements) {
    patterns = compile(statements);
  }

  /** Whether to run each select both ways, return MyBatis' result and log the differences. */
  public void setVerify(boolean verify) {
    this.verify = verify;
  }

  /** A mistyped property is refused, or an application that was meant to verify would use the server's rows. */
  @Override
  public void setProperties(Properties properties) {
    for (Map.Entry<Object, Object> property : properties.entrySet()) {
      Object name = property.getKey();
      String value = property.getValue().toString();
      if (name.equals("statements")) {
        setStatements(value);
      } else if (!name.equals("verify")) {
        throw new PluginException("PgbatisPlugin has no property \"" + name + "\". It has \"statements\" and \"verify\".");
      } else if (value.matches("(?i)true|false")) {
        setVerify(Boolean.parseBoolean(value));
      } else {
        throw new PluginException("PgbatisPlugin's property \"verify\" is true or false, not \"" + value + "\".");
      }
    }
  }

  /** The counts so far, for each matching statement that has been called. */
  public SortedMap<String, Counts> counts() {
    SortedMap<String, Counts> counts = new TreeMap<>();
    tallies.forEach((id, tally) -> counts.put(id, tally.counts()));
    return counts;
  }

  private static List<Pattern> compile(String statements) {
    return Arrays.stream(statements.split("[,\\s]+")).filter(pattern -> !pattern.isEmpty())
        .map(pattern -> Arrays.stream(pattern.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")))
        .map(regex -> Pattern.compile(regex, Pattern.DOTALL)).toList();
  }

  /** Only an executor is wrapped, so the plugins that look into a statement's handler find what they did before. */
  @Override
  public Object plugin(Object target) {
    return target instanceof Executor ? PluginChain.wrapInnermost(target, this) : target;
  }

  @Override
  public Object intercept(Invocation invocation) throws Throwable {
    Object[] arguments = invocation.getArgs();
    MappedStatement statement = (MappedStatement) arguments[0];
    if (!isChosen(statement)) {
      return invocation.proceed();
    }
    Tally tally = tallies.computeIfAbsent(statement.getId(), Tally::new);
    Executor executor = PluginChain.ownExecutor(invocation.getTarget());
    String obstacle = executor == null ? "The session's executor is not one of MyBatis' own." : obstacle(statement, arguments);
    if (obstacle == null) {
      Select select = select(executor, statement, arguments);
      return verify ? Verifier.run(select, tally) : run(select, tally);
    }
    Object results = invocation.proceed();
    tally.countMyBatis(obstacle, null);
    return results;
  }

  /** A selectKey is part of a write, and the count that a paging plugin makes up is no statement of the application. */
  private boolean isChosen(MappedStatement statement) {
    String id = statement.getId();
    return patterns.stream().anyMatch(pattern -> pattern.matcher(id).matches())
        && !id.endsWith(SelectKeyGenerator.SELECT_KEY_SUFFIX) && statement.getConfiguration().hasStatement(id, false);
  }

  private String obstacle(MappedStatement statement, Object[] arguments) {
    if (arguments.length == 3) {
      return "It is read through a cursor.";
    }
    if (arguments[3] != null) {
      return "It is called with a result handler.";
    }
    if (arguments[2] != RowBounds.DEFAULT) {
      return "It is called with RowBounds.";
    }
    String change = sqlChange.obstacle(statement, arguments[1], arguments.length == 6 ? (BoundSql) arguments[5] : null);
    return change != null ? change : ServerSelect.obstacle(statement);
  }

  private static Select select(Executor executor, MappedStatement statement, Object[] arguments) {
    Object parameter = arguments[1];
    if (arguments.length == 6) {
      return new Select(executor, statement, parameter, (CacheKey) arguments[4], (BoundSql) arguments[5]);
    }
    BoundSql boundSql = statement.getBoundSql(parameter);
    return new Select(executor, statement, parameter, executor.createCacheKey(statement, parameter, RowBounds.DEFAULT, boundSql),
        boundSql);
  }

  private static List<Object> run(Select select, Tally tally) throws SQLException {
    String refusal = tally.standingRefusal();
    if (refusal != null) {
      List<Object> results = select.inMyBatis();
      tally.countMyBatis(refusal, null);
      return results;
    }
    ServerSelect.Outcome outcome = select.inServer();
    tally.count(outcome);
    return outcome.results();
  }
}
