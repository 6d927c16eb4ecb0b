package shop;

import java.math.BigDecimal;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.UUID;

public class Order extends Entity<Long> {
  private State state = State.OPEN;
  private Size size;
  private Boolean paid;
  private byte[] seal;
  private Date placed;
  private BigDecimal total;
  private int priority;
  private String channel = "web";
  private String reference = UUID.randomUUID().toString();
  private String[] tags;
  private Customer customer;
  private List<Line> lines;
  private Set<String> skus;
  private Integer[] counts;

  public boolean isUrgent() {
    return priority > 1;
  }
}
