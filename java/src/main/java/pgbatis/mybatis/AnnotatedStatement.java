package pgbatis.mybatis;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.SelectKey;
import org.apache.ibatis.annotations.Update;
import org.apache.ibatis.builder.annotation.ProviderSqlSource;
import org.apache.ibatis.executor.keygen.Jdbc3KeyGenerator;
import org.apache.ibatis.executor.keygen.SelectKeyGenerator;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.mapping.SqlCommandType;
import org.apache.ibatis.mapping.StatementType;

/** Writes an annotated statement as XML. Its script is the annotation's; all else is what MyBatis has made of the annotations. */
final class AnnotatedStatement {
  private static final String SCRIPT_START = "<script>";

  private final Application application;
  private final MappedStatement statement;

  /** The scripts of the statement and of its selectKey, by databaseId. */
  private final Map<String, String> scripts = new TreeMap<>();
  private final Map<String, String> keyScripts = new TreeMap<>();

  AnnotatedStatement(Application application, MappedStatement statement) {
    this.application = application;
    this.statement = statement;
    List<Method> methods = application.methodsOf(statement);
    all(methods, Select.class).forEach(each -> scripts.put(each.databaseId(), join(each.value())));
    all(methods, Insert.class).forEach(each -> scripts.put(each.databaseId(), join(each.value())));
    all(methods, Update.class).forEach(each -> scripts.put(each.databaseId(), join(each.value())));
    all(methods, Delete.class).forEach(each -> scripts.put(each.databaseId(), join(each.value())));
    all(methods, SelectKey.class).forEach(each -> keyScripts.put(each.databaseId(), join(each.statement())));
  }

  private static <A extends Annotation> List<A> all(List<Method> methods, Class<A> type) {
    List<A> annotations = new ArrayList<>();
    methods.forEach(method -> annotations.addAll(List.of(method.getAnnotationsByType(type))));
    return annotations;
  }

  private static String join(String[] lines) {
    return String.join(" ", lines).trim();
  }

  private String choose(Map<String, String> byDatabaseId) {
    String databaseId = application.configuration().getDatabaseId();
    return byDatabaseId.getOrDefault(databaseId == null ? "" : databaseId, byDatabaseId.get(""));
  }

  /** Why the statement cannot be written, or null. */
  String obstacle() {
    if (statement.getSqlSource() instanceof ProviderSqlSource) {
      return "A provider builds its SQL. Write it as a script, in the annotation or in a mapper file.";
    }
    if (choose(scripts) == null || !String.valueOf(statement.getResource()).endsWith(".java (best guess)")) {
      return isFromMyBatisPlus() ? "MyBatis-Plus injects it, and makes its conditions, ids and filled fields in Java."
          : "It is in no annotation, and in no mapper file that can be read.";
    }
    if (!Languages.isKnown(statement.getLang())) {
      return Languages.reason(statement.getLang());
    }
    return Element.canHold(choose(scripts) + choose(keyScripts)) ? null : "Its script has a character that XML cannot hold.";
  }

  private boolean isFromMyBatisPlus() {
    return statement.getLang().getClass().getName().startsWith("com.baomidou.")
        && String.valueOf(statement.getResource()).endsWith(".java (best guess)");
  }

  /** Tells needsResultMap the id of each result map that the element refers to. */
  Element toElement(Consumer<String> needsResultMap) {
    SqlCommandType command = statement.getSqlCommandType();
    boolean select = command == SqlCommandType.SELECT;
    String language = Languages.name(statement.getLang());
    String usualLanguage = Languages.name(application.configuration().getDefaultScriptingLanguageInstance());
    Element element = new Element(command.name().toLowerCase(Locale.ROOT))
        .set("id", statement.getId().substring(statement.getId().lastIndexOf('.') + 1))
        .set("lang", language.equals(usualLanguage) ? null : language)
        .set("statementType", statementType(statement))
        .set("timeout", statement.getTimeout())
        .set("flushCache", statement.isFlushCacheRequired() == select ? select : null);
    if (select) {
      setResult(element, needsResultMap);
    } else if (command != SqlCommandType.DELETE) {
      setKeys(element);
    }
    element.setMarkup(markup(choose(scripts)));
    return element;
  }

  private void setResult(Element element, Consumer<String> needsResultMap) {
    List<ResultMap> maps = statement.getResultMaps();
    if (maps.size() == 1 && isImplied(maps.get(0))) {
      element.set("resultType", ResultMapElement.typeName(maps.get(0).getType()));
    } else {
      List<String> ids = maps.stream().map(ResultMap::getId).toList();
      ids.forEach(needsResultMap);
      element.set("resultMap", String.join(",", ids));
    }
    element.set("useCache", statement.isUseCache() ? null : false)
        .set("resultOrdered", statement.isResultOrdered() ? true : null)
        .set("resultSets", commas(statement.getResultSets()))
        .set("affectData", Boolean.TRUE.equals(MyBatisApi.property(statement, "dirtySelect")) ? true : null);
  }

  /** Is it the map that MyBatis makes for a method that has none? */
  private boolean isImplied(ResultMap map) {
    return map.getId().startsWith(statement.getId() + "-") && map.getResultMappings().isEmpty() && map.getDiscriminator() == null;
  }

  private void setKeys(Element element) {
    if (statement.getKeyGenerator() instanceof SelectKeyGenerator generator) {
      MappedStatement key = (MappedStatement) MyBatisApi.property(generator, "keyStatement");
      element.add("selectKey")
          .set("keyProperty", commas(key.getKeyProperties())).set("keyColumn", commas(key.getKeyColumns()))
          .set("resultType", ResultMapElement.typeName(key.getResultMaps().get(0).getType()))
          .set("order", Boolean.TRUE.equals(MyBatisApi.property(generator, "executeBefore")) ? "BEFORE" : "AFTER")
          .set("statementType", statementType(key))
          .setMarkup(markup(choose(keyScripts)));
    } else if (statement.getKeyProperties() != null) {
      element.set("useGeneratedKeys", statement.getKeyGenerator() instanceof Jdbc3KeyGenerator)
          .set("keyProperty", commas(statement.getKeyProperties())).set("keyColumn", commas(statement.getKeyColumns()));
    }
  }

  private static StatementType statementType(MappedStatement statement) {
    return statement.getStatementType() == StatementType.PREPARED ? null : statement.getStatementType();
  }

  private static String commas(String[] names) {
    return names == null ? null : String.join(",", names);
  }

  private static String markup(String script) {
    return script.startsWith(SCRIPT_START) ? script.substring(SCRIPT_START.length(), script.lastIndexOf("</script"))
        : Element.escape(script);
  }
}
