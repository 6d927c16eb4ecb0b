package pgbatis.mybatis;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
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
    Samples samples = new Samples(configuration.getObjectFactory());
    List<Object> arguments = new ArrayList<>(types.stream().map(each -> samples.of(each, 1)).toList());
    Object changed = samples.of(types.get(position), 2);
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
}
