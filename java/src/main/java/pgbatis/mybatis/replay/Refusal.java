package pgbatis.mybatis.replay;

/** The server has not run a select, and the transaction is as it was. The message is the reason. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final String detail;

  Refusal(String reason, String detail) {
    super(reason, null, false, false);
    this.detail = detail;
  }

  /** Only the detail may quote values. */
  static Refusal ofError(String sqlState, String message) {
    String reason = "25006".equals(sqlState) ? "It, or a nested select, writes, locks rows or calls a volatile function."
        : "The server declined it with SQLSTATE " + sqlState + ".";
    return new Refusal(reason, message);
  }

  String detail() {
    return detail;
  }
}
