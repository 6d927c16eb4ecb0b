package pgbatis.mybatis;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.ibatis.executor.keygen.SelectKeyGenerator;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.type.TypeException;

/** The live configuration, read in a stable order, and the things in it that have been found to need Java. */
final class Application {
  private final Configuration configuration;
  private final Map<String, Class<?>> mappers = new TreeMap<>();
  private final List<Report.Item> needsJava = new ArrayList<>();

  Application(Configuration configuration) {
    this.configuration = configuration;
    configuration.getMapperRegistry().getMappers().forEach(mapper -> mappers.put(mapper.getName(), mapper));
  }

  Configuration configuration() {
    return configuration;
  }

  Collection<Class<?>> mappers() {
    return mappers.values();
  }

  /** The interface of the statement's namespace, or null. */
  Class<?> mapperOf(MappedStatement statement) {
    return mappers.get(statement.getId().substring(0, Math.max(0, statement.getId().lastIndexOf('.'))));
  }

  /** The methods that run the statement: several if they are overloaded. */
  List<Method> methodsOf(MappedStatement statement) {
    Class<?> mapper = mapperOf(statement);
    if (mapper == null) {
      return List.of();
    }
    return Arrays.stream(mapper.getMethods())
        .filter(method -> !method.isBridge() && !method.isDefault())
        .filter(method -> statement.getId().equals(mapper.getName() + "." + method.getName()))
        .sorted(Comparator.comparing(Method::toString)).toList();
  }

  /** Without those that MyBatis makes of a selectKey. */
  List<MappedStatement> statements() {
    return instances(configuration.getMappedStatements(), MappedStatement.class, Comparator.comparing(MappedStatement::getId))
        .stream().filter(statement -> !statement.getId().endsWith(SelectKeyGenerator.SELECT_KEY_SUFFIX)).toList();
  }

  List<ResultMap> resultMaps() {
    return instances(configuration.getResultMaps(), ResultMap.class, Comparator.comparing(ResultMap::getId));
  }

  /** MyBatis lists each under its short name too, with a marker of another class where that is ambiguous. */
  private static <T> List<T> instances(Collection<?> values, Class<T> type, Comparator<T> order) {
    return values.stream().filter(type::isInstance).map(type::cast).distinct().sorted(order).toList();
  }

  /** The class of that name or alias, or null. */
  Class<?> findClass(String name) {
    try {
      return configuration.getTypeAliasRegistry().resolveAlias(name);
    } catch (TypeException | LinkageError e) {
      return null;
    }
  }

  void needsJava(Report.Kind kind, String name, String reason) {
    needsJava.add(new Report.Item(kind, name, reason));
  }

  Report report(List<MappedStatement> given) {
    return new Report(given.stream().map(MappedStatement::getId).toList(), needsJava);
  }
}
