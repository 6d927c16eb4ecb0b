package pgbatis.mybatis;

import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes maps, collections and scalars as JSON, with sorted keys on lines of their own, so that a change is a small diff. */
final class Json {
  private Json() {
  }

  static String write(Object value) {
    return write(value, "") + "\n";
  }

  private static String write(Object value, String indent) {
    if (value instanceof Map<?, ?> map) {
      String inner = indent + "  ";
      return map.isEmpty() ? "{}" : new TreeMap<>(map).entrySet().stream()
          .map(entry -> inner + quote(entry.getKey().toString()) + ": " + write(entry.getValue(), inner))
          .collect(Collectors.joining(",\n", "{\n", "\n" + indent + "}"));
    }
    if (value instanceof Collection<?> elements) {
      return elements.stream().map(element -> write(element, indent)).collect(Collectors.joining(", ", "[", "]"));
    }
    return value instanceof String text ? quote(text) : String.valueOf(value);
  }

  /** The string, number or boolean that a caller would give for a value, or null if there is none. */
  static Object scalar(Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value instanceof String || value instanceof Character) {
      return value.toString().indexOf('\0') < 0 ? value.toString() : null; // jsonb cannot hold that character
    }
    if (value instanceof Number number) {
      return Types.isJdk(value.getClass()) && Double.isFinite(number.doubleValue()) ? value : null;
    }
    return value instanceof Boolean ? value : null;
  }

  private static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints().forEach(c -> {
      if (c == '"' || c == '\\') {
        out.append('\\').appendCodePoint(c);
      } else if (c < ' ') {
        out.append(String.format("\\u%04x", c));
      } else {
        out.appendCodePoint(c);
      }
    });
    return out.append('"').toString();
  }
}
