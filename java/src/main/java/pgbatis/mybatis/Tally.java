package pgbatis.mybatis;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.apache.ibatis.logging.Log;
import org.apache.ibatis.logging.LogFactory;
import pgbatis.mybatis.replay.ServerSelect;

/** Counts the calls of one statement, and logs what there is to say about them. */
final class Tally {
  /** Asking in vain costs a round trip. After so many refusals in a row, the server is asked for one call in so many. */
  static final int PATIENCE = 16;

  static final String MISSED = "The server did not fetch one of its nested selects.";

  private static final int MAX_LOGGED_DIFFERENCES = 100;

  /** Not static: a configuration may choose its logging after this class has been loaded. */
  private final Log log = LogFactory.getLog(PgbatisPlugin.class);

  private final String id;
  private final Map<String, Long> myBatis = new TreeMap<>();
  private long server;
  private long queries;
  private long cached;
  private long different;

  private String lastRefusal;
  private long callsSinceSuccess;

  Tally(String id) {
    this.id = id;
  }

  /** Null if the server is to be asked. */
  synchronized String standingRefusal() {
    if (callsSinceSuccess < PATIENCE || callsSinceSuccess % PATIENCE == PATIENCE - 1) {
      return null;
    }
    callsSinceSuccess++;
    return lastRefusal;
  }

  synchronized void count(ServerSelect.Outcome outcome) {
    if (outcome.reason() != null) {
      lastRefusal = outcome.reason();
      callsSinceSuccess++;
      countMyBatis(outcome.reason(), outcome.detail());
    } else if (outcome.served() + outcome.missed() == 0) {
      countCached();
    } else {
      callsSinceSuccess = 0;
      if (outcome.missed() > 0) {
        countMyBatis(MISSED, outcome.detail());
      } else {
        server++;
        queries += outcome.served();
      }
    }
  }

  synchronized void countCached() {
    cached++;
  }

  /** The detail may quote values, so it has the level at which MyBatis logs parameters. */
  synchronized void countMyBatis(String reason, String detail) {
    if (myBatis.merge(reason, 1L, Long::sum) == 1) {
      log.warn("MyBatis runs " + id + ". " + reason);
      if (detail != null && log.isDebugEnabled()) {
        log.debug(id + ": " + detail);
      }
    }
  }

  synchronized void countDifferences(Map<Differences.Path, String> differences) {
    if (differences.isEmpty()) {
      return;
    }
    different++;
    String heading = "The server's result of " + id + " differs";
    differences.entrySet().stream().limit(MAX_LOGGED_DIFFERENCES)
        .forEach(each -> log.warn(heading + ": " + each.getKey() + " " + each.getValue() + "."));
    if (differences.size() > MAX_LOGGED_DIFFERENCES) {
      log.warn(heading + " in " + (differences.size() - MAX_LOGGED_DIFFERENCES) + " more places.");
    }
  }

  synchronized PgbatisPlugin.Counts counts() {
    return new PgbatisPlugin.Counts(server, queries, cached, Collections.unmodifiableMap(new TreeMap<>(myBatis)), different);
  }
}
