package pgbatis.mybatis;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.ibatis.reflection.ReflectionException;
import org.apache.ibatis.reflection.factory.DefaultObjectFactory;

/**
 * Compares what MyBatis made with pgbatis' JSON. It reads the fields itself, and converts nothing: 1 is not true, nor is a code
 * an enum. A key may be absent only where the field is as it is in a new object.
 */
final class Comparison {
  static final ObjectMapper JACKSON = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
      .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY);

  private final List<String> differences = new ArrayList<>();

  private Comparison() {
  }

  static List<String> differences(Object java, JsonNode json) {
    Comparison comparison = new Comparison();
    comparison.compare("$", java, json);
    return comparison.differences;
  }

  private void compare(String path, Object java, JsonNode json) {
    if (java instanceof Collection<?> elements && json.isArray() && elements.size() == json.size()) {
      compareElements(path, elements, json);
    } else if (java != null && java.getClass().isArray() && !(java instanceof byte[])) {
      compare(path, IntStream.range(0, Array.getLength(java)).mapToObj(i -> Array.get(java, i)).toList(), json);
    } else if (java instanceof Map<?, ?> map && json.isObject()) {
      compareKeys(path, map, json);
      map.forEach((key, value) -> compare(path + "." + key, value, json.path(key.toString())));
    } else if (isBean(java) && json.isObject()) {
      compareFields(path, java, json);
    } else if (!isEqualScalar(java, json)) {
      differences.add(path + ": MyBatis has " + java + ", pgbatis " + (json.isMissingNode() ? "nothing" : json));
    }
  }

  private void compareElements(String path, Collection<?> elements, JsonNode json) {
    List<Object> java = new ArrayList<>(elements);
    List<JsonNode> nodes = new ArrayList<>(json.valueStream().toList());
    if (elements instanceof Set<?>) {
      java.sort(Comparator.comparing(String::valueOf));
      nodes.sort(Comparator.comparing(JsonNode::asText));
    }
    for (int i = 0; i < java.size(); i++) {
      compare(path + "[" + i + "]", java.get(i), nodes.get(i));
    }
  }

  private void compareKeys(String path, Map<?, ?> java, JsonNode json) {
    json.fieldNames().forEachRemaining(key -> {
      if (!java.containsKey(key)) {
        differences.add(path + "." + key + ": only pgbatis has it");
      }
    });
  }

  private void compareFields(String path, Object bean, JsonNode json) {
    Map<String, Object> fields = fields(bean);
    Map<String, Object> initial = initialFields(bean.getClass());
    Map<String, Object> again = initialFields(bean.getClass());
    compareKeys(path, fields, json);
    fields.forEach((name, value) -> {
      boolean untouched = initial.isEmpty() ? value == null
          : Objects.equals(value, initial.get(name)) || !Objects.equals(initial.get(name), again.get(name));
      if (json.has(name) || !untouched) {
        compare(path + "." + name, value, json.path(name));
      }
    });
  }

  private static Map<String, Object> initialFields(Class<?> type) {
    try {
      return fields(new DefaultObjectFactory().create(type));
    } catch (ReflectionException e) {
      return Map.of();
    }
  }

  private static Map<String, Object> fields(Object bean) {
    Map<String, Object> fields = new TreeMap<>();
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          try {
            fields.putIfAbsent(field.getName(), field.get(bean));
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
          }
        }
      }
    }
    return fields;
  }

  private static boolean isBean(Object java) {
    return java != null && !(java instanceof Enum<?>) && !Types.isJdk(java.getClass()) && !isWrapper(java);
  }

  private static boolean isWrapper(Object java) {
    return List.of(java.getClass().getMethods()).stream().anyMatch(method -> method.isAnnotationPresent(JsonValue.class));
  }

  private static boolean isEqualScalar(Object java, JsonNode json) {
    if (java == null) {
      return json.isNull();
    }
    if (java instanceof Boolean value) {
      return json.isBoolean() && value == json.booleanValue();
    }
    if (java instanceof Number) {
      return json.isNumber() && new BigDecimal(java.toString()).compareTo(json.decimalValue()) == 0;
    }
    if (java instanceof Date date) {
      return json.isTextual() && json.asText().matches("[-\\d]+T[\\d:.]+")
          && Timestamp.valueOf(LocalDateTime.parse(json.asText())).getTime() == date.getTime();
    }
    if (java instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes).equals(json.textValue());
    }
    if (java instanceof Enum<?> constant) {
      return constant.name().equals(json.textValue());
    }
    return isWrapper(java) ? JACKSON.valueToTree(java).equals(json) : java.equals(json.textValue());
  }
}
