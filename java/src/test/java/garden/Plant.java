package garden;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A bean whose setters write down that they were called. */
public class Plant implements Serializable {
  public static final List<String> JOURNAL = new ArrayList<>();

  private static final long serialVersionUID = 1;

  public enum Kind { TREE, HERB }

  public static class Tree extends Plant {
    private static final long serialVersionUID = 1;
  }

  /** For a constructor mapping with properties besides. */
  public static class Potted extends Plant {
    private static final long serialVersionUID = 1;

    public Potted(Integer id, Plant parent) {
      setId(id);
      setParent(parent);
    }
  }

  public record Label(Integer id, String name, BigDecimal price) {}

  private Integer id;
  private String name = "unnamed";
  private int height = -1;
  private BigDecimal price;
  private Kind kind;
  private Object anything;
  private Plant parent;
  private List<Plant> children;
  private Set<String> names;
  private TreeSet<String> sortedNames;
  private LinkedList<Label> labels;
  private Plant[] offspring;

  private <T> T noted(String property, T value) {
    boolean isSimple = value == null || value instanceof Number || value instanceof String;
    JOURNAL.add(id + "." + property + (isSimple ? "=" + value : ""));
    return value;
  }

  public Integer getId() {
    return id;
  }

  public void setId(Integer id) {
    this.id = noted("id", id);
  }

  /** Not what it was given. */
  public void setName(String name) {
    this.name = noted("name", name) == null ? null : name.strip();
  }

  public void setHeight(int height) {
    this.height = noted("height", height);
  }

  public void setPrice(BigDecimal price) {
    this.price = noted("price", price);
  }

  public void setKind(Kind kind) {
    this.kind = noted("kind", kind);
  }

  public void setAnything(Object anything) {
    this.anything = noted("anything", anything);
  }

  public Plant getParent() {
    return parent;
  }

  public void setParent(Plant parent) {
    this.parent = noted("parent", parent);
  }

  public List<Plant> getChildren() {
    return children;
  }

  public void setChildren(List<Plant> children) {
    this.children = noted("children", children);
  }
}
