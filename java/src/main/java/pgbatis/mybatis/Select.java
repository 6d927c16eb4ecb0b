package pgbatis.mybatis;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.SimpleExecutor;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.LocalCacheScope;
import org.apache.ibatis.session.RowBounds;
import pgbatis.mybatis.replay.ServerSelect;

/** One call of a select, as the other plugins have left it, and the ways to run it. */
record Select(Executor executor, MappedStatement statement, Object parameter, CacheKey key, BoundSql boundSql) {
  List<Object> inMyBatis() throws SQLException {
    return executor.query(statement, parameter, RowBounds.DEFAULT, Executor.NO_RESULT_HANDLER, key, boundSql);
  }

  ServerSelect.Outcome inServer() throws SQLException {
    return ServerSelect.query(executor, statement, parameter, key, boundSql);
  }

  ServerSelect.Outcome onTrial() throws SQLException {
    return ServerSelect.trial(executor.getTransaction(), statement, parameter, boundSql);
  }

  boolean isInLocalCache() {
    return !executor.isClosed() && !statement.isFlushCacheRequired() && executor.isCached(statement, key);
  }

  /** After it has run: what came from the database would be in the local cache. */
  boolean cameFromSecondLevelCache() {
    return statement.getConfiguration().getLocalCacheScope() == LocalCacheScope.SESSION && statement.getCache() != null
        && !executor.isCached(statement, key);
  }

  /**
   * The same call in the same transaction, without the session's caches. It has a BoundSql of its own, which plugins change in
   * place. Its executor must not be closed, since that would end the transaction.
   */
  Select apart() {
    Configuration configuration = statement.getConfiguration();
    BoundSql copy = new BoundSql(configuration, boundSql.getSql(), boundSql.getParameterMappings(),
        boundSql.getParameterObject());
    ((Map<?, ?>) Fields.read("additionalParameters", boundSql))
        .forEach((name, value) -> copy.setAdditionalParameter((String) name, value));
    return new Select(new SimpleExecutor(configuration, executor.getTransaction()), statement, parameter, key, copy);
  }
}
