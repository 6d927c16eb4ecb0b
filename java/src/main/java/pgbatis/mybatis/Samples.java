package pgbatis.mybatis;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.ibatis.reflection.ReflectionException;
import org.apache.ibatis.reflection.factory.ObjectFactory;

/** Makes values to try a bean's constructors and setters with. */
record Samples(ObjectFactory factory) {
  /** A value of the type, which is another for 1 than for 2; or null if none can be made. */
  Object of(Class<?> type, int n) {
    if (type.isEnum()) {
      Object[] constants = type.getEnumConstants();
      return n <= constants.length ? constants[n - 1] : null;
    }
    if (type.isArray()) {
      return Array.newInstance(type.componentType(), n);
    }
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    Instant instant = Instant.ofEpochSecond(n);
    return Stream.of("sample" + n, n == 1, (char) ('a' + n), (byte) n, (short) n, n, (long) n, (float) n, (double) n,
            BigInteger.valueOf(n), BigDecimal.valueOf(n), new UUID(0, n), new Date(n), new java.sql.Date(n), new java.sql.Time(n),
            new java.sql.Timestamp(n), instant, LocalDate.ofEpochDay(n), LocalTime.ofSecondOfDay(n),
            LocalDateTime.MIN.plusDays(n), OffsetDateTime.MIN.plusDays(n), ZonedDateTime.parse("2000-01-01T00:00Z").plusDays(n),
            new ArrayList<>(Arrays.asList(new Object[n - 1])), new HashSet<>(Arrays.asList(new Object[n - 1])),
            new HashMap<>(n == 1 ? Map.of() : Map.of("sample", "sample")))
        .filter(boxed::isInstance).<Object>map(value -> value).findFirst().orElseGet(() -> n == 1 ? null : emptyBean(type));
  }

  /** Made with the constructor that has the fewest arguments, all of them null or zero. */
  private Object emptyBean(Class<?> type) {
    List<Class<?>> types = Arrays.stream(type.getDeclaredConstructors()).min(Comparator.comparing(Constructor::getParameterCount))
        .map(constructor -> List.of(constructor.getParameterTypes())).orElse(List.of());
    try {
      return Types.isJdk(type) ? null
          : factory.create(type, types, types.stream().map(Samples::zero).toList());
    } catch (ReflectionException e) {
      return null;
    }
  }

  /** What a field of the type holds before it is set. */
  static Object zero(Class<?> type) {
    return Array.get(Array.newInstance(type, 1), 0);
  }
}
