package pgbatis.mybatis.replay;

import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.mapping.MappedStatement;

/** Decides, for each query that MyBatis sends during one select, whether the server or the recording answers it. */
final class Replay implements AutoCloseable {
  private final MappedStatement outer;
  private final String outerSql;
  private final boolean isTrial;
  private final Map<String, ParameterMetaData> descriptions = new HashMap<>();
  private final Map<String, List<RecordedQuery>> candidates = new HashMap<>();

  private Connection connection;
  private Connection replaying;
  private PgJdbc driver;
  private Recording recording;
  private boolean hasAsked;
  private Refusal refusal;
  private int served;
  private int missed;
  private String firstMiss;

  Replay(MappedStatement outer, String outerSql, boolean isTrial) {
    this.outer = outer;
    this.outerSql = outerSql;
    this.isTrial = isTrial;
  }

  /** The connection for MyBatis to use in place of this one. */
  Connection connection(Connection real) {
    if (real != connection) {
      discardRecording();
      connection = real;
      replaying = ReplayConnection.around(real, this);
    }
    return replaying;
  }

  boolean hasAsked() {
    return hasAsked;
  }

  boolean hasRecording() {
    return recording != null;
  }

  /** For when something has run that may have changed what the recorded queries give. */
  void discardRecording() {
    recording = null;
  }

  /** Another plugin, or a CALLABLE nested select, is about to run something of which nothing is known. */
  void noteUnseenQuery() throws SQLException {
    if (isTrial) {
      throw abandon("It runs a query that the server cannot answer.", null);
    }
    discardRecording();
  }

  private SQLException abandon(String reason, String detail) {
    refusal = refusal != null ? refusal : new Refusal(reason, detail);
    return new SQLException("A trial sends no query of its own.");
  }

  /** The rows of a query that is about to be executed, or null if it must go to the database. */
  ResultSet answer(PreparedStatement real, String sql, Setters setters) throws SQLException {
    RecordedQuery.Rows rows = null;
    if (!hasAsked) {
      hasAsked = true;
      rows = record(real, sql, setters);
    } else if (real.getMaxRows() == 0) {
      rows = find(sql, setters);
    }
    if (rows != null) {
      served++;
      return driver.resultSet(real, rows.query().fields(driver), rows.addTo(new ArrayList<>(), driver));
    }
    if (isTrial) {
      throw abandon("The server did not fetch one of its nested selects.", sql);
    }
    missed++;
    firstMiss = firstMiss != null ? firstMiss : sql;
    return null;
  }

  private RecordedQuery.Rows record(PreparedStatement real, String sql, Setters setters) throws SQLException {
    try {
      if (!sql.equals(outerSql) || real.getMaxRows() != 0) {
        throw new Refusal("Another plugin changes its SQL, or runs a query before it.", null);
      }
      driver = PgJdbc.of(connection, real);
      recording = ServerCall.run(connection, driver, outer.getId(), sql, setters, real.getQueryTimeout());
      return recording.outerRows();
    } catch (Refusal refused) {
      refusal = refused;
      return null;
    }
  }

  /** The recorded rows of a nested select, or null. */
  RecordedQuery.Rows find(String sql, Setters setters) throws SQLException {
    if (recording == null) {
      return null;
    }
    List<RecordedQuery> queries = candidates.get(sql);
    if (queries == null) {
      queries = recording.queries(driver.nativeSql(sql));
      candidates.put(sql, queries);
    }
    if (queries.isEmpty()) {
      // The server has not seen this SQL, so nobody has made sure that it changes nothing.
      discardRecording();
    }
    List<Argument> arguments = setters.arguments(driver);
    for (RecordedQuery query : queries) {
      RecordedQuery.Rows rows = arguments == null ? null : query.rowsFor(arguments);
      if (rows != null) {
        return rows;
      }
    }
    return null;
  }

  /** MyBatis 3.6 asks for this before each query, which takes a round trip. Null if it has not asked yet. */
  ParameterMetaData knownDescription(String sql) {
    return recording == null ? null : descriptions.get(sql);
  }

  ParameterMetaData describe(PreparedStatement real, String sql) throws SQLException {
    ParameterMetaData description = knownDescription(sql);
    if (description == null) {
      description = real.getParameterMetaData();
      if (recording != null) {
        descriptions.put(sql, description);
      }
    }
    return description;
  }

  PgJdbc driver() {
    return driver;
  }

  void countServed() {
    served++;
  }

  boolean isAbandoned() {
    return isTrial && refusal != null;
  }

  ServerSelect.Outcome outcome(List<Object> results) {
    if (refusal == null) {
      return new ServerSelect.Outcome(results, null, firstMiss, served, missed);
    }
    return new ServerSelect.Outcome(isTrial ? null : results, refusal.getMessage(), refusal.detail(), served, missed);
  }

  @Override
  public void close() throws SQLException {
    recording = null;
    candidates.clear();
    if (driver != null) {
      driver.close();
    }
  }
}
