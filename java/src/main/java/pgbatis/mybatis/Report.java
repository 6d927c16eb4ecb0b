package pgbatis.mybatis;

import java.util.Comparator;
import java.util.List;

/**
 * What pgbatis was given of an application, and what it was not. {@link #toString} is meant for a log.
 *
 * @param statements the full ids of the statements that it was given
 * @param needsJava what it cannot do as the application does
 */
public record Report(List<String> statements, List<Item> needsJava) {
  /** What sort of thing needs Java. */
  public enum Kind {
    MAPPER_FILE, STATEMENT, CLASS, TYPE_HANDLER, STATIC_MEMBER, PLUGIN, FACTORY, VARIABLE
  }

  /**
   * One thing that needs Java.
   *
   * @param name a statement's id, a class's name or the like
   * @param reason why, and what can be done about it
   */
  public record Item(Kind kind, String name, String reason) {
  }

  /** Sorts both lists, and drops repetitions. */
  public Report {
    statements = statements.stream().distinct().sorted().toList();
    needsJava = needsJava.stream().distinct()
        .sorted(Comparator.comparing(Item::kind).thenComparing(Item::name).thenComparing(Item::reason)).toList();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("Statements: " + statements.size() + ". Needs Java: " + needsJava.size() + ".");
    for (Item item : needsJava) {
      text.append("\n  ").append(item.name()).append(": ").append(item.reason());
    }
    return text.toString();
  }
}
