package pgbatis.mybatis.replay;

/** The server has not run a select, and the transaction is as it was. The message is the reason. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final String detail;

  Refusal(String reason, String detail) {
    super(reason, null, false, false);
    this.detail = detail;
  }

  /** From an error that select_rows has caught. Only the detail may quote values. */
  static Refusal ofAnswer(String sqlState, String message) {
    return new Refusal(switch (sqlState) {
      case "25006" -> "It, or a nested select, writes, locks rows or calls a volatile function.";
      case "42704" -> "The database lacks the statement, a type handler of its result map, or a type of its SQL.";
      case "0A000" -> "It, or a nested select, has an interceptor, several commands, or something else that needs Java.";
      default -> "The server declined it with SQLSTATE " + sqlState + ".";
    }, message);
  }

  /** From an error of the call itself. */
  static Refusal ofFailedCall(String sqlState, String message) {
    return new Refusal(switch (sqlState) {
      case "3F000" -> "The database lacks the extension pgbatis.";
      case "42883" -> "The database lacks the extension pgbatis, or has version 0.1.0.";
      case "42501" -> "The role may not use the schema pgbatis, or execute pgbatis.select_rows.";
      default -> "The call of the server failed with SQLSTATE " + sqlState + ".";
    }, message);
  }

  String detail() {
    return detail;
  }
}
