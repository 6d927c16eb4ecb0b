package mybatis;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.ibatis.builder.xml.XMLMapperBuilder;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import pgbatis.mybatis.PgbatisPlugin;

/**
 * MyBatis as a contender. Takes a JDBC URL, a user and mapper files, then answers a line for each
 * line of its input, so that one warm JVM can take turns with the other contenders.
 *
 * <pre>
 * WAY show STATEMENT ID             the result as JSON
 * WAY time STATEMENT CALLS MAX_ID   the nanoseconds that the calls took to return objects
 * </pre>
 *
 * <p>WAY is "plain", or "plugin" for MyBatis with PgbatisPlugin.
 */
public final class Main {
  private final SqlSessionFactory sessions;
  private final Random random = new Random(1);

  /** The plugin may be null. */
  private Main(String url, String user, List<String> mappers, PgbatisPlugin plugin)
      throws IOException {
    PooledDataSource pool = new PooledDataSource("org.postgresql.Driver", url, user, "");
    Configuration configuration =
        new Configuration(new Environment("bench", new JdbcTransactionFactory(), pool));
    for (String mapper : mappers) {
      try (InputStream source = Files.newInputStream(Path.of(mapper))) {
        new XMLMapperBuilder(source, configuration, mapper, configuration.getSqlFragments()).parse();
      }
    }
    if (plugin != null) {
      configuration.addInterceptor(plugin);
    }
    sessions = new SqlSessionFactoryBuilder().build(configuration);
  }

  /** A fresh session has an empty local cache; auto-commit saves it BEGIN and COMMIT. */
  private List<Object> call(String statement, int id) {
    try (SqlSession session = sessions.openSession(ExecutorType.REUSE, true)) {
      return session.selectList(statement, id);
    }
  }

  private long time(String statement, int calls, int maxId) {
    long start = System.nanoTime();
    for (int i = 0; i < calls; i++) {
      if (call(statement, 1 + random.nextInt(maxId)).isEmpty()) {
        throw new IllegalStateException(statement + " found nothing");
      }
    }
    return System.nanoTime() - start;
  }

  private Object answer(String[] words) throws IOException {
    int number = Integer.parseInt(words[3]);
    return switch (words[1]) {
      case "show" -> new ObjectMapper().writeValueAsString(call(words[2], number));
      case "time" -> time(words[2], number, Integer.parseInt(words[4]));
      default -> throw new IllegalArgumentException("unknown request " + words[1]);
    };
  }

  private static void requireServer(PgbatisPlugin.Counts counts) {
    if (counts == null || counts.cached() > 0 || !counts.myBatis().isEmpty()) {
      throw new IllegalStateException("the server did not run every call: " + counts);
    }
  }

  public static void main(String[] args) throws IOException {
    List<String> mappers = List.of(args).subList(2, args.length);
    PgbatisPlugin plugin = new PgbatisPlugin("*");
    Map<String, Main> ways =
        Map.of(
            "plain", new Main(args[0], args[1], mappers, null),
            "plugin", new Main(args[0], args[1], mappers, plugin));
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split(" ");
      Object answer = ways.get(words[0]).answer(words);
      if (words[0].equals("plugin")) {
        requireServer(plugin.counts().get(words[2]));
      }
      System.out.println(answer);
    }
  }
}
