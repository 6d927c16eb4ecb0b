package pgbatis.mybatis;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.mapping.ResultMapping;
import org.apache.ibatis.reflection.ParamNameResolver;
import org.apache.ibatis.session.Configuration;

/** Builds the description that load_types takes, from the classes that the statements and result maps lead to. */
final class TypesFile {
  private final Application application;
  private final Mentions mentions;
  private final Classes classes;

  private TypesFile(Application application, Mentions mentions) {
    this.application = application;
    this.mentions = mentions;
    this.classes = new Classes(application, mentions);
  }

  static Map<String, Object> describe(Application application, List<MappedStatement> statements, List<MapperFile> files,
      Mentions mentions) {
    TypesFile types = new TypesFile(application, mentions);
    Map<String, Object> described = types.describeStatements(statements, selectsWithoutResult(application, files));
    application.resultMaps().forEach(types::addResultMap);
    types.addMentionedClasses();
    return Map.of("aliases", types.aliases(), "statements", described, "classes", types.classes.descriptions(),
        "handlers", types.classes.namedHandlers());
  }

  private static Set<String> selectsWithoutResult(Application application, List<MapperFile> files) {
    Set<String> ids = new HashSet<>();
    for (MapperFile file : files) {
      file.children("select").stream()
          .filter(select -> select.getStringAttribute("resultType") == null && select.getStringAttribute("resultMap") == null)
          .forEach(select -> ids.add(file.idOf(application, select)));
    }
    return ids;
  }

  private Map<String, Object> describeStatements(List<MappedStatement> statements, Set<String> withoutResult) {
    Map<String, Object> described = new TreeMap<>();
    for (MappedStatement statement : statements) {
      Map<String, Object> entry = new TreeMap<>(describeParameters(statement));
      statement.getResultMaps().forEach(this::addResultMap);
      if (withoutResult.contains(statement.getId()) && !statement.getResultMaps().isEmpty()) {
        entry.put("result", classes.add(statement.getResultMaps().get(0).getType()));
      }
      if (!entry.isEmpty()) {
        described.put(statement.getId(), entry);
      }
    }
    return described;
  }

  /** An argument of a method. Its name is null if it is the whole parameter. */
  private record Argument(String name, Type type) {
  }

  private Map<String, Object> describeParameters(MappedStatement statement) {
    List<Argument> arguments = argumentsOf(statement);
    if (arguments.isEmpty()) {
      return Map.of();
    }
    if (arguments.get(0).name() == null) {
      return Map.of("parameter", classes.addParameter(arguments.get(0).type()));
    }
    Map<String, String> types = new TreeMap<>();
    arguments.forEach(argument -> types.put(argument.name(), classes.addParameter(argument.type())));
    return Map.of("parameters", types, "order", arguments.stream().map(Argument::name).toList());
  }

  /** Of overloaded methods the longest stands for all, if the others only leave out its last arguments. */
  private List<Argument> argumentsOf(MappedStatement statement) {
    List<List<Argument>> overloads = application.methodsOf(statement).stream()
        .map(method -> argumentsOf(application.mapperOf(statement), method)).toList();
    if (overloads.isEmpty()) {
      Class<?> declared = statement.getParameterMap().getType();
      return declared == null ? List.of() : List.of(new Argument(null, declared));
    }
    List<Argument> longest = overloads.stream().max(Comparator.comparing(List::size)).orElseThrow();
    return overloads.stream().allMatch(each -> each.equals(longest.subList(0, each.size()))) ? longest
        : List.of(new Argument(null, Object.class));
  }

  /** Lets MyBatis make the parameter object for a call whose arguments are their own positions. */
  private List<Argument> argumentsOf(Class<?> mapper, Method method) {
    ParamNameResolver resolver = MyBatisApi.paramNames(application.configuration(), mapper, method);
    Object parameter = resolver.getNamedParams(IntStream.range(0, method.getParameterCount()).boxed().toArray());
    List<Type> types = Arrays.stream(method.getGenericParameterTypes()).map(type -> Types.resolve(type, mapper)).toList();
    List<Argument> arguments = new ArrayList<>();
    if (parameter instanceof Map<?, ?> positions) {
      for (String name : resolver.getNames()) {
        arguments.add(new Argument(name, types.get((Integer) positions.get(name))));
      }
    } else if (parameter instanceof Integer position) {
      arguments.add(new Argument(null, types.get(position)));
    }
    return arguments;
  }

  private void addResultMap(ResultMap map) {
    classes.add(map.getType());
    if (!map.getConstructorResultMappings().isEmpty()) {
      classes.addConstructors(map.getType());
    }
    map.getResultMappings().stream().map(ResultMapping::getJavaType).filter(type -> type != null).forEach(classes::add);
  }

  private void addMentionedClasses() {
    mentions.valuesOf("(?:javaType|resultType|ofType)").stream()
        .map(name -> application.findClass(Variables.fill(application, name)))
        .filter(type -> type != null).forEach(classes::add);
    mentions.staticMembers().stream().map(member -> application.findClass(member.owner()))
        .filter(type -> type != null && type.isEnum()).forEach(classes::add);
  }

  private Map<String, String> aliases() {
    Map<String, Class<?>> standard = new Configuration().getTypeAliasRegistry().getTypeAliases();
    Map<String, String> aliases = new TreeMap<>();
    application.configuration().getTypeAliasRegistry().getTypeAliases().forEach((alias, type) -> {
      if (type != null && standard.get(alias) != type && mentions.containsIgnoringCase(alias)) {
        aliases.put(alias, type.getName());
      }
    });
    return aliases;
  }
}
