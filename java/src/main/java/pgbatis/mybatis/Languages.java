package pgbatis.mybatis;

import java.util.Map;
import org.apache.ibatis.scripting.LanguageDriver;

/** The language drivers whose scripts pgbatis reads. A subclass of one may read them differently, so it does not count. */
final class Languages {
  private static final Map<String, String> ALIASES = Map.of(
      "org.apache.ibatis.scripting.xmltags.XMLLanguageDriver", "XML",
      "org.apache.ibatis.scripting.defaults.RawLanguageDriver", "RAW",
      "com.baomidou.mybatisplus.core.MybatisXMLLanguageDriver", "XML");

  private Languages() {
  }

  static boolean isKnown(LanguageDriver driver) {
    return ALIASES.containsKey(driver.getClass().getName());
  }

  /** The value of a lang attribute. */
  static String name(LanguageDriver driver) {
    return ALIASES.getOrDefault(driver.getClass().getName(), driver.getClass().getName());
  }

  static String reason(LanguageDriver driver) {
    return "Its script is for the language driver " + name(driver) + ". Write it in MyBatis' XML language.";
  }
}
