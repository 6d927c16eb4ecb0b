package pgbatis.mybatis.replay;

import static pgbatis.mybatis.replay.PrivateMembers.field;
import static pgbatis.mybatis.replay.PrivateMembers.get;
import static pgbatis.mybatis.replay.PrivateMembers.set;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.ibatis.executor.BaseExecutor;
import org.apache.ibatis.executor.BatchExecutor;
import org.apache.ibatis.executor.CachingExecutor;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.ReuseExecutor;
import org.apache.ibatis.executor.SimpleExecutor;

/**
 * A session's executor, and the state in it that another executor must share to act as it would.
 *
 * @param caching null if the second-level cache is off
 */
record SessionExecutor(BaseExecutor base, CachingExecutor caching) {
  private static final Set<Class<?>> KNOWN = Set.of(SimpleExecutor.class, ReuseExecutor.class, BatchExecutor.class);

  private static final Field DELEGATE = field(CachingExecutor.class, "delegate");
  private static final Field CACHES = field(CachingExecutor.class, "tcm");
  private static final List<Field> SHARED = Stream.of("localCache", "localOutputParameterCache", "deferredLoads")
      .map(name -> field(BaseExecutor.class, name)).toList();
  private static final Field QUERY_STACK = field(BaseExecutor.class, "queryStack");

  /** Null for an executor that may do what MyBatis' own do not, or if their fields are not as expected. */
  static SessionExecutor of(Executor executor) {
    if (DELEGATE == null || CACHES == null || SHARED.contains(null) || QUERY_STACK == null) {
      return null;
    }
    CachingExecutor caching = executor.getClass() == CachingExecutor.class ? (CachingExecutor) executor : null;
    Object base = caching == null ? executor : get(DELEGATE, caching);
    return KNOWN.contains(base.getClass()) ? new SessionExecutor((BaseExecutor) base, caching) : null;
  }

  /** Gives the session's caches and deferred loads to another executor. Returns it behind the second-level cache. */
  Executor shareWith(BaseExecutor other) {
    SHARED.forEach(shared -> set(shared, other, get(shared, base)));
    if (caching == null) {
      return other;
    }
    CachingExecutor wrapper = new CachingExecutor(other);
    set(CACHES, wrapper, get(CACHES, caching));
    return wrapper;
  }

  int queryStack() {
    return (Integer) get(QUERY_STACK, base);
  }

  void setQueryStack(int depth) {
    set(QUERY_STACK, base, depth);
  }
}
