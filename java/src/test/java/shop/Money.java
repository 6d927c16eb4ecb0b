package shop;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** Has a handler that pgbatis cannot reproduce. */
public record Money(@JsonValue String amount) {
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Money {
  }
}
