package pgbatis.mybatis;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Resolves generic types. A resolved type is a class, or a class with resolved arguments. MyBatis' own resolver will not do:
 * in 3.5 it cannot tell that the T of a Box&lt;State&gt; is a State.
 */
final class Types {
  /** Arguments nested deeper are dropped, or a class A&lt;T&gt; with a property A&lt;List&lt;T&gt;&gt; would have no end. */
  private static final int MAX_NESTING = 5;

  private Types() {
  }

  /** Equal to the JDK's own, with which MyBatis 3.6 registers handlers. */
  private record Parameterized(Class<?> raw, List<Type> arguments) implements ParameterizedType {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return raw;
    }

    @Override
    public Type getOwnerType() {
      return raw.getDeclaringClass();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof ParameterizedType type && raw == type.getRawType()
          && arguments.equals(List.of(type.getActualTypeArguments()));
    }

    @Override
    public int hashCode() {
      return arguments.hashCode() ^ Objects.hashCode(getOwnerType()) ^ raw.hashCode();
    }

    @Override
    public String toString() {
      return arguments.stream().map(Type::getTypeName).collect(Collectors.joining(",", raw.getName() + "<", ">"));
    }
  }

  /** The type of a member of the resolved type owner. A variable that owner leaves open is Object. */
  static Type resolve(Type type, Type owner) {
    return limit(substitute(type, owner), MAX_NESTING);
  }

  private static Type substitute(Type type, Type owner) {
    if (type instanceof ParameterizedType generic) {
      return new Parameterized(raw(generic), arguments(generic).stream().map(argument -> substitute(argument, owner)).toList());
    }
    if (type instanceof GenericArrayType array) {
      return raw(substitute(array.getGenericComponentType(), owner)).arrayType();
    }
    if (type instanceof WildcardType wildcard) {
      return substitute(wildcard.getUpperBounds()[0], owner);
    }
    if (type instanceof TypeVariable<?> variable) {
      return variable.getGenericDeclaration() instanceof Class<?> declaring && declaring.isAssignableFrom(raw(owner))
          ? argumentsAs(owner, declaring).get(List.of(declaring.getTypeParameters()).indexOf(variable)) : Object.class;
    }
    return type;
  }

  private static Type limit(Type type, int levels) {
    if (!(type instanceof Parameterized generic)) {
      return type;
    }
    return levels == 0 ? generic.raw()
        : new Parameterized(generic.raw(), generic.arguments().stream().map(argument -> limit(argument, levels - 1)).toList());
  }

  /** The arguments that a resolved type gives to its own class or to one that it inherits from. */
  static List<Type> argumentsAs(Type type, Class<?> ancestor) {
    Class<?> raw = raw(type);
    if (raw == ancestor) {
      return type instanceof ParameterizedType ? arguments(type)
          : Arrays.stream(raw.getTypeParameters()).<Type>map(open -> Object.class).toList();
    }
    List<Type> parents = new ArrayList<>(List.of(raw.getGenericInterfaces()));
    parents.add(raw.getGenericSuperclass());
    Type parent = parents.stream().filter(each -> each != null && ancestor.isAssignableFrom(raw(each))).findFirst().orElseThrow();
    return argumentsAs(substitute(parent, type), ancestor);
  }

  static List<Type> arguments(Type type) {
    return type instanceof ParameterizedType generic ? List.of(generic.getActualTypeArguments()) : List.of();
  }

  static Class<?> raw(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  static boolean isJdk(Class<?> type) {
    return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
  }

  /** In their order; none if the class is not an enum. */
  static List<String> constantNames(Class<?> type) {
    return type.isEnum() ? Arrays.stream(type.getEnumConstants()).map(each -> ((Enum<?>) each).name()).toList() : List.of();
  }

  /** The name without the part that is made up at run time for a lambda or a proxy. */
  static String stableName(Class<?> type) {
    return type.getName().replaceFirst("\\$\\$.*|(?<=\\$Proxy)\\d+$", "");
  }
}
