package pgbatis.mybatis;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.w3c.dom.Node;

/**
 * What the text of the mappers names. Variables, aliases and getters are written only if they are found here, which keeps
 * the output small and the application's other values out of it. A search may find too much, but not too little.
 */
final class Mentions {
  /** As in OGNL's {@code @owner@name}. */
  record StaticMember(String owner, String name) {
  }

  private static final Pattern STATIC_MEMBER = Pattern.compile("@([\\p{L}\\w.$]+)@([\\p{L}\\w$]+)");

  private final String text;
  private final String lowerCase;

  Mentions(List<MapperFile> files) {
    StringBuilder all = new StringBuilder();
    files.forEach(file -> append(all, file.root().getNode()));
    text = all.toString();
    lowerCase = text.toLowerCase(Locale.ENGLISH);
  }

  /** Attributes become name=value, as the options of a #{} are written. */
  private static void append(StringBuilder all, Node node) {
    if (node.getNodeType() == Node.TEXT_NODE || node.getNodeType() == Node.CDATA_SECTION_NODE) {
      all.append(node.getNodeValue()).append('\n');
    }
    for (int i = 0; node.hasAttributes() && i < node.getAttributes().getLength(); i++) {
      Node attribute = node.getAttributes().item(i);
      all.append(attribute.getNodeName()).append('=').append(attribute.getNodeValue()).append('\n');
    }
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      append(all, child);
    }
  }

  boolean contains(String part) {
    return text.contains(part);
  }

  boolean containsIgnoringCase(String part) {
    return lowerCase.contains(part.toLowerCase(Locale.ENGLISH));
  }

  /** The names that are given for an attribute such as typeHandler or resultMap, on an element or inside a #{}. */
  Set<String> valuesOf(String attribute) {
    Set<String> values = new TreeSet<>();
    Pattern.compile(attribute + "\\s*=\\s*((?:\\$\\{[^}]*}|[^\\n}])++)").matcher(text).results()
        .forEach(match -> values.addAll(List.of(match.group(1).split("[\\s,]+"))));
    values.removeIf(value -> value.contains("=")); // the next option of a #{}
    return values;
  }

  List<StaticMember> staticMembers() {
    return STATIC_MEMBER.matcher(text).results().map(match -> new StaticMember(match.group(1), match.group(2)))
        .distinct().toList();
  }
}
