package pgbatis.mybatis.replay;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.result.DefaultResultHandler;
import org.apache.ibatis.executor.resultset.DefaultResultSetHandler;
import org.apache.ibatis.executor.resultset.ResultSetWrapper;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.session.RowBounds;

/** Gives the rows of one key after another to a PlainMapper or to MyBatis' handler, through one result set. */
final class RowReader {
  private final Executor executor;
  private final MappedStatement statement;
  private final PgJdbc driver;
  private final List<Object> tuples = new ArrayList<>();
  private final ResultSet resultSet;
  private final PlainMapper plain;
  private ResultSetWrapper columns;
  private DefaultResultSetHandler handler;

  RowReader(Executor executor, MappedStatement statement, RecordedQuery query, PgJdbc driver) throws SQLException {
    this.executor = executor;
    this.statement = statement;
    this.driver = driver;
    resultSet = driver.scrollingResultSet(query.fields(driver), tuples);
    plain = PlainMapper.of(executor, statement, resultSet);
  }

  List<Object> read(RecordedQuery.Rows rows) throws SQLException {
    ResultMap map = statement.getResultMaps().get(0);
    tuples.clear();
    rows.addTo(tuples, driver);
    resultSet.beforeFirst();
    if (plain != null) {
      return plain.readAll();
    }

    // A handler remembers the objects of a join, which another key must not find.
    if (handler == null || map.hasNestedResultMaps()) {
      columns = new ResultSetWrapper(resultSet, statement.getConfiguration());
      handler = new DefaultResultSetHandler(executor, statement, null, null, null, RowBounds.DEFAULT);
    }
    DefaultResultHandler results = new DefaultResultHandler(statement.getConfiguration().getObjectFactory());
    handler.handleRowValues(columns, map, results, RowBounds.DEFAULT, null);
    return results.getResultList();
  }
}
