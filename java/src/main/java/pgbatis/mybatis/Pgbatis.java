package pgbatis.mybatis;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSessionFactory;

/**
 * Gives pgbatis the mappers, settings and classes of a running MyBatis application. Call it once all mappers have
 * been added to the configuration.
 */
public final class Pgbatis {
  private Pgbatis() {
  }

  /**
   * Loads the application into the factory's database, in one transaction on a connection of its own. What an earlier
   * call loaded is replaced.
   *
   * @return what was loaded, and what still needs Java
   * @throws PersistenceException if the database refuses any of it, and so keeps what it had
   */
  public static Report publish(SqlSessionFactory factory) {
    Environment environment = factory.getConfiguration().getEnvironment();
    if (environment == null) {
      throw new IllegalArgumentException("The configuration has no environment, and so no database to publish to.");
    }
    Deployment deployment = Deployment.of(factory.getConfiguration());

    // Not through a SqlSession: under Spring, that leaves a connection in autocommit whatever it is asked for.
    try (Connection connection = environment.getDataSource().getConnection()) {
      DatabaseLoader.load(deployment, connection);
    } catch (SQLException e) {
      throw new PersistenceException("Could not publish to pgbatis: " + e.getMessage(), e);
    }
    return deployment.report();
  }

  /**
   * Writes the application as a folder for {@code pgbatis load}. The same application gives the same bytes.
   *
   * @param folder a new or empty folder, or that of an earlier export, which is replaced
   * @return what was written, and what still needs Java
   * @throws UncheckedIOException if the folder holds something else or cannot be written
   */
  public static Report export(Configuration configuration, Path folder) {
    Deployment deployment = Deployment.of(configuration);
    try {
      FolderWriter.write(deployment, folder);
    } catch (IOException e) {
      throw new UncheckedIOException("Could not export to " + folder + ": " + e.getMessage(), e);
    }
    return deployment.report();
  }
}
