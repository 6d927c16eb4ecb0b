package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.type.TypeHandler;
import org.junit.jupiter.api.Test;
import shop.Handlers.Converting;
import shop.Size;

/** Classes and handlers of unusual shapes. */
class ClassesTest {
  private final Configuration configuration = new Configuration();
  private final Application application = new Application(configuration);

  private Map<String, Map<String, Object>> describe(Class<?> type) {
    Classes classes = new Classes(application, new Mentions(List.of()));
    classes.addParameter(type);
    return classes.descriptions();
  }

  private Object member(Class<?> type, String name) {
    return describe(type).get(type.getName()).get(name);
  }

  static class Names extends ArrayList<String> {
  }

  static class Containers<T extends Number> {
    Names names;
    TreeSet<? extends Size> sizes;
    HashMap<String, List<int[]>> nested;
    T open;
    Runnable task;
  }

  @Test
  void namesContainersByTheirInterfaces() {
    assertEquals(Map.of("names", "java.util.List<java.lang.String>", "sizes", "java.util.Set<shop.Size>",
        "nested", "java.util.Map<java.lang.String,java.util.List<int[]>>", "open", "java.lang.Number",
        "task", "java.lang.Runnable"), member(Containers.class, "properties"));
  }

  static class Endless<T> {
    Endless<List<T>> next;
  }

  @Test
  void stopsAtATypeThatGrowsWithoutEnd() {
    assertTrue(describe(Endless.class).size() < 10);
  }

  static class Initial {
    private static final AtomicInteger COUNTER = new AtomicInteger();

    int zero;
    Integer boxedZero = 0;
    int serial = COUNTER.incrementAndGet();
    long now = System.currentTimeMillis();
    String password = "changeit";
    List<String> none = new ArrayList<>();
  }

  @Test
  void keepsOnlyConstantInitialValues() {
    assertEquals("{boxedZero=0, none=[], now=null, password=null, serial=null}", member(Initial.class, "defaults").toString());
  }

  record Span(int from, int to) {
  }

  interface Overloaded {
    @Select("SELECT #{a}, #{b}")
    int longer(@Param("a") int a, RowBounds page, @Param("b") Span b);

    int longer(@Param("a") int a);

    @Select("SELECT #{a}")
    int unlike(@Param("a") int a);

    int unlike(Span span);
  }

  @Test
  void describesOverloadsOnlyWhereTheyAgree() {
    configuration.addMapper(Overloaded.class);
    Application mapped = new Application(configuration);
    String namespace = Overloaded.class.getName();
    assertEquals(Map.of(
        namespace + ".longer", Map.of("order", List.of("a", "b"), "parameters", Map.of("a", "int", "b", Span.class.getName())),
        namespace + ".unlike", Map.of("parameter", "java.lang.Object")),
        TypesFile.describe(mapped, mapped.statements(), List.of(), new Mentions(List.of())).get("statements"));
  }

  static class Busy {
    String plain;
    String trimmed;
    String list;
    List<String> parts;

    void setPlain(String value) {
      plain = value;
    }

    void setTrimmed(String value) {
      trimmed = value.trim();
    }

    void setList(String value) {
      list = value;
      parts = List.of(value.split(","));
    }
  }

  @Test
  void reportsSettersThatDoMoreThanSet() {
    assertEquals(Map.of("list", List.of("parts"), "trimmed", List.of("trimmed")), member(Busy.class, "sideEffects"));
    assertEquals(List.of(new Report.Item(Report.Kind.CLASS, Busy.class.getName(),
        "Its accessors do more than hold a value, and are not run: list, trimmed.")), application.report(List.of()).needsJava());
  }

  static class Fragile {
    String name;

    Fragile() {
      throw new IllegalStateException("not outside a request");
    }
  }

  @Test
  void describesAClassThatCannotBeMade() {
    assertEquals(Map.of("name", "java.lang.String"), member(Fragile.class, "properties"));
  }

  private Object tableOf(TypeHandler<Size> handler) {
    return HandlerProbe.describe(handler, Size.class, null).get("enum");
  }

  @Test
  void takesATableOnlyFromAHandlerThatItCaptures() {
    AtomicInteger nonce = new AtomicInteger();
    assertEquals(Map.of("SMALL", "SMALL", "LARGE", "LARGE"), tableOf(new Converting<>(Size::name, Size::valueOf)));
    assertNull(tableOf(new Converting<>(size -> "same", text -> Size.SMALL)));
    assertNull(tableOf(new Converting<>(size -> nonce.incrementAndGet() + ":" + size, text -> Size.valueOf(text.split(":")[1]))));
    assertNull(tableOf(new Converting<>(size -> new byte[] {1}, Size::valueOf)));
  }

  private Object whenUnknown(Function<String, Size> read) {
    return HandlerProbe.describe(new Converting<>(Size::name, read), Size.class, null).getOrDefault("whenUnknown", "an error");
  }

  @Test
  void learnsWhatAnUnlistedValueIsReadAs() {
    Map<String, Size> sizes = Map.of("SMALL", Size.SMALL, "LARGE", Size.LARGE);
    assertNull(whenUnknown(sizes::get));
    assertEquals("SMALL", whenUnknown(text -> sizes.getOrDefault(text, Size.SMALL)));
    assertEquals("an error", whenUnknown(Size::valueOf));
    assertEquals("an error", whenUnknown(text -> sizes.get(text.toUpperCase())));
  }

  @Test
  void declaresAGlobalHandlerThatNoPropertyLeadsTo() {
    configuration.getTypeHandlerRegistry().register(Boolean.class, new shop.Handlers.YesNo());
    assertEquals(Map.of("true", "Y", "false", "N"), describe(Map.class).get("java.lang.Boolean").get("boolean"));
  }
}
