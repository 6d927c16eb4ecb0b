import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Reads a post and comments on it, with JDBC. Its argument is the JDBC URL. */
public class Client {
  private static final String SELECT_ONE = "SELECT pgbatis.select_one(?, ?::jsonb)";
  private static final String EXECUTE = "SELECT params FROM pgbatis.execute(?, ?::jsonb)";

  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection(args[0])) {
      System.out.println(call(connection, SELECT_ONE, "blog.findById", "{\"id\": 1}"));

      String comment = "{\"postId\": 1, \"authorId\": 2, \"body\": \"Hello from Java.\"}";
      System.out.println(call(connection, EXECUTE, "blog.addComment", comment));
    }
  }

  /** Returns JSON text, for the JSON library of your choice. */
  private static String call(Connection connection, String sql, String statement, String params)
      throws SQLException {
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setString(1, statement);
      query.setString(2, params);
      try (ResultSet result = query.executeQuery()) {
        result.next();
        return result.getString(1);
      }
    }
  }
}
