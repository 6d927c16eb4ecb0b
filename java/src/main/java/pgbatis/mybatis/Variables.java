package pgbatis.mybatis;

import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.ibatis.parsing.PropertyParser;

/**
 * Chooses the configuration's variables that pgbatis is given. They often include the database's password, so only those
 * that a mapper uses are taken, and of those none that looks like a secret.
 */
final class Variables {
  private Variables() {
  }

  /** Replaces each ${} that names a variable, as MyBatis does when it reads a mapper. */
  static String fill(Application application, String text) {
    return PropertyParser.parse(text, application.configuration().getVariables());
  }

  static SortedMap<String, String> used(Application application, Mentions mentions) {
    Properties all = application.configuration().getVariables();
    SortedMap<String, String> used = new TreeMap<>();
    if (all == null) {
      return used;
    }
    Secrets secrets = new Secrets(application.configuration());

    // The value of one variable can name another.
    Predicate<String> written = part -> mentions.contains(part) || used.values().stream().anyMatch(v -> v.contains(part));
    int known;
    do {
      known = used.size();
      for (Map.Entry<Object, Object> variable : all.entrySet()) {
        if (variable.getKey() instanceof String name && variable.getValue() instanceof String value
            && !used.containsKey(name) && isUsed(name, all, written)) {
          used.put(name, secrets.isSecret(name, value) ? withhold(application, name) : value);
        }
      }
    } while (used.size() > known);
    return used;
  }

  private static boolean isUsed(String name, Properties all, Predicate<String> written) {
    String separator = all.getProperty(PropertyParser.KEY_DEFAULT_VALUE_SEPARATOR, ":");
    return name.equals(PropertyParser.KEY_ENABLE_DEFAULT_VALUE) || name.equals(PropertyParser.KEY_DEFAULT_VALUE_SEPARATOR)
        || written.test("${" + name + "}") || written.test("${" + name + separator);
  }

  /**
   * Left undefined, ${name} would read a parameter of that name, and quietly be empty. A static member that does not exist
   * makes the statement fail instead.
   */
  private static String withhold(Application application, String name) {
    application.needsJava(Report.Kind.VARIABLE, name, "It looks like a secret and was left out, so statements that use it fail. "
        + "If every role may read it, give it with set_option('properties." + name + "', ...).");
    return "${@pgbatis.WithheldVariable@" + name.replaceAll("\\W|^\\d", "_") + "}";
  }
}
