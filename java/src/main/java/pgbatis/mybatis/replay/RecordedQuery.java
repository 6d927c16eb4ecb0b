package pgbatis.mybatis.replay;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One SQL text with one list of parameter types, and its rows for each list of values. */
final class RecordedQuery {
  record Parameter(int type, int typeIfUntyped, boolean isOnlyCompared) {}

  record Column(String label, int type, int length, int modifier, int table, int position) {}

  /** The rows for one list of values, which stay text until they are wanted. */
  record Rows(RecordedQuery query, int position) {
    List<Object> addTo(List<Object> tuples, PgJdbc driver) throws SQLException {
      Lines lines = new Lines(query.text, position);
      while (lines.begin('R')) {
        byte[][] values = new byte[query.columns.size()][];
        for (int i = 0; i < values.length; i++) {
          values[i] = lines.bytes();
        }
        lines.end();
        tuples.add(driver.tuple(values));
      }
      return tuples;
    }
  }

  private final byte[] text;
  private final List<Parameter> parameters = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final Map<Object, Rows> rows = new HashMap<>();
  private Object fields;

  /** Reads the lines that follow a Q. */
  RecordedQuery(byte[] text, Lines lines) {
    this.text = text;
    while (lines.begin('P')) {
      parameters.add(new Parameter(lines.integer(), lines.integer(), lines.string().equals("t")));
      lines.end();
    }
    while (lines.begin('C')) {
      columns.add(
          new Column(lines.string(), lines.integer(), lines.integer(), lines.integer(), lines.integer(), lines.integer()));
      lines.end();
    }
    while (lines.begin('K')) {
      String[] values = new String[parameters.size()];
      Arrays.setAll(values, i -> lines.string());
      lines.end();
      rows.put(key(values), new Rows(this, lines.position()));
      while (lines.begin('R')) {
        lines.end();
      }
    }
  }

  private static Object key(String[] values) {
    return values.length == 1 ? values[0] : Arrays.asList(values);
  }

  /** Null unless it ran with these very values, in types that mean the same. */
  Rows rowsFor(List<Argument> arguments) {
    if (arguments.size() != parameters.size()) {
      return null;
    }
    String[] values = new String[parameters.size()];
    for (int i = 0; i < values.length; i++) {
      if (!arguments.get(i).fits(parameters.get(i))) {
        return null;
      }
      values[i] = arguments.get(i).textAs(parameters.get(i));
    }
    return rows.get(key(values));
  }

  /** The driver's description of the columns. */
  Object fields(PgJdbc driver) throws SQLException {
    if (fields == null) {
      fields = driver.fields(columns);
    }
    return fields;
  }
}
