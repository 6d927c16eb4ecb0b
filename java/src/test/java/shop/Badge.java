package shop;

import org.apache.ibatis.annotations.AutomapConstructor;

/** Has no default constructor, and its class file does not name the arguments of the others. */
public class Badge {
  private final String label;
  private final Customer.Tier level;

  public Badge(String label, String level) {
    this(label, Customer.Tier.valueOf(level));
  }

  @AutomapConstructor
  public Badge(String label, Customer.Tier level) {
    this.label = label;
    this.level = level;
  }
}
