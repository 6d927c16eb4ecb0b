package pgbatis.mybatis;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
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
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.ibatis.annotations.AutomapConstructor;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.reflection.ReflectionException;
import org.apache.ibatis.session.Configuration;

/**
 * The constructors of a bean. A result is keyed by properties, and without javac's -parameters nothing says which property an
 * argument becomes. So the constructor is called twice, with only that argument changed, to see which property follows it.
 */
record Constructors(Configuration configuration, Bean bean, Type type) {
  List<Object> describe(Function<Type, String> typeName) {
    Constructor<?>[] all = Types.raw(type).getDeclaredConstructors();
    return Arrays.stream(all).filter(each -> each.getParameterCount() > 0 && !each.isSynthetic())
        .sorted(Comparator.comparing(Constructor::toString))
        .map(each -> describe(each, all.length == 1 || each.isAnnotationPresent(AutomapConstructor.class), typeName)).toList();
  }

  private Object describe(Constructor<?> constructor, boolean automap, Function<Type, String> typeName) {
    List<Object> arguments = new ArrayList<>();
    Parameter[] parameters = constructor.getParameters();
    for (int i = 0; i < parameters.length; i++) {
      Param annotation = parameters[i].getAnnotation(Param.class);
      String name = annotation == null ? parameters[i].getName() : annotation.value();
      Map<String, Object> argument = new TreeMap<>(Map.of("name", name,
          "type", typeName.apply(Types.resolve(parameters[i].getParameterizedType(), type))));
      if (!bean.storedProperties().contains(name)) {
        List<String> followers = propertiesSetBy(constructor, i);
        if (followers.size() == 1) {
          argument.put("property", followers.get(0));
        }
      }
      arguments.add(argument);
    }
    return automap ? Map.of("automap", true, "arguments", arguments) : Map.of("arguments", arguments);
  }

  private List<String> propertiesSetBy(Constructor<?> constructor, int position) {
    List<Class<?>> types = List.of(constructor.getParameterTypes());
    List<Object> arguments = new ArrayList<>(types.stream().map(each -> sample(each, 1)).toList());
    Object changed = sample(types.get(position), 2);
    try {
      Object before = configuration.getObjectFactory().create(Types.raw(type), types, arguments);
      arguments.set(position, changed);
      Object after = configuration.getObjectFactory().create(Types.raw(type), types, arguments);
      return bean.storedProperties().stream()
          .filter(name -> Objects.deepEquals(bean.read(after, name), changed)
              && !Objects.deepEquals(bean.read(before, name), changed))
          .toList();
    } catch (ReflectionException e) {
      return List.of(); // it checks its arguments
    }
  }

  /** A value of the type, which is another for 1 than for 2; or null if none can be made. */
  private Object sample(Class<?> of, int n) {
    if (of.isEnum()) {
      Object[] constants = of.getEnumConstants();
      return n <= constants.length ? constants[n - 1] : null;
    }
    if (of.isArray()) {
      return Array.newInstance(of.componentType(), n);
    }
    Class<?> boxed = MethodType.methodType(of).wrap().returnType();
    Instant instant = Instant.ofEpochSecond(n);
    return Stream.of("sample" + n, n == 1, (char) ('a' + n), (byte) n, (short) n, n, (long) n, (float) n, (double) n,
            BigInteger.valueOf(n), BigDecimal.valueOf(n), new UUID(0, n), new Date(n), new java.sql.Date(n), new java.sql.Time(n),
            new java.sql.Timestamp(n), instant, LocalDate.ofEpochDay(n), LocalTime.ofSecondOfDay(n),
            LocalDateTime.MIN.plusDays(n), OffsetDateTime.MIN.plusDays(n), ZonedDateTime.parse("2000-01-01T00:00Z").plusDays(n),
            new ArrayList<>(Arrays.asList(new Object[n - 1])), new HashSet<>(Arrays.asList(new Object[n - 1])),
            new HashMap<>(n == 1 ? Map.of() : Map.of("sample", "sample")))
        .filter(boxed::isInstance).<Object>map(value -> value).findFirst().orElseGet(() -> n == 1 ? null : emptyBean(of));
  }

  /** Made with the constructor that has the fewest arguments, all of them null or zero. */
  private Object emptyBean(Class<?> of) {
    List<Class<?>> types = Arrays.stream(of.getDeclaredConstructors()).min(Comparator.comparing(Constructor::getParameterCount))
        .map(constructor -> List.of(constructor.getParameterTypes())).orElse(List.of());
    try {
      return Types.isJdk(of) ? null
          : configuration.getObjectFactory().create(of, types, types.stream().map(Constructors::zero).toList());
    } catch (ReflectionException e) {
      return null;
    }
  }

  /** What a field of the type holds before it is set. */
  static Object zero(Class<?> of) {
    return Array.get(Array.newInstance(of, 1), 0);
  }
}
