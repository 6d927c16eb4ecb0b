package pgbatis.mybatis;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.apache.ibatis.executor.loader.WriteReplaceInterface;
import org.apache.ibatis.reflection.ReflectionException;

/** Reads an object without calling any of its methods, which might load a lazy property. */
final class Fields {
  private static final ClassValue<List<Field>> OF_CLASS = new ClassValue<>() {
    @Override
    protected List<Field> computeValue(Class<?> type) {
      List<Field> fields = new ArrayList<>();
      for (Class<?> owner = type; !Types.isJdk(owner); owner = owner.getSuperclass()) {
        for (Field field : owner.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
            fields.add(field);
          }
        }
      }
      return List.copyOf(fields);
    }
  };

  private Fields() {
  }

  static boolean isLazyProxy(Object object) {
    return object instanceof WriteReplaceInterface;
  }

  /** For a lazy proxy, the class that it stands for. */
  static Class<?> classOf(Object object) {
    return isLazyProxy(object) ? object.getClass().getSuperclass() : object.getClass();
  }

  /** Without the static ones, and those that it inherits from the JDK. */
  static List<Field> of(Object object) {
    return OF_CLASS.get(classOf(object));
  }

  static Object read(Field field, Object object) {
    try {
      return field.get(object);
    } catch (IllegalAccessException e) {
      throw new ReflectionException(e);
    }
  }

  static Object read(String name, Object object) {
    return read(of(object).stream().filter(field -> field.getName().equals(name)).findFirst().orElseThrow(), object);
  }
}
