package pgbatis.mybatis;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.ibatis.mapping.Discriminator;
import org.apache.ibatis.mapping.ResultFlag;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.mapping.ResultMapping;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.type.TypeHandler;
import org.apache.ibatis.type.UnknownTypeHandler;

/**
 * Writes a live result map as XML.
 *
 * @param needsResultMap is told the id of each result map that the element refers to
 */
record ResultMapElement(Configuration configuration, Consumer<String> needsResultMap) {
  /** In a mapper, "int" is Integer and "_int" the primitive. */
  static String typeName(Class<?> type) {
    if (type == void.class) {
      return Void.class.getName();
    }
    return type.isPrimitive() || type.isArray() && type.componentType().isPrimitive() ? "_" + type.getTypeName() : type.getName();
  }

  Element of(ResultMap map, String namespace) {
    String shortId = map.getId().replaceFirst("^\\Q" + namespace + ".\\E(?=[^.]*$)", "");
    Element element = new Element("resultMap").set("id", shortId).set("type", typeName(map.getType()))
        .set("autoMapping", map.getAutoMapping());
    if (!map.getConstructorResultMappings().isEmpty()) {
      Element constructor = element.add("constructor");
      for (ResultMapping argument : map.getConstructorResultMappings()) {
        setSource(constructor.add(isId(argument) ? "idArg" : "arg").set("name", argument.getProperty()), argument);
      }
    }
    map.getPropertyResultMappings().forEach(mapping -> addProperty(element, mapping));
    if (map.getDiscriminator() != null) {
      addDiscriminator(element, map.getDiscriminator());
    }
    return element;
  }

  private static boolean isId(ResultMapping mapping) {
    return mapping.getFlags().contains(ResultFlag.ID);
  }

  private void addProperty(Element parent, ResultMapping mapping) {
    String name = isId(mapping) ? "id" : "result";
    if (mapping.getNestedQueryId() != null || mapping.getNestedResultMapId() != null) {
      name = configuration.getObjectFactory().isCollection(mapping.getJavaType()) ? "collection" : "association";
    }
    Element element = parent.add(name).set("property", mapping.getProperty());
    setSource(element, mapping);
    if (mapping.getNestedQueryId() != null) {
      element.set("fetchType", mapping.isLazy() ? "lazy" : "eager");
    }
  }

  private void addDiscriminator(Element parent, Discriminator discriminator) {
    Element element = parent.add("discriminator");
    setSource(element, discriminator.getResultMapping());
    for (Map.Entry<String, String> each : new TreeMap<>(discriminator.getDiscriminatorMap()).entrySet()) {
      element.add("case").set("value", each.getKey()).set("resultMap", each.getValue());
      needsResultMap.accept(each.getValue());
    }
  }

  /** Where the value comes from, and how it is read. */
  private void setSource(Element element, ResultMapping mapping) {
    Class<?> type = mapping.getJavaType();
    element.set("column", mapping.getColumn())
        .set("javaType", type == null || type == Object.class ? null : typeName(type))
        .set("jdbcType", mapping.getJdbcType())
        .set("typeHandler", namedHandler(mapping))
        .set("select", mapping.getNestedQueryId())
        .set("resultMap", mapping.getNestedResultMapId())
        .set("columnPrefix", mapping.getColumnPrefix());
    if (mapping.getNestedResultMapId() != null) {
      needsResultMap.accept(mapping.getNestedResultMapId());
    }
  }

  /** A mapping does not say whether its handler was named. One that its type would not get anyway must have been. */
  private String namedHandler(ResultMapping mapping) {
    TypeHandler<?> handler = mapping.getTypeHandler();
    if (handler == null || handler instanceof UnknownTypeHandler) {
      return null;
    }
    TypeHandler<?> usual = mapping.getJavaType() == null ? null
        : MyBatisApi.typeHandler(configuration, mapping.getJavaType(), mapping.getJdbcType());
    return usual != null && usual.getClass() == handler.getClass() ? null : Types.stableName(handler.getClass());
  }
}
