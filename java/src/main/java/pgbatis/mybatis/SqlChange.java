package pgbatis.mybatis;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import org.apache.ibatis.builder.StaticSqlSource;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.SqlSource;
import org.apache.ibatis.scripting.defaults.RawSqlSource;
import org.apache.ibatis.scripting.xmltags.DynamicSqlSource;
import org.apache.ibatis.scripting.xmltags.SqlNode;
import org.apache.ibatis.scripting.xmltags.TextSqlNode;

/**
 * Tells whether a plugin of the executor has changed a select's SQL. That takes a second rendering, which is left out if an
 * expression might change the parameter.
 */
final class SqlChange {
  private static final String CHANGED = "Another plugin changes its SQL.";
  private static final String UNKNOWN = "Another plugin may change its SQL, and it is not safe to render that twice.";

  /** The fields of MyBatis' nodes that are OGNL. */
  private static final Set<String> EXPRESSIONS = Set.of("test", "expression", "collectionExpression");
  private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{([^}]*)}");
  private static final Pattern LITERAL = Pattern.compile("'[^']*'|\"[^\"]*\"");

  /** An assignment, or a bracket after a word that is neither an operator nor the name of a method that only reads. */
  private static final Pattern EFFECT = Pattern.compile("(?<![=!<>])=(?!=)|\\b(?!(?:and|or|not|in|eq|neq|lte?|gte?"
      + "|(?!getAnd)(?:get|is|has|to|contains|equals)(?:[A-Z]\\w*)?|size|length|trim|name|ordinal|split|substring|indexOf"
      + "|startsWith|endsWith|matches|keySet|entrySet|values|valueOf|\\w+Value(?=\\s*\\(\\s*\\)))\\s*\\()\\w+\\s*\\(");

  private final Map<SqlSource, Boolean> repeatable = Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * Why MyBatis must run the call, or null. A plugin passes on a BoundSql of its own or a copy of the statement.
   *
   * @param given null if no plugin has rendered the statement
   */
  String obstacle(MappedStatement statement, Object parameter, BoundSql given) {
    MappedStatement mapped = statement.getConfiguration().getMappedStatement(statement.getId(), false);
    if (given == null && statement.getSqlSource() == mapped.getSqlSource()) {
      return null;
    }
    if (!isRepeatable(mapped) || given == null && !isRepeatable(statement)) {
      return UNKNOWN;
    }
    try {
      String sql = (given != null ? given : statement.getBoundSql(parameter)).getSql();
      return sql.equals(mapped.getBoundSql(parameter).getSql()) ? null : CHANGED;
    } catch (RuntimeException notItsParameter) {
      // PageHelper passes on a map in place of the parameter.
      return CHANGED;
    }
  }

  private boolean isRepeatable(MappedStatement statement) {
    return repeatable.computeIfAbsent(statement.getSqlSource(),
        source -> source.getClass() == RawSqlSource.class || source.getClass() == StaticSqlSource.class
            || source.getClass() == DynamicSqlSource.class && onlyReads(Fields.read("rootSqlNode", source)));
  }

  private static boolean onlyReads(Object part) {
    if (part instanceof Collection<?> parts) {
      return parts.stream().allMatch(SqlChange::onlyReads);
    }
    if (part instanceof TextSqlNode) {
      return SUBSTITUTION.matcher((String) Fields.read("text", part)).results().noneMatch(found -> hasEffect(found.group(1)));
    }
    return !(part instanceof SqlNode) || part.getClass().getPackage() == SqlNode.class.getPackage()
        && Fields.of(part).stream().allMatch(field -> EXPRESSIONS.contains(field.getName())
            ? !hasEffect((String) Fields.read(field, part)) : onlyReads(Fields.read(field, part)));
  }

  private static boolean hasEffect(String expression) {
    return EFFECT.matcher(LITERAL.matcher(expression).replaceAll("''")).find();
  }
}
