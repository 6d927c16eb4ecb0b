package pgbatis.mybatis.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What pgbatis.select_rows gives: the queries of one select, with their rows. docs/wire-format.md describes it. */
final class Recording {
  static final int FORMAT = 1;

  /** Comments, escapes and dollar quotes. */
  private static final Pattern HARD_TO_SCAN = Pattern.compile("--|/\\*|\\\\|\\$\\D");

  /** The end of a line between two literals makes them one. */
  private static final Pattern QUOTED_OR_BLANK = Pattern.compile("('[^']*'(?:\\s+(?='))?|\"[^\"]*\")|[ \t\r\n]+");

  private final RecordedQuery outer;
  private final Map<String, List<RecordedQuery>> nested = new HashMap<>();

  private Recording(RecordedQuery outer) {
    this.outer = outer;
  }

  static Recording parse(byte[] text) throws Refusal {
    Lines lines = new Lines(text, 0);
    if (lines.begin('X')) {
      throw Refusal.ofAnswer(lines.string(), lines.string());
    }
    Recording recording = null;
    while (lines.begin('Q')) {
      lines.bytes();
      String sql = lines.string();
      lines.end();
      RecordedQuery query = new RecordedQuery(text, lines);
      if (recording == null) {
        recording = new Recording(query);
      } else {
        recording.nested.computeIfAbsent(canonical(sql), any -> new ArrayList<>()).add(query);
      }
    }
    if (recording == null || lines.position() != text.length) {
      throw new Refusal("The server's answer is not in format " + FORMAT + ".", null);
    }
    return recording;
  }

  /** Without a final semicolon, and with one blank for each run of white space that is sure to mean nothing. */
  private static String canonical(String sql) {
    String command = sql.trim();
    command = command.endsWith(";") ? command.substring(0, command.length() - 1).trim() : command;
    return HARD_TO_SCAN.matcher(command).find() ? command
        : QUOTED_OR_BLANK.matcher(command).replaceAll(match -> match.start(1) < 0 ? " " : "$1");
  }

  RecordedQuery.Rows outerRows() {
    return outer.rowsFor(List.of());
  }

  /** Those with this SQL, in which parameters are $1 and so on. There is none for null. */
  List<RecordedQuery> queries(String nativeSql) {
    return nativeSql == null ? List.of() : nested.getOrDefault(canonical(nativeSql), List.of());
  }
}
