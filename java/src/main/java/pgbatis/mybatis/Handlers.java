package pgbatis.mybatis;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.ibatis.reflection.Reflector;
import org.apache.ibatis.reflection.invoker.Invoker;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.type.JdbcType;
import org.apache.ibatis.type.TypeException;
import org.apache.ibatis.type.TypeHandler;

/** Describes the types that one column holds: enums, and whatever the application has a type handler for. */
final class Handlers {
  private static final String STAND_IN = "Give it SQL functions with register_type_handler.";

  private final Application application;
  private final Configuration configuration;
  private final Mentions mentions;
  private final Secrets secrets;

  /** What MyBatis does without the application, and pgbatis knows. */
  private final Configuration standard = new Configuration();

  /** The types met so far that have few enough values to try them all. */
  private final Set<Class<?>> enumerable = new TreeSet<>(Comparator.comparing(Class::getName));

  Handlers(Application application, Mentions mentions, Secrets secrets) {
    this.application = application;
    this.configuration = application.configuration();
    this.mentions = mentions;
    this.secrets = secrets;
    enumerable.add(Boolean.class);
  }

  boolean exists(Type type) {
    return Types.raw(type).isEnum() || find(configuration, type, null) != null || !byJdbcType(type, null).isEmpty();
  }

  /** The members of the type's entry in "classes". There are none if MyBatis handles it as it always does. */
  Map<String, Object> describe(Type type) {
    Class<?> raw = Types.raw(type);
    Map<String, Object> members = new TreeMap<>();
    if (raw == Object.class || raw == Enum.class) {
      return members;
    }
    TypeHandler<?> usual = find(configuration, type, null);
    members.putAll(describe(type, null, usual));
    Map<String, Object> exceptions = new TreeMap<>();
    byJdbcType(type, usual).forEach((jdbcType, handler) -> exceptions.put(jdbcType.name(), describe(type, jdbcType, handler)));
    if (members.isEmpty()) {
      exceptions.values().removeIf(Map.of()::equals);
    }
    if (!exceptions.isEmpty()) {
      members.put("byJdbcType", exceptions);
    }
    if (raw.isEnum()) {
      enumerable.add(raw);
      members.put("constants", Types.constantNames(raw));
      Map<String, Object> getters = getters(raw);
      if (!getters.isEmpty()) {
        members.put("getters", getters);
      }
    }
    return members;
  }

  /** The handlers that take the place of the usual one for some JDBC types. */
  private Map<JdbcType, TypeHandler<?>> byJdbcType(Type type, TypeHandler<?> usual) {
    Map<JdbcType, TypeHandler<?>> handlers = new TreeMap<>();
    for (JdbcType jdbcType : JdbcType.values()) {
      TypeHandler<?> handler = find(configuration, type, jdbcType);
      if (handler != null && !isSameClass(handler, usual)) {
        handlers.put(jdbcType, handler);
      }
    }
    return handlers;
  }

  private Map<String, Object> describe(Type type, JdbcType jdbcType, TypeHandler<?> handler) {
    Class<?> raw = Types.raw(type);
    Map<String, Object> members = new TreeMap<>();
    if (handler == null || !raw.isEnum() && isSameClass(handler, find(standard, type, jdbcType))) {
      return members;
    }
    members.putAll(HandlerProbe.describe(handler, raw, jdbcType));
    String name = Types.stableName(handler.getClass());
    if (members.isEmpty() && !isMyBatis(handler.getClass())) {
      application.needsJava(Report.Kind.TYPE_HANDLER, name, "It converts " + type.getTypeName() + ". " + STAND_IN);
    }
    if (members.isEmpty() || !isMyBatis(handler.getClass())) {
      members.put("handler", name);
    }
    return members;
  }

  /** The member "handlers": what each handler that a mapper names does with each enum, and with Boolean. */
  Map<String, Object> describeNamed() {
    Map<String, Object> described = new TreeMap<>();
    for (String name : mentions.valuesOf("typeHandler")) {
      Class<?> handler = application.findClass(Variables.fill(application, name));
      if (handler == null || !TypeHandler.class.isAssignableFrom(handler) || isMyBatis(handler)) {
        continue;
      }
      Map<String, Object> byType = new TreeMap<>();
      for (Class<?> type : enumerable) {
        instances(handler, type).stream().map(instance -> HandlerProbe.describe(instance, type, null))
            .filter(members -> !members.isEmpty()).findFirst().ifPresent(members -> byType.put(type.getName(), members));
      }
      if (byType.isEmpty()) {
        application.needsJava(Report.Kind.TYPE_HANDLER, handler.getName(), "A mapper names it. " + STAND_IN);
      } else {
        described.put(handler.getName(), byType);
      }
    }
    return described;
  }

  /** MyBatis takes a registered instance before it makes one. */
  private List<TypeHandler<?>> instances(Class<?> handler, Class<?> type) {
    List<TypeHandler<?>> instances = new ArrayList<>();
    configuration.getTypeHandlerRegistry().getTypeHandlers().stream().filter(each -> each.getClass() == handler)
        .forEach(instances::add);
    try {
      instances.add(MyBatisApi.newTypeHandler(configuration, handler, type));
    } catch (TypeException e) {
      return instances; // it is not for this type
    }
    return instances;
  }

  /** What the constants answer to the getters that some mapper may call, as in #{state.code}. */
  private Map<String, Object> getters(Class<?> type) {
    Map<String, Object> getters = new TreeMap<>();
    Reflector reflector = MyBatisApi.reflector(configuration, type);
    for (String name : reflector.getGetablePropertyNames()) {
      Invoker getter = reflector.getGetInvoker(name);
      if (MyBatisApi.member(getter).getDeclaringClass() != Enum.class && !Types.constantNames(type).contains(name)
          && (mentions.contains("." + name) || mentions.contains("." + MyBatisApi.member(getter).getName() + "("))) {
        addGetter(getters, type, name, constant -> invoke(getter, constant));
      }
    }
    if (List.of(type.getEnumConstants()).stream().anyMatch(each -> !((Enum<?>) each).name().equals(each.toString()))) {
      addGetter(getters, type, "toString", Object::toString);
    }
    return getters;
  }

  private void addGetter(Map<String, Object> getters, Class<?> type, String name, Function<Object, Object> getter) {
    Map<String, Object> values = new TreeMap<>();
    for (Object constant : type.getEnumConstants()) {
      Object value = Json.scalar(getter.apply(constant));
      // An enum's own "key" is its code.
      if (value == null || value instanceof String text && secrets.isSecret(name.equals("key") ? "" : name, text)) {
        return;
      }
      values.put(((Enum<?>) constant).name(), value);
    }
    getters.put(name, values);
  }

  private static Object invoke(Invoker getter, Object constant) {
    try {
      return getter.invoke(constant, null);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  /** Null if there is none, or if the default handler of enums refuses this one. */
  private static TypeHandler<?> find(Configuration in, Type type, JdbcType jdbcType) {
    try {
      return MyBatisApi.typeHandler(in, type, jdbcType);
    } catch (TypeException e) {
      return null;
    }
  }

  private static boolean isSameClass(TypeHandler<?> handler, TypeHandler<?> other) {
    return other != null && handler.getClass() == other.getClass();
  }

  private static boolean isMyBatis(Class<?> handler) {
    return handler.getPackageName().equals(TypeHandler.class.getPackageName());
  }
}
