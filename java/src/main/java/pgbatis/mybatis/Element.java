package pgbatis.mybatis;

import java.util.ArrayList;
import java.util.List;

/** An XML element to be written. The JDK's serializer is not used because its layout changes between releases. */
final class Element {
  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final List<Element> children = new ArrayList<>();
  private String markup;

  Element(String name) {
    this.name = name;
  }

  /** Does nothing for a null. */
  Element set(String attribute, Object value) {
    if (value != null) {
      String text = escape(value.toString()).replace("\"", "&quot;").replace("\n", "&#10;").replace("\t", "&#9;");
      attributes.append(' ').append(attribute).append("=\"").append(text).append('"');
    }
    return this;
  }

  /** Returns the new child. */
  Element add(String childName) {
    Element child = new Element(childName);
    children.add(child);
    return child;
  }

  void add(Element child) {
    children.add(child);
  }

  /** Sets XML that follows the children as it is. */
  void setMarkup(String xml) {
    markup = xml;
  }

  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;");
  }

  /** XML has no way to write most control characters, nor half of a surrogate pair. */
  static boolean canHold(String text) {
    return text.codePoints().allMatch(c -> c == '\t' || c == '\n' || c == '\r' || c >= ' ' && c < Character.MIN_SURROGATE
        || c > Character.MAX_SURROGATE && c != 0xFFFE && c != 0xFFFF);
  }

  String toDocument() {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(out, "");
    return out.toString();
  }

  private void write(StringBuilder out, String indent) {
    out.append(indent).append('<').append(name).append(attributes);
    if (children.isEmpty() && markup == null) {
      out.append("/>\n");
      return;
    }
    out.append(">\n");
    children.forEach(child -> child.write(out, indent + "  "));
    if (markup != null) {
      out.append(indent).append("  ").append(markup).append('\n');
    }
    out.append(indent).append("</").append(name).append(">\n");
  }
}
