package pgbatis.mybatis;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.Map;
import org.apache.ibatis.executor.loader.WriteReplaceInterface;

/** Writes down objects with their classes and fields. One that is met again is a number, so sharing and cycles show. */
final class Portrait {
  private final StringBuilder text = new StringBuilder();
  private final Map<Object, Integer> numbers = new IdentityHashMap<>();

  private Portrait() {}

  static String of(Object root) {
    Portrait portrait = new Portrait();
    portrait.write("", root);
    return portrait.text.toString();
  }

  private void write(String name, Object value) {
    text.append(name).append(' ');
    if (value == null) {
      text.append("null\n");
      return;
    }
    boolean isProxy = value instanceof WriteReplaceInterface;
    Class<?> type = isProxy ? value.getClass().getSuperclass() : value.getClass();
    text.append(isProxy ? "lazy " : "").append(type.getTypeName()).append(' ');
    boolean isBean = type.getPackageName().equals("garden") && !type.isEnum();
    if (!isBean && !(value instanceof Collection || value instanceof Map || value instanceof Object[])) {
      text.append(value instanceof byte[] bytes ? Arrays.toString(bytes) : value);
      text.append(value instanceof Date date ? " " + date.getTime() : "").append('\n');
      return;
    }
    Integer known = numbers.putIfAbsent(value, numbers.size());
    text.append('#').append(numbers.get(value)).append('\n');
    if (known == null) {
      writeParts("#" + numbers.get(value), value, type);
    }
  }

  private void writeParts(String name, Object value, Class<?> type) {
    if (value instanceof Object[] array) {
      Arrays.stream(array).forEach(element -> write(name + "[]", element));
    } else if (value instanceof Collection<?> collection) {
      collection.forEach(element -> write(name + "[]", element));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, element) -> write(name + "[" + key + "]", element));
    } else {
      for (Class<?> owner = type; owner != Object.class; owner = owner.getSuperclass()) {
        for (Field field : owner.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
            write(name + "." + field.getName(), Fields.read(field, value));
          }
        }
      }
    }
  }
}
