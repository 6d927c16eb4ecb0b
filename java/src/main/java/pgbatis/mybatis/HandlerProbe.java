package pgbatis.mybatis;

import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.ibatis.type.JdbcType;
import org.apache.ibatis.type.TypeHandler;

/**
 * Learns what a type handler stores for each value of an enum or a Boolean, by letting it write to a statement that only
 * records, and read from a result set of one value. No database takes part.
 */
final class HandlerProbe {
  private static final Map<Class<?>, Function<String, Object>> READERS = Map.of(
      String.class, text -> text,
      Boolean.class, text -> text.matches("(?i)1|t|true|y|yes|on"),
      Byte.class, Byte::valueOf,
      Short.class, Short::valueOf,
      Integer.class, Integer::valueOf,
      Long.class, Long::valueOf,
      Float.class, Float::valueOf,
      Double.class, Double::valueOf,
      BigDecimal.class, BigDecimal::new);

  private HandlerProbe() {
  }

  /**
   * The members "enum" or "boolean", with "whenNull" and "whenUnknown". There are none unless the handler writes
   * the same scalar each time, reads it back as the same value, and writes NULL for null.
   */
  static Map<String, Object> describe(TypeHandler<?> handler, Class<?> type, JdbcType jdbcType) {
    if (!type.isEnum() && type != Boolean.class && type != boolean.class) {
      return Map.of();
    }
    Map<String, Object> table = new TreeMap<>();
    try {
      for (Object value : type.isEnum() ? type.getEnumConstants() : new Object[] {true, false}) {
        Object written = write(handler, value, jdbcType);
        Object stored = storedForm(written);
        if (stored == null || !stored.equals(storedForm(write(handler, value, jdbcType)))
            || !value.equals(read(handler, written instanceof Enum<?> ? stored : written))) {
          return Map.of();
        }
        table.put(Json.scalar(value).toString(), stored);
      }
      if (write(handler, null, jdbcType == null ? JdbcType.OTHER : jdbcType) != null) {
        return Map.of();
      }
    } catch (SQLException | RuntimeException e) {
      return Map.of();
    }
    Map<String, Object> members = new TreeMap<>(Map.of(type.isEnum() ? "enum" : "boolean", table));
    Object whenNull = readNull(handler);
    if (whenNull != null) {
      members.put("whenNull", whenNull);
    }
    if (type.isEnum()) {
      addWhenUnknown(members, handler, table.values());
    }
    return members;
  }

  /** Only if all near misses are read alike: a handler that ignores case or blanks knows more values than it writes. */
  private static void addWhenUnknown(Map<String, Object> members, TypeHandler<?> handler, Collection<Object> stored) {
    Set<Object> results = new HashSet<>();
    try {
      for (Object unlisted : stored.stream().flatMap(HandlerProbe::nearMisses).filter(each -> !stored.contains(each)).toList()) {
        results.add(read(handler, unlisted));
      }
    } catch (SQLException | RuntimeException e) {
      return;
    }
    if (results.size() == 1) {
      members.put("whenUnknown", Json.scalar(results.iterator().next()));
    }
  }

  private static Stream<Object> nearMisses(Object stored) {
    if (stored instanceof String text) {
      return Stream.of(text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT), text + " ", text + "0");
    }
    if (stored instanceof Number number) {
      Function<String, Object> sameType = READERS.getOrDefault(stored.getClass(), BigInteger::new);
      return Stream.of(-1, 1).map(step -> sameType.apply(new BigDecimal(number.toString()).add(new BigDecimal(step)).toString()));
    }
    return Stream.of();
  }

  /** The driver sends the text of an enum, and the value of a PGobject. */
  private static Object storedForm(Object written) {
    if (written != null && written.getClass().getName().equals("org.postgresql.util.PGobject")) {
      return Json.scalar(MyBatisApi.property(written, "value"));
    }
    return Json.scalar(written instanceof Enum<?> ? written.toString() : written);
  }

  @SuppressWarnings("unchecked")
  private static Object write(TypeHandler<?> handler, Object value, JdbcType jdbcType) throws SQLException {
    List<Object> written = new ArrayList<>();
    PreparedStatement statement = proxy(PreparedStatement.class, (self, method, arguments) -> {
      if (!method.getName().startsWith("set") || method.getParameterCount() < 2) {
        throw new SQLException("not a setter: " + method);
      }
      written.add(method.getName().equals("setNull") ? null : arguments[1]);
      return null;
    });
    ((TypeHandler<Object>) handler).setParameter(statement, 1, value, jdbcType);
    if (written.size() != 1) {
      throw new SQLException("not one value: " + written);
    }
    return written.get(0);
  }

  private static Object read(TypeHandler<?> handler, Object column) throws SQLException {
    return handler.getResult(proxy(ResultSet.class, (self, method, arguments) -> {
      if (method.getName().equals("wasNull")) {
        return column == null;
      }
      if (!method.getName().startsWith("get") || arguments == null) {
        throw new SQLException("not a column's getter: " + method);
      }
      Class<?> wanted = arguments[arguments.length - 1] instanceof Class<?> given ? given : method.getReturnType();
      if (column == null) {
        return Samples.zero(method.getReturnType());
      }
      Class<?> boxed = MethodType.methodType(wanted).wrap().returnType();
      return boxed.isInstance(column) ? column : READERS.getOrDefault(boxed, text -> null).apply(storedForm(column).toString());
    }), "value");
  }

  /** A handler that throws for NULL is for a column that has none. */
  private static Object readNull(TypeHandler<?> handler) {
    try {
      return Json.scalar(read(handler, null));
    } catch (SQLException | RuntimeException e) {
      return null;
    }
  }

  private static <T> T proxy(Class<T> type, InvocationHandler calls) {
    return type.cast(Proxy.newProxyInstance(HandlerProbe.class.getClassLoader(), new Class<?>[] {type}, calls));
  }
}
