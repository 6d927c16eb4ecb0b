package shop;

/** Stored as its code. */
public enum State {
  OPEN(10), PAID(20), SHIPPED(30);

  private final int code;

  State(int code) {
    this.code = code;
  }

  public int getCode() {
    return code;
  }
}
