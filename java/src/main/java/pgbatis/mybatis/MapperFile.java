package pgbatis.mybatis;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.ibatis.builder.xml.XMLMapperEntityResolver;
import org.apache.ibatis.parsing.XNode;
import org.apache.ibatis.parsing.XPathParser;

/**
 * A mapper's XML, read from the application or made from its annotations.
 *
 * @param resource MyBatis' name for where it came from
 * @param name the last part of its path, without ".xml"
 * @param root the mapper element, with no variable filled in
 */
record MapperFile(String resource, String namespace, String name, byte[] bytes, XNode root) {
  static MapperFile parse(Application application, String resource, String name, byte[] bytes) {
    XPathParser parser = new XPathParser(new ByteArrayInputStream(bytes), false, null, new XMLMapperEntityResolver());
    XNode root = parser.evalNode("/mapper");
    if (root == null) {
      throw new IllegalArgumentException("it has no <mapper> element");
    }
    return new MapperFile(resource, Variables.fill(application, root.getStringAttribute("namespace", "")), name, bytes, root);
  }

  /** The full id of one of the root's children. */
  String idOf(Application application, XNode element) {
    String id = Variables.fill(application, element.getStringAttribute("id", ""));
    return id.startsWith(namespace + ".") ? id : namespace + "." + id;
  }

  List<XNode> children(String elementName) {
    return root.getChildren().stream().filter(child -> child.getName().equals(elementName)).toList();
  }

  /**
   * Gives each file a path that is the same wherever the application is installed, in a jar or not. No two differ only in
   * case, which some file systems ignore.
   */
  static SortedMap<String, byte[]> byPath(List<MapperFile> files) {
    SortedMap<String, byte[]> paths = new TreeMap<>();
    Set<String> taken = new HashSet<>();
    Set<ByteBuffer> contents = new HashSet<>();
    Comparator<MapperFile> order = Comparator.comparing(MapperFile::name).thenComparing(MapperFile::bytes, Arrays::compare);
    for (MapperFile file : files.stream().sorted(order).toList()) {
      if (!contents.add(ByteBuffer.wrap(file.bytes()))) {
        continue; // MyBatis-Plus lets one file be read twice, under two names
      }
      String stem = Deployment.MAPPER_FOLDER + "/" + pathPart(file.namespace()) + "/" + pathPart(file.name());
      String path = stem;
      for (int number = 2; !taken.add(path.toLowerCase(Locale.ROOT)); number++) {
        path = stem + "-" + number;
      }
      paths.put(path + ".xml", file.bytes());
    }
    return paths;
  }

  /** A namespace is any text, and must neither leave the folder nor hide in it. */
  private static String pathPart(String text) {
    return text.replaceAll("^\\.|^$|[^\\w.$-]", "_");
  }
}
