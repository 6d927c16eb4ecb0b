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

/**
 * MyBatis as a contender. Takes a JDBC URL, a user and a mapper file, then answers a line for each
 * line of its input, so that one warm JVM can take turns with the other contenders.
 *
 * <pre>
 * show STATEMENT ID             the result as JSON
 * time STATEMENT CALLS MAX_ID   the nanoseconds that the calls took to return objects
 * </pre>
 */
public final class Main {
  private final SqlSessionFactory sessions;
  private final Random random = new Random(1);

  private Main(String url, String user, Path mapper) throws IOException {
    PooledDataSource pool = new PooledDataSource("org.postgresql.Driver", url, user, "");
    Configuration configuration =
        new Configuration(new Environment("bench", new JdbcTransactionFactory(), pool));
    try (InputStream source = Files.newInputStream(mapper)) {
      new XMLMapperBuilder(source, configuration, mapper.toString(), configuration.getSqlFragments())
          .parse();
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
    int number = Integer.parseInt(words[2]);
    return switch (words[0]) {
      case "show" -> new ObjectMapper().writeValueAsString(call(words[1], number));
      case "time" -> time(words[1], number, Integer.parseInt(words[3]));
      default -> throw new IllegalArgumentException("unknown request " + words[0]);
    };
  }

  public static void main(String[] args) throws IOException {
    Main main = new Main(args[0], args[1], Path.of(args[2]));
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      System.out.println(main.answer(line.split(" ")));
    }
  }
}
