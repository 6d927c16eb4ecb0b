package pgbatis.mybatis;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.ibatis.reflection.Reflector;
import org.apache.ibatis.reflection.invoker.Invoker;
import org.apache.ibatis.session.Configuration;

/** The properties of a bean or record, as MyBatis' Reflector finds them. */
final class Bean {
  /** Stands for a value that only Java can give. */
  private static final Object UNKNOWN = new Object();

  private final Configuration configuration;
  private final Type type;
  private final Reflector reflector;
  private final Map<String, Type> properties = new TreeMap<>();

  Bean(Configuration configuration, Type type) {
    this.configuration = configuration;
    this.type = type;
    this.reflector = MyBatisApi.reflector(configuration, Types.raw(type));
    for (String name : reflector.getGetablePropertyNames()) {
      addProperty(name, reflector.getGetInvoker(name), reflector.getGetterType(name));
    }
    for (String name : reflector.getSetablePropertyNames()) {
      addProperty(name, reflector.getSetInvoker(name), reflector.getSetterType(name));
    }
    if (Types.raw(type).isRecord()) {
      // To MyBatis, each method of a record that takes no argument is a getter.
      properties.keySet().removeAll(List.of("hashCode", "toString"));
    }
  }

  private void addProperty(String name, Invoker invoker, Class<?> erased) {
    Member member = MyBatisApi.member(invoker);
    if (Modifier.isStatic(member.getModifiers()) || erased == void.class) {
      return;
    }
    Type resolved = Types.resolve(declaredType(member), type);
    properties.put(name, resolved == Object.class ? erased : resolved);
  }

  private static Type declaredType(Member member) {
    if (member instanceof Method method) {
      return method.getParameterCount() == 0 ? method.getGenericReturnType() : method.getGenericParameterTypes()[0];
    }
    return ((Field) member).getGenericType();
  }

  Collection<Type> propertyTypes() {
    return properties.values();
  }

  Map<String, Object> describe(Function<Type, String> typeName) {
    Map<String, String> types = new TreeMap<>();
    properties.forEach((name, propertyType) -> types.put(name, typeName.apply(propertyType)));
    Map<String, Object> members = new TreeMap<>(Map.of("properties", types));
    for (boolean stored : List.of(true, false)) {
      List<String> names = properties.keySet().stream().filter(name -> !reflector.hasSetter(name) && isComponent(name) == stored)
          .toList();
      if (!names.isEmpty()) {
        members.put(stored ? "readOnly" : "computed", names);
      }
    }
    if (!reflector.hasDefaultConstructor()) {
      members.put("defaultConstructor", false);
      members.putAll(describeConstructors(typeName));
    }
    return members;
  }

  private boolean isComponent(String name) {
    RecordComponent[] components = Types.raw(type).getRecordComponents();
    return components != null && Arrays.stream(components).anyMatch(component -> component.getName().equals(name));
  }

  Map<String, Object> describeConstructors(Function<Type, String> typeName) {
    return Map.of("constructors", new Constructors(configuration, this, type).describe(typeName));
  }

  /** The properties that hold a value, rather than compute one. */
  List<String> storedProperties() {
    return properties.keySet().stream()
        .filter(name -> reflector.hasGetter(name) && (reflector.hasSetter(name) || isComponent(name))).toList();
  }

  /** The value of a property, or UNKNOWN if its getter throws. */
  Object read(Object instance, String name) {
    try {
      return reflector.getGetInvoker(name).invoke(instance, null);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return UNKNOWN;
    }
  }

  /**
   * For each setter that does more than set, the properties that it leaves other than expected. That is its own if the value is
   * refused, or is not read back as it was given.
   */
  Map<String, List<String>> sideEffects() {
    Map<String, List<String>> effects = new TreeMap<>();
    storedProperties().stream().filter(this::canTrySetter).forEach(name -> effects.put(name, changedBySetter(name)));
    effects.values().removeIf(List::isEmpty);
    return effects;
  }

  private boolean canTrySetter(String name) {
    return reflector.hasDefaultConstructor() && reflector.hasSetter(name)
        && MyBatisApi.member(reflector.getSetInvoker(name)) instanceof Method
        && reflector.getSetterType(name) == reflector.getGetterType(name);
  }

  private List<String> changedBySetter(String name) {
    Class<?> setterType = reflector.getSetterType(name);
    Object sample = setterType == String.class ? " Sample " : new Samples(configuration.getObjectFactory()).of(setterType, 1);
    Object instance = configuration.getObjectFactory().create(Types.raw(type));
    Map<String, Object> expected = new TreeMap<>();
    storedProperties().forEach(each -> expected.put(each, read(instance, each)));

    // A getter that makes a new object each time says nothing about the setter.
    expected.entrySet().removeIf(each -> !Objects.deepEquals(each.getValue(), read(instance, each.getKey())));
    expected.put(name, sample);
    try {
      reflector.getSetInvoker(name).invoke(instance, new Object[] {sample});
    } catch (ReflectiveOperationException e) {
      return List.of(name);
    }
    return expected.keySet().stream().filter(each -> !Objects.deepEquals(expected.get(each), read(instance, each))).toList();
  }

  /** What a new bean holds. Two are made, a moment apart, to tell a constant from a counter, a clock or a random number. */
  Map<String, Object> describeDefaults(Secrets secrets) {
    Map<String, Object> first = initialValues();
    if (first.isEmpty()) {
      return Map.of();
    }
    for (long start = System.currentTimeMillis(); System.currentTimeMillis() == start;) {
      Thread.onSpinWait();
    }
    Map<String, Object> second = initialValues();
    first.replaceAll((name, value) -> !Objects.equals(value, second.get(name))
        || value instanceof String text && secrets.isSecret(name, text) ? null : value);
    return Map.of("defaults", first);
  }

  /** As JSON, with null for what JSON cannot say. A null, and the zero of a primitive, are left out. */
  private Map<String, Object> initialValues() {
    Map<String, Object> values = new TreeMap<>();
    if (!reflector.hasDefaultConstructor()) {
      return values;
    }
    Object instance = configuration.getObjectFactory().create(Types.raw(type));
    for (String name : storedProperties()) {
      Object value = read(instance, name);
      if (!Objects.equals(value, Samples.zero(reflector.getGetterType(name)))) {
        values.put(name, toJson(value));
      }
    }
    return values;
  }

  private static Object toJson(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.isEmpty() ? Map.of() : null;
    }
    if (value instanceof Collection<?> elements) {
      return elements.isEmpty() ? List.of() : null;
    }
    return Json.scalar(value);
  }
}
