import java.util.List;

/** The classes of this suite. MyBatis sees them, and pgbatis does not. */
public class Classes {
  static class Hive {
    Integer id;
    String site;
    Integer price;
    Keeper keeper;
    Keeper helper;
    List<Bee> bees;
    List<Frame> frames;
  }

  static class Bee {
    Integer bee;
    String role;
    Keeper keeper;
  }

  static class Frame {
    Integer frame;
  }

  static class Keeper {
    Integer id;
    String town;
  }

  record Port(String name) {}

  record Trip(Integer id, Port from, Port to) {}

  record Crate(Integer id, List<String> fruits) {}

  record Berth(Integer id, Port port) {}
}
