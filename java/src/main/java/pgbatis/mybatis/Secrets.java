package pgbatis.mybatis;

import java.util.regex.Pattern;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;

/** Tells the values that must not be written: an export gets committed, and every role can read what is loaded. */
final class Secrets {
  private static final Pattern NAME = Pattern.compile("(?i)passw|passphrase|pwd|secret|token|credential|(pass|key|salt)$");
  private static final Pattern CONNECTION_STRING = Pattern.compile("(?i)jdbc:|://[^/\\s]*@|password\\s*=\\s*[^\\s#?]");

  private final Object password;

  Secrets(Configuration configuration) {
    password = passwordOf(configuration.getEnvironment());
  }

  /** DataSource has no such getter, but most pools do. Some of them have one that only throws. */
  private static Object passwordOf(Environment environment) {
    try {
      return environment == null ? null : MyBatisApi.property(environment.getDataSource(), "password");
    } catch (RuntimeException | LinkageError e) {
      return null;
    }
  }

  boolean isSecret(String name, String value) {
    return !value.isEmpty() && (value.equals(password) || NAME.matcher(name).find() || CONNECTION_STRING.matcher(value).find());
  }
}
