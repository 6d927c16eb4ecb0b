package pgbatis.mybatis;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Map;

/** Loads a deployment through pgbatis' SQL functions, all of it or none. */
final class DatabaseLoader {
  /** The key of an advisory lock: "pgbatis" in ASCII. */
  private static final long PUBLISH_LOCK = 0x70676261746973L;

  private DatabaseLoader() {
  }

  /** Leaves the connection's autocommit as it was, for the pool. */
  static void load(Deployment deployment, Connection connection) throws SQLException {
    boolean autoCommit = connection.getAutoCommit();
    connection.setAutoCommit(false);
    try {
      replace(deployment, connection);
      connection.commit();
    } catch (SQLException | RuntimeException e) {
      try {
        connection.rollback();
        connection.setAutoCommit(autoCommit);
      } catch (SQLException lost) {
        e.addSuppressed(lost);
      }
      throw e;
    }
    connection.setAutoCommit(autoCommit);
  }

  private static void replace(Deployment deployment, Connection connection) throws SQLException {
    // Instances that start together take turns, and each must see what the one before it loaded.
    run(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
    run(connection, "SELECT pg_catalog.pg_advisory_xact_lock(?)", PUBLISH_LOCK);

    // Every old file goes before any new one comes, so that a statement can move between files.
    run(connection, "SELECT pgbatis.drop_mapper(name) FROM pgbatis.mapper_files WHERE name ~ ?",
        "(^|/)" + Deployment.MAPPER_FOLDER + "/");
    run(connection, "SELECT pgbatis.load_config(?::text)", deployment.config());
    run(connection, "SELECT pgbatis.set_options(?::jsonb)", deployment.options());
    run(connection, "SELECT pgbatis.load_types(?::jsonb)", deployment.types());
    for (Map.Entry<String, byte[]> mapper : deployment.mappers().entrySet()) {
      run(connection, "SELECT pgbatis.load_mapper(?::bytea, ?::text)", mapper.getValue(), mapper.getKey());
    }
  }

  private static void run(Connection connection, String sql, Object... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      statement.execute();
    }
  }
}
