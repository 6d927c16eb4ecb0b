package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The comparison of verify mode. */
class DifferencesTest {
  /** Equal by identity only, like most beans. */
  private static class Box {
    private Object content;

    Box(Object content) {
      this.content = content;
    }

    @Override
    public String toString() {
      throw new AssertionError("A method of a bean was called.");
    }
  }

  private static String between(Object first, Object second) {
    return Differences.between(Collections.singletonList(first), Collections.singletonList(second)).toString();
  }

  private static Box ring(int length, String last) {
    Box end = new Box(null);
    Box first = end;
    for (int i = 0; i < length; i++) {
      first = new Box(first);
    }
    end.content = new Object[] {first, last};
    return first;
  }

  private static Object setOf(String... contents) {
    return new LinkedHashSet<>(List.of(contents).stream().map(Box::new).toList());
  }

  @Test
  void takesValuesExactly() {
    assertEquals("{}", between(new Box(new byte[] {1}), new Box(new byte[] {1})));
    assertEquals("{$[0].content=has another value}", between(new Box(new byte[] {1}), new Box(new byte[] {2})));
    assertEquals("{$[0]=has another value}", between(new BigDecimal("1.0"), new BigDecimal("1.00")));
    assertEquals("{$[0]=is a java.lang.Long, not a java.lang.Integer}", between(1, 1L));
    assertEquals("{$[0]=is a java.sql.Timestamp, not a java.util.Date}", between(new Date(0), new Timestamp(0)));
    assertEquals("{$[0].content=is null, not a java.lang.String}", between(new Box("a"), new Box(null)));
    assertEquals("{$[0].content=has another value}", between(Optional.of(new Box(1)), Optional.of(new Box(2))));
  }

  @Test
  void takesListsInOrderAndSetsInAny() {
    assertEquals("{$[0][0]=has another value, $[0][1]=has another value}", between(List.of(1, 2), List.of(2, 1)));
    assertEquals("{$[0]=has 2 elements, not 1}", between(new String[1], new String[2]));
    assertEquals("{}", between(setOf("a", "a", "b"), setOf("b", "a", "a")));
    assertEquals("{$[0]=has other elements}", between(setOf("a", "a", "b"), setOf("b", "b", "a")));
  }

  @Test
  void namesColumnsButNoOtherKeys() {
    assertEquals("{$[0].mail{0}=has another value}",
        between(Map.of("mail", Map.of("secret", 1)), Map.of("mail", Map.of("secret", 2))));
    assertEquals("{$[0]=has other keys}", between(Map.of("a", 1), Map.of("b", 1)));
  }

  @Test
  void endsInCyclesOfAnyLength() {
    assertEquals("{}", between(ring(50_000, "a"), ring(50_000, "a")));
    assertEquals("{$[0].content.content[1]=has another value}", between(ring(1, "a"), ring(1, "b")));
  }
}
