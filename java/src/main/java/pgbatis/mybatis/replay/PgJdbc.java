package pgbatis.mybatis.replay;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.ibatis.io.Resources;

/**
 * A connection of the PostgreSQL JDBC driver, with those of the driver's public members that JDBC lacks. They are
 * reached by reflection, so that the library depends on no version of the driver, and is harmless with another one.
 */
final class PgJdbc implements AutoCloseable {
  private static final class Api {
    final Class<?> connection = type("core.BaseConnection");
    final Class<?> statement = type("core.BaseStatement");
    final Class<?> field = type("core.Field");
    final Constructor<?> newField = Arrays.stream(field.getConstructors()).filter(each -> each.getParameterCount() == 6)
        .findFirst().orElseThrow(NoSuchMethodException::new);
    final Constructor<?> newTuple = type("core.Tuple").getConstructor(byte[][].class);
    final Method createResultSet = statement.getMethod("createDriverResultSet", field.arrayType(), List.class);
    final Method createQuery = connection.getMethod("createQuery", String.class, boolean.class, boolean.class, String[].class);
    final Field query = type("core.CachedQuery").getField("query");
    final Method nativeSql = type("core.Query").getMethod("getNativeSql");
    final Method subqueries = type("core.Query").getMethod("getSubqueries");
    final Method typesStrings = connection.getMethod("getStringVarcharFlag");
    final Method transactionState = connection.getMethod("getTransactionState");
    final Method prepareThreshold = connection.getMethod("getPrepareThreshold");
    final Method queryMode = connection.getMethod("getPreferQueryMode");
    final Method encoding = connection.getMethod("getEncoding");
    final Method encodingName = type("core.Encoding").getMethod("name");
    final Class<?> typedValue = type("util.PGobject");
    final Method typeName = typedValue.getMethod("getType");
    final Class<?> times = type("jdbc.TimestampUtils");
    final Method getTimes = connection.getMethod("getTimestampUtils");
    final Method formatDate = times.getMethod("toString", Calendar.class, Date.class);
    final Method formatTimestamp = times.getMethod("toString", Calendar.class, Timestamp.class);
    final Method formatLocalDate = times.getMethod("toString", LocalDate.class);
    final Method formatLocalDateTime = times.getMethod("toString", LocalDateTime.class);

    Api() throws ReflectiveOperationException {}

    static Api find() {
      try {
        return new Api();
      } catch (ReflectiveOperationException missing) {
        return null;
      }
    }

    private static Class<?> type(String name) throws ClassNotFoundException {
      return Resources.classForName("org.postgresql." + name);
    }
  }

  private static final Api API = Api.find();
  private static final Pattern TEXT = Pattern.compile("(?i)(.*\\.)?\"?text\"?");

  private final Connection connection;
  private final boolean typesStrings;
  private Statement scrolling;

  private PgJdbc(Connection connection) throws SQLException {
    this.connection = connection;
    typesStrings = (Boolean) call(API.typesStrings, connection);
  }

  /** Refuses a connection that would send this statement, or read its rows, otherwise than the recording has them. */
  static PgJdbc of(Connection pooled, Statement statement) throws SQLException, Refusal {
    if (API == null || !pooled.isWrapperFor(API.connection) || !statement.isWrapperFor(API.statement)) {
      throw new Refusal("Its connection is not from the PostgreSQL JDBC driver, 42.2.11 or later.", null);
    }
    Connection connection = (Connection) pooled.unwrap(API.connection);
    // Such a driver also has the call analysed before its savepoint is set, which a missing function would not survive.
    if ((Integer) call(API.prepareThreshold, connection) < 0 || Boolean.getBoolean("org.postgresql.forceBinary")) {
      throw new Refusal("Its connection reads only binary rows, as under prepareThreshold=-1.", null);
    }
    if (call(API.queryMode, connection).toString().equals("SIMPLE")) {
      throw new Refusal("Its connection writes parameters as literals, under preferQueryMode=simple.", null);
    }
    if (!call(API.encodingName, call(API.encoding, connection)).equals(StandardCharsets.UTF_8.name())) {
      throw new Refusal("Its connection's encoding is not UTF8.", null);
    }
    return new PgJdbc(connection);
  }

  /** Whether it is a PGobject that is sent with the type text, which the driver gives nothing else. */
  static boolean hasTypeText(Object value) throws SQLException {
    return API.typedValue.isInstance(value) && isText(call(API.typeName, value));
  }

  static boolean isText(Object typeName) {
    return typeName instanceof String name && TEXT.matcher(name).matches();
  }

  /** False under stringtype=unspecified. */
  boolean typesStrings() {
    return typesStrings;
  }

  /** IDLE, OPEN or FAILED. */
  String transactionState() throws SQLException {
    return call(API.transactionState, connection).toString();
  }

  /** Past the pool, whose filters might refuse it. */
  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The text that the driver sends for this SQL, or null if it sends several commands. */
  String nativeSql(String sql) throws SQLException {
    try {
      Object query = API.query.get(call(API.createQuery, connection, sql, true, true, new String[0]));
      return call(API.subqueries, query) == null ? (String) call(API.nativeSql, query) : null;
    } catch (IllegalAccessException failure) {
      throw unusable(failure);
    }
  }

  /** The text that the driver sends for a Date, Timestamp, LocalDate or LocalDateTime. */
  String format(Object time) throws SQLException {
    Object times = call(API.getTimes, connection);
    if (time instanceof java.util.Date) {
      return (String) call(time instanceof Date ? API.formatDate : API.formatTimestamp, times, null, time);
    }
    return (String) call(time instanceof LocalDate ? API.formatLocalDate : API.formatLocalDateTime, times, time);
  }

  Object fields(List<RecordedQuery.Column> columns) throws SQLException {
    Object fields = Array.newInstance(API.field, columns.size());
    for (int i = 0; i < columns.size(); i++) {
      RecordedQuery.Column column = columns.get(i);
      Array.set(fields, i, create(API.newField, column.label(), column.type(), (short) column.length(), column.modifier(),
          column.table(), column.position()));
    }
    return fields;
  }

  Object tuple(byte[][] values) throws SQLException {
    return create(API.newTuple, (Object) values);
  }

  /** The result set that this statement would have, had it received these rows. */
  ResultSet resultSet(Statement pooled, Object fields, List<Object> tuples) throws SQLException {
    return (ResultSet) call(API.createResultSet, pooled.unwrap(API.statement), fields, tuples);
  }

  /** One that can go back to its beginning, and shows what the list has then. */
  ResultSet scrollingResultSet(Object fields, List<Object> tuples) throws SQLException {
    if (scrolling == null) {
      scrolling = connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY);
    }
    return resultSet(scrolling, fields, tuples);
  }

  @Override
  public void close() throws SQLException {
    if (scrolling != null) {
      scrolling.close();
    }
  }

  private static Object call(Method method, Object target, Object... arguments) throws SQLException {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException failure) {
      throw unusable(failure);
    }
  }

  private static Object create(Constructor<?> constructor, Object... arguments) throws SQLException {
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException failure) {
      throw unusable(failure);
    }
  }

  private static SQLException unusable(ReflectiveOperationException failure) {
    return failure instanceof InvocationTargetException && failure.getCause() instanceof SQLException own ? own
        : new SQLException("pgbatis could not use the driver.", failure);
  }
}
