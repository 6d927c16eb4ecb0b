package shop;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.ibatis.type.BaseTypeHandler;
import org.apache.ibatis.type.EnumOrdinalTypeHandler;
import org.apache.ibatis.type.JdbcType;

public final class Handlers {
  private Handlers() {
  }

  /** Writes what one function gives, and reads the column's text with another. */
  public static class Converting<T> extends BaseTypeHandler<T> {
    private final Function<T, Object> write;
    private final Function<String, T> read;

    public Converting(Function<T, Object> write, Function<String, T> read) {
      this.write = write;
      this.read = read;
    }

    @Override
    public void setNonNullParameter(PreparedStatement statement, int index, T value, JdbcType type) throws SQLException {
      statement.setObject(index, write.apply(value));
    }

    @Override
    public T getNullableResult(ResultSet row, String column) throws SQLException {
      return read.apply(row.getString(column));
    }

    @Override
    public T getNullableResult(ResultSet row, int column) throws SQLException {
      return read.apply(row.getString(column));
    }

    @Override
    public T getNullableResult(CallableStatement call, int index) throws SQLException {
      return read.apply(call.getString(index));
    }
  }

  public static class Code extends Converting<State> {
    public Code() {
      super(State::getCode, text -> find(text, State::getCode));
    }
  }

  public static class Letter extends Converting<State> {
    public Letter() {
      super(Handlers::letter, text -> find(text, Handlers::letter));
    }
  }

  /** Were EnumOrdinalTypeHandler itself registered, MyBatis 3.5 would use that instance for every mapping that names it. */
  public static class Rank extends EnumOrdinalTypeHandler<Customer.Tier> {
    public Rank() {
      super(Customer.Tier.class);
    }
  }

  /** Reads NULL as false. */
  public static class YesNo extends Converting<Boolean> {
    public YesNo() {
      super(value -> value ? "Y" : "N", "Y"::equals);
    }
  }

  public static class Backwards extends Converting<Money> {
    public Backwards() {
      super(money -> reverse(money.amount()), text -> text == null ? null : new Money(reverse(text)));
    }
  }

  private static State find(String text, Function<State, Object> stored) {
    return Arrays.stream(State.values()).filter(state -> stored.apply(state).toString().equals(text)).findAny().orElse(null);
  }

  private static String letter(State state) {
    return state.name().substring(0, 1).toLowerCase();
  }

  private static String reverse(String text) {
    return new StringBuilder(text).reverse().toString();
  }
}
