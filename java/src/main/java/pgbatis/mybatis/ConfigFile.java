package pgbatis.mybatis;

import java.util.List;
import java.util.stream.Stream;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.reflection.factory.DefaultObjectFactory;
import org.apache.ibatis.reflection.wrapper.DefaultObjectWrapperFactory;
import org.apache.ibatis.session.Configuration;

/** Writes the live settings as a mybatis-config.xml, whether they came from such a file, from Spring or from code. */
final class ConfigFile {
  /** Those that mean something inside the server. */
  private static final List<String> SETTINGS = List.of("aggressiveLazyLoading", "argNameBasedConstructorAutoMapping",
      "autoMappingBehavior", "autoMappingUnknownColumnBehavior", "cacheEnabled", "callSettersOnNulls",
      "defaultStatementTimeout", "lazyLoadingEnabled", "localCacheScope", "mapUnderscoreToCamelCase", "nullableOnForEach",
      "returnInstanceForEmptyRow", "shrinkWhitespacesInSql", "useGeneratedKeys");

  private static final String MYBATIS_PLUS = "com.baomidou.mybatisplus.extension.plugins.MybatisPlusInterceptor";

  private ConfigFile() {
  }

  static String write(Application application, Mentions mentions) {
    Configuration configuration = application.configuration();
    Element root = new Element("configuration");

    Element properties = root.add("properties");
    Variables.used(application, mentions).forEach((name, value) -> addPair(properties, "property", name, value));

    Element settings = root.add("settings");
    for (String name : SETTINGS) {
      Object value = MyBatisApi.property(configuration, name);
      if (value != null) {
        addPair(settings, "setting", name, value);
      }
    }
    addPair(settings, "setting", "defaultScriptingLanguage", Languages.name(configuration.getDefaultScriptingLanguageInstance()));

    addPlugins(application, root);
    addDatabaseId(configuration.getDatabaseId(), root);
    reportFactory(application, configuration.getObjectFactory(), DefaultObjectFactory.class);
    reportFactory(application, configuration.getObjectWrapperFactory(), DefaultObjectWrapperFactory.class);
    return root.toDocument();
  }

  private static void addPair(Element parent, String element, String name, Object value) {
    parent.add(element).set("name", name).set("value", value);
  }

  /** They are listed so that pgbatis can tell which have no stand-in. Their properties may be secret, and are of no use. */
  private static void addPlugins(Application application, Element root) {
    List<String> names = application.configuration().getInterceptors().stream().flatMap(ConfigFile::parts)
        .map(plugin -> Types.stableName(plugin.getClass())).distinct().sorted().toList();
    if (names.isEmpty()) {
      return;
    }
    Element plugins = root.add("plugins");
    for (String name : names) {
      plugins.add("plugin").set("interceptor", name);
      application.needsJava(Report.Kind.PLUGIN, name,
          "Calls from SQL run without this plugin. Give it an SQL function of this name with register_interceptor.");
    }
  }

  /** What does a plugin's work. That of MyBatis-Plus only calls its inner interceptors, but a subclass may do more. */
  private static Stream<?> parts(Interceptor plugin) {
    for (Class<?> type = plugin.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(MYBATIS_PLUS)) {
        Stream<?> inner = ((List<?>) MyBatisApi.property(plugin, "interceptors")).stream();
        return Types.stableName(plugin.getClass()).equals(MYBATIS_PLUS) ? inner : Stream.concat(Stream.of(plugin), inner);
      }
    }
    return plugin instanceof PgbatisPlugin ? Stream.of() : Stream.of(plugin);
  }

  /** With no provider pgbatis would take the statements for "postgresql". One that matches nothing gives no id. */
  private static void addDatabaseId(String databaseId, Element root) {
    Element provider = root.add("databaseIdProvider").set("type", "DB_VENDOR");
    addPair(provider, "property", databaseId == null ? "none" : "PostgreSQL", databaseId == null ? "none" : databaseId);
  }

  private static void reportFactory(Application application, Object factory, Class<?> standard) {
    if (factory.getClass() != standard) {
      application.needsJava(Report.Kind.FACTORY, Types.stableName(factory.getClass()), "Results are built without this factory.");
    }
  }
}
