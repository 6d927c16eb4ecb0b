package pgbatis.mybatis;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Compares two lists of results field by field, the nearest first. It calls no method of a bean, so that nothing is loaded, and
 * its words quote no value, so that they can be logged.
 */
final class Differences {
  /** Matching the elements of sets can take many tries. */
  private static final int MAX_STEPS = 5_000_000;
  private static final int MAX_NESTED_SETS = 100;

  /** Where a value is, as in $[2].lines[0].sku. */
  record Path(Path parent, Object step) {
    static final Path ROOT = new Path(null, "$");

    boolean isWithin(Set<Path> paths) {
      return paths.contains(this) || parent != null && parent.isWithin(paths);
    }

    @Override
    public String toString() {
      return (parent == null ? "" : parent.toString())
          + (step instanceof Integer ? "[" + step + "]" : step instanceof Field field ? "." + field.getName() : step);
    }
  }

  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Equal to a pair of the same two objects, wherever that is. */
  private record Pair(Path path, Object first, Object second) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair && first == pair.first && second == pair.second;
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(first) + System.identityHashCode(second);
    }
  }

  /** The comparison for which this one tries whether two elements of sets match, or null. */
  private final Differences outer;
  private final int depth;
  private final Set<Pair> seen = new HashSet<>();
  private final Deque<Pair> pending = new ArrayDeque<>();
  private final Map<Path, String> found = new LinkedHashMap<>();
  private int steps;

  private Differences(Differences outer) {
    this.outer = outer;
    this.depth = outer == null ? 0 : outer.depth + 1;
    this.steps = outer == null ? 0 : outer.steps;
  }

  /**
   * Says for each path how the second list differs from the first.
   *
   * @throws TooLarge if that takes too long
   */
  static Map<Path, String> between(List<?> first, List<?> second) {
    return new Differences(null).run(Path.ROOT, first, second).found;
  }

  private Differences run(Path path, Object first, Object second) {
    compare(path, first, second);
    while (!pending.isEmpty() && (outer == null || found.isEmpty())) {
      compareParts(pending.remove());
    }
    return this;
  }

  private void compare(Path path, Object first, Object second) {
    if (++steps > MAX_STEPS || depth > MAX_NESTED_SETS) {
      throw new TooLarge();
    }
    if (first == second) {
      return;
    }
    if (first == null || second == null || Fields.classOf(first) != Fields.classOf(second)) {
      found.put(path, "is " + kind(second) + ", not " + kind(first));
    } else if (hasParts(first)) {
      Pair pair = new Pair(path, first, second);
      if (!hasSeen(pair)) {
        seen.add(pair);
        pending.add(pair);
      }
    } else if (!Objects.deepEquals(comparable(first), comparable(second))) {
      found.put(path, "has another value");
    }
  }

  /** The driver's array is equal only to itself. */
  private static Object comparable(Object value) {
    return value instanceof java.sql.Array ? value.toString() : value;
  }

  private boolean hasSeen(Pair pair) {
    return seen.contains(pair) || outer != null && outer.hasSeen(pair);
  }

  private static String kind(Object value) {
    return value == null ? "null" : "a " + Fields.classOf(value).getTypeName();
  }

  /** A subclass of Date or the like has a value that its own fields do not show. */
  private static boolean hasParts(Object value) {
    if (value instanceof Collection || value instanceof Map || value instanceof Object[] || value instanceof Optional) {
      return true;
    }
    Class<?> base = value.getClass();
    while (!Types.isJdk(base)) {
      base = base.getSuperclass();
    }
    return Fields.isLazyProxy(value) || (base == Object.class || base == Record.class) && !(value instanceof java.sql.Array);
  }

  private void compareParts(Pair pair) {
    if (pair.first instanceof Optional<?> first) {
      compare(pair.path, first.orElse(null), ((Optional<?>) pair.second).orElse(null));
    } else if (pair.first instanceof Object[] first) {
      compareElements(pair.path, Arrays.asList(first), Arrays.asList((Object[]) pair.second));
    } else if (pair.first instanceof Collection<?> first) {
      compareElements(pair.path, first, (Collection<?>) pair.second);
    } else if (pair.first instanceof Map<?, ?> first) {
      compareEntries(pair.path, first, (Map<?, ?>) pair.second);
    }
    for (Field field : Fields.of(pair.first)) {
      compare(new Path(pair.path, field), Fields.read(field, pair.first), Fields.read(field, pair.second));
    }
  }

  private void compareElements(Path path, Collection<?> first, Collection<?> second) {
    if (first.size() != second.size()) {
      found.put(path, "has " + second.size() + " elements, not " + first.size());
    } else if (first instanceof Set) {
      List<Object> unmatched = new LinkedList<>(second);
      if (!first.stream().allMatch(element -> removeMatch(path, element, unmatched))) {
        found.put(path, "has other elements");
      }
    } else {
      Iterator<?> others = second.iterator();
      int index = 0;
      for (Object element : first) {
        compare(new Path(path, index++), element, others.next());
      }
    }
  }

  private boolean removeMatch(Path path, Object element, List<Object> candidates) {
    for (Iterator<Object> each = candidates.iterator(); each.hasNext();) {
      Differences attempt = new Differences(this).run(path, element, each.next());
      steps = attempt.steps;
      if (attempt.found.isEmpty()) {
        seen.addAll(attempt.seen);
        each.remove();
        return true;
      }
    }
    return false;
  }

  /** The keys of a result are the names of columns. Those of a map further down may be data, so they go by their positions. */
  private void compareEntries(Path path, Map<?, ?> first, Map<?, ?> second) {
    if (!first.keySet().equals(second.keySet())) {
      found.put(path, "has other keys");
      return;
    }
    List<Object> keys = new ArrayList<>(first.keySet());
    for (int i = 0; i < keys.size(); i++) {
      Object key = keys.get(i);
      compare(new Path(path, path.parent == Path.ROOT ? "." + key : "{" + i + "}"), first.get(key), second.get(key));
    }
  }
}
