package pgbatis.mybatis;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import org.apache.ibatis.io.Resources;
import org.postgresql.ds.PGSimpleDataSource;

/** A new database with the shop's tables, on the throwaway server of scripts/test or scripts/with-server --tcp. */
record Database(PGSimpleDataSource source) {
  static Database create() throws SQLException, IOException {
    assumeTrue(System.getenv("PGBATIS_SERVER_LOG") != null, "needs the server of scripts/test java");
    PGSimpleDataSource source = new PGSimpleDataSource();
    source.setUrl("jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/postgres?user=postgres");
    Database database = new Database(source);
    String name = "shop_" + UUID.randomUUID().toString().replace("-", "");
    database.query("CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8'");
    source.setDatabaseName(name);
    try (InputStream schema = Resources.getResourceAsStream("shop/schema.sql")) {
      database.query(new String(schema.readAllBytes(), StandardCharsets.UTF_8));
    }
    return database;
  }

  String query(String sql, Object... arguments) throws SQLException {
    try (Connection connection = source.getConnection()) {
      return query(connection, sql, arguments);
    }
  }

  /** The text of the first value, or null. */
  static String query(Connection connection, String sql, Object... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      if (!statement.execute()) {
        return null;
      }
      ResultSet rows = statement.getResultSet();
      return rows.next() ? rows.getString(1) : null;
    }
  }
}
