package pgbatis.mybatis;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.ibatis.annotations.CacheNamespace;
import org.apache.ibatis.annotations.CacheNamespaceRef;
import org.apache.ibatis.annotations.Property;
import org.apache.ibatis.cache.Cache;
import org.apache.ibatis.cache.impl.PerpetualCache;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;

/** Gathers what is in no mapper file into a file for each interface: statements, the result maps in use, and the cache. */
final class AnnotatedMappers {
  private final Application application;
  private final Map<String, Element> roots = new TreeMap<>();

  /** The result maps that are in some file, be it the application's or one of these. */
  private final Set<String> written = new HashSet<>();

  AnnotatedMappers(Application application, List<MapperFile> files) {
    this.application = application;
    for (MapperFile file : files) {
      file.children("resultMap").forEach(element -> written.add(file.idOf(application, element)));
    }
    application.mappers().forEach(this::addCache);

    // A file can refer to a result map of an annotation.
    Set<String> references = new HashSet<>();
    new Mentions(files).valuesOf("(?:resultMap|extends)").forEach(id -> references.add(Variables.fill(application, id)));
    for (ResultMap map : application.resultMaps()) {
      if (references.contains(map.getId()) || references.contains(map.getId().substring(map.getId().lastIndexOf('.') + 1))) {
        addResultMap(map.getId());
      }
    }
  }

  /** Adds a statement, or else reports why it needs Java and returns false. */
  boolean add(MappedStatement statement) {
    AnnotatedStatement annotated = new AnnotatedStatement(application, statement);
    String obstacle = annotated.obstacle();
    if (obstacle != null) {
      application.needsJava(Report.Kind.STATEMENT, statement.getId(), obstacle);
      return false;
    }
    root(application.mapperOf(statement).getName()).add(annotated.toElement(this::addResultMap));
    return true;
  }

  List<MapperFile> files() {
    List<MapperFile> files = new ArrayList<>();
    roots.forEach((namespace, root) -> files.add(
        MapperFile.parse(application, namespace, "annotations", root.toDocument().getBytes(StandardCharsets.UTF_8))));
    return files;
  }

  private Element root(String namespace) {
    return roots.computeIfAbsent(namespace, key -> new Element("mapper").set("namespace", key));
  }

  private void addResultMap(String id) {
    if (!written.add(id) || !application.configuration().hasResultMap(id)) {
      return;
    }

    // The value of a case becomes part of an id, and may have dots of its own.
    String namespace = application.mappers().stream().map(Class::getName).filter(name -> id.startsWith(name + "."))
        .reduce((shorter, longer) -> longer).orElse(id.substring(0, Math.max(0, id.lastIndexOf('.'))));
    ResultMap map = application.configuration().getResultMap(id);
    root(namespace).add(new ResultMapElement(application.configuration(), this::addResultMap).of(map, namespace));
  }

  private void addCache(Class<?> mapper) {
    CacheNamespaceRef reference = mapper.getAnnotation(CacheNamespaceRef.class);
    if (reference != null) {
      root(mapper.getName()).add("cache-ref")
          .set("namespace", reference.value() == void.class ? reference.name() : reference.value().getName());
    }
    CacheNamespace cache = mapper.getAnnotation(CacheNamespace.class);
    if (cache == null) {
      return;
    }
    Element element = root(mapper.getName()).add("cache")
        .set("type", cache.implementation() == PerpetualCache.class ? null : cache.implementation().getName())
        .set("eviction", evictionName(cache.eviction()))
        .set("flushInterval", cache.flushInterval() == 0 ? null : cache.flushInterval())
        .set("size", cache.size() == 0 ? null : cache.size())
        .set("readOnly", !cache.readWrite()).set("blocking", cache.blocking());
    for (Property property : cache.properties()) {
      if (!new Secrets(application.configuration()).isSecret(property.name(), property.value())) {
        element.add("property").set("name", property.name()).set("value", property.value());
      }
    }
  }

  private String evictionName(Class<? extends Cache> eviction) {
    String alias = eviction.getSimpleName().replace("Cache", "").toUpperCase(Locale.ROOT);
    return application.findClass(alias) == eviction ? alias : eviction.getName();
  }
}
