package pgbatis.mybatis.replay;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A parameter as the driver sends it, for the kinds of value that are keys of nested selects.
 *
 * @param type an OID, or UNTYPED if the server is to infer it
 * @param text null for a null
 */
record Argument(int type, String text) {
  static final int UNTYPED = 0;

  private static final int BOOL = 16;
  private static final int INT8 = 20;
  private static final int INT2 = 21;
  private static final int INT4 = 23;
  private static final int TEXT = 25;
  private static final int BPCHAR = 1042;
  private static final int VARCHAR = 1043;
  private static final int DATE = 1082;
  private static final int TIMESTAMP = 1114;
  private static final int NUMERIC = 1700;
  private static final int UUID_TYPE = 2950;

  /** A day, perhaps with a time, as the driver writes it. Types without a zone ignore the offset. */
  private static final Pattern WITH_OFFSET = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)( [\\d:.]+)? ?[-+][\\d:]+");

  /** From the name and the arguments of a setter. Null if it is of no such kind. */
  static Argument of(String setter, Object[] call, PgJdbc driver) throws SQLException {
    if (setter.equals("setObject") && call.length == 3 && Integer.valueOf(Types.OTHER).equals(call[2])) {
      return call[1] instanceof UUID ? ofValue(call[1], driver)
          : call[1] instanceof String string ? new Argument(UNTYPED, string) : null;
    }
    if (call.length != 2 || call[1] == null) {
      return null;
    }
    return switch (setter) {
      case "setNull" -> ofNull((Integer) call[1], driver);
      case "setInt", "setLong", "setShort", "setByte", "setBoolean", "setString", "setBigDecimal", "setDate",
          "setTimestamp", "setObject" -> ofValue(call[1], driver);
      default -> null;
    };
  }

  private static Argument ofNull(int jdbcType, PgJdbc driver) {
    return switch (jdbcType) {
      case Types.OTHER, Types.NULL -> new Argument(UNTYPED, null);
      case Types.INTEGER -> new Argument(INT4, null);
      case Types.BIGINT -> new Argument(INT8, null);
      case Types.VARCHAR -> new Argument(stringType(driver), null);
      default -> null;
    };
  }

  private static int stringType(PgJdbc driver) {
    return driver.typesStrings() ? VARCHAR : UNTYPED;
  }

  private static Argument ofValue(Object value, PgJdbc driver) throws SQLException {
    if (value instanceof Integer) {
      return new Argument(INT4, value.toString());
    } else if (value instanceof Long) {
      return new Argument(INT8, value.toString());
    } else if (value instanceof String string) {
      return new Argument(stringType(driver), string);
    } else if (value instanceof UUID) {
      return new Argument(UUID_TYPE, value.toString());
    } else if (value instanceof Short || value instanceof Byte) {
      return new Argument(INT2, value.toString());
    } else if (value instanceof BigDecimal number) {
      return new Argument(NUMERIC, number.toPlainString());
    } else if (value instanceof Boolean truth) {
      return new Argument(BOOL, truth ? "t" : "f");
    } else if (value instanceof Date || value instanceof Timestamp) {
      return new Argument(UNTYPED, driver.format(value));
    } else if (value instanceof LocalDate) {
      return new Argument(DATE, driver.format(value));
    } else if (value instanceof LocalDateTime) {
      return new Argument(TIMESTAMP, driver.format(value));
    }
    return null;
  }

  /** Whether a parameter of the recorded type gives the query the same meaning as this one would. */
  boolean fits(RecordedQuery.Parameter recorded) {
    int sent = type == UNTYPED ? recorded.typeIfUntyped() : type;
    if (sent == recorded.type()) {
      return true;
    }
    if (!recorded.isOnlyCompared()) {
      return false;
    }
    // Beside a char(n), a varchar becomes a char(n) too, and blanks at the end count only in a text.
    if (recorded.type() == BPCHAR) {
      return sent == VARCHAR && recorded.typeIfUntyped() == BPCHAR;
    }
    return isInteger(sent) && isInteger(recorded.type())
        || isString(sent) && isString(recorded.type()) && (text == null || !text.endsWith(" "));
  }

  /** The text, less what the input function of that type would ignore. */
  String textAs(RecordedQuery.Parameter recorded) {
    if (text == null || recorded.type() != DATE && recorded.type() != TIMESTAMP) {
      return text;
    }
    Matcher parts = WITH_OFFSET.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    return recorded.type() == DATE ? parts.group(1) : parts.group(1) + (parts.group(2) == null ? " 00:00:00" : parts.group(2));
  }

  private static boolean isInteger(int type) {
    return type == INT2 || type == INT4 || type == INT8;
  }

  private static boolean isString(int type) {
    return type == TEXT || type == VARCHAR;
  }
}
