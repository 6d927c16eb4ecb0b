package pgbatis.mybatis;

import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.ibatis.reflection.ReflectionException;

/** Names types as load_types reads them, and describes each class that they lead to. */
final class Classes {
  /** What is to be described of a type. */
  private enum Aspect {
    PROPERTIES, DEFAULTS, CONSTRUCTORS, SIDE_EFFECTS
  }

  private record Task(Type type, Aspect aspect) {
  }

  /** What the values of a Map or an Object usually are. No declaration leads to them, but they may have global handlers. */
  private static final List<Class<?>> COMMON = List.of(String.class, Boolean.class, Integer.class, Long.class, Double.class,
      java.math.BigDecimal.class, java.util.Date.class);

  private static final List<Class<?>> CONTAINERS = List.of(List.class, Set.class, Collection.class, Map.class);

  private final Application application;
  private final Handlers handlers;
  private final Secrets secrets;
  private final Map<String, Map<String, Object>> descriptions = new TreeMap<>();
  private final Set<Task> seen = new HashSet<>();
  private final Deque<Task> pending = new ArrayDeque<>();

  Classes(Application application, Mentions mentions) {
    this.application = application;
    this.secrets = new Secrets(application.configuration());
    this.handlers = new Handlers(application, mentions, secrets);
    COMMON.forEach(this::add);
  }

  /** Returns the name of a resolved type. */
  String add(Type type) {
    return add(type, Aspect.PROPERTIES);
  }

  /** The same for the type of a parameter, in which an absent property has its initial value. */
  String addParameter(Type type) {
    add(type, Aspect.DEFAULTS);
    return add(type);
  }

  void addConstructors(Class<?> type) {
    add(type, Aspect.CONSTRUCTORS);
  }

  Map<String, Map<String, Object>> descriptions() {
    while (!pending.isEmpty()) {
      describe(pending.remove());
    }
    return descriptions;
  }

  Map<String, Object> namedHandlers() {
    descriptions();
    return handlers.describeNamed();
  }

  private String add(Type type, Aspect aspect) {
    Task task = new Task(type, aspect);
    if (seen.add(task)) {
      pending.add(task);
    }
    return name(type, part -> add(part, aspect));
  }

  private String name(Type type, Function<Type, String> nameOfPart) {
    Class<?> raw = Types.raw(type);
    if (raw.isArray()) {
      return nameOfPart.apply(raw.componentType()) + "[]";
    }
    Class<?> named = containerOf(type);
    List<Type> arguments = named == null ? Types.arguments(type) : Types.argumentsAs(type, named);
    if (named == null && !isBean(type)) {
      arguments = List.of();
    }
    String name = (named == null ? raw : named).getName();
    return arguments.isEmpty() ? name : arguments.stream().map(nameOfPart).collect(Collectors.joining(",", name + "<", ">"));
  }

  /** The interface by which a collection or map goes. One with a handler keeps its name, since its siblings may have none. */
  private Class<?> containerOf(Type type) {
    Class<?> raw = Types.raw(type);
    Class<?> container = CONTAINERS.stream().filter(each -> each.isAssignableFrom(raw)).findFirst().orElse(null);
    return container == null || container == raw || !handlers.exists(type) ? container : null;
  }

  /** A value of an abstract class is of some other class, with properties that cannot be known. */
  private boolean isBean(Type type) {
    Class<?> raw = Types.raw(type);
    return !Types.isJdk(raw) && !Modifier.isAbstract(raw.getModifiers()) && containerOf(type) == null && !handlers.exists(type);
  }

  private void describe(Task task) {
    Type type = task.type();
    try {
      Map<String, Object> members = isBean(type) ? describeBean(new Bean(application.configuration(), type), task)
          : handlers.describe(type);
      if (!members.isEmpty()) {
        descriptions.computeIfAbsent(add(type), name -> new TreeMap<>()).putAll(members);
      }
      if (containerOf(type) == Map.class) {
        reportOwnPut(Types.raw(type));
      }
    } catch (ReflectionException | TypeNotPresentException | LinkageError e) {
      application.needsJava(Report.Kind.CLASS, Types.raw(type).getName(), "It is not fully described (" + e + ").");
    }
  }

  private Map<String, Object> describeBean(Bean bean, Task task) {
    return switch (task.aspect()) {
      case PROPERTIES -> {
        add(task.type(), Aspect.SIDE_EFFECTS); // apart, since it fails for a class that cannot be made
        yield bean.describe(this::add);
      }
      case SIDE_EFFECTS -> describeSideEffects(Types.raw(task.type()), bean.sideEffects());
      case CONSTRUCTORS -> bean.describeConstructors(this::add);
      case DEFAULTS -> {
        bean.propertyTypes().forEach(this::addParameter);
        yield bean.describeDefaults(secrets);
      }
    };
  }

  private Map<String, Object> describeSideEffects(Class<?> bean, Map<String, List<String>> effects) {
    if (effects.isEmpty()) {
      return Map.of();
    }
    application.needsJava(Report.Kind.CLASS, bean.getName(),
        "Its accessors do more than hold a value, and are not run: " + String.join(", ", effects.keySet()) + ".");
    return Map.of("sideEffects", effects);
  }

  /** Some applications rename columns this way. */
  private void reportOwnPut(Class<?> map) {
    if (Arrays.stream(map.getMethods())
        .anyMatch(method -> method.getName().equals("put") && !Types.isJdk(method.getDeclaringClass()))) {
      application.needsJava(Report.Kind.CLASS, map.getName(), "It is filled as a plain map, without its own put method.");
    }
  }
}
