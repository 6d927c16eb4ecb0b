package shop;

import java.util.List;

/** Has no property for the column password_hash. */
public class Customer extends Entity<Long> {
  /** Stored as its ordinal. */
  public enum Tier {
    PLAIN, GOLD
  }

  private String fullName;
  private boolean active;
  private Boolean newsletter;
  private Tier tier;
  private Money balance;
  private List<Order> orders;
  private Order latest;
}
