package pgbatis.mybatis.replay;

import static pgbatis.mybatis.replay.PrivateMembers.call;
import static pgbatis.mybatis.replay.PrivateMembers.field;
import static pgbatis.mybatis.replay.PrivateMembers.get;
import static pgbatis.mybatis.replay.PrivateMembers.method;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.ibatis.cache.CacheKey;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.executor.loader.ResultLoader;
import org.apache.ibatis.executor.resultset.DefaultResultSetHandler;
import org.apache.ibatis.executor.resultset.ResultSetWrapper;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.mapping.ResultMapping;
import org.apache.ibatis.reflection.MetaClass;
import org.apache.ibatis.reflection.MetaObject;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.type.TypeHandler;
import org.apache.ibatis.type.TypeHandlerRegistry;
import org.apache.ibatis.type.UnknownTypeHandler;

/**
 * Makes the beans of the commonest result map: a default constructor, columns, and eager nested selects with one key.
 *
 * <p>MyBatis 3.5 works out for each row which columns are mapped, and which handler reads a key. That takes longer than
 * making the bean. Here MyBatis is asked once, and its answers become a list of steps. MyBatis 3.6 remembers its handlers
 * itself, and has none of the methods that are asked.
 */
final class PlainMapper {
  private static final Class<?> HANDLER = DefaultResultSetHandler.class;
  private static final Method IS_SCALAR = method(HANDLER, "hasTypeHandlerForResultObject", ResultSetWrapper.class, Class.class);
  private static final Method AUTO_MAPS = method(HANDLER, "shouldApplyAutomaticMappings", ResultMap.class, boolean.class);
  private static final Method AUTO_MAPPINGS =
      method(HANDLER, "createAutomaticMappings", ResultSetWrapper.class, ResultMap.class, MetaObject.class, String.class);
  private static final Method RESOLVE = method(UnknownTypeHandler.class, "resolveTypeHandler", ResultSet.class, String.class);
  private static final boolean IS_KNOWN_VERSION = IS_SCALAR != null && AUTO_MAPS != null && AUTO_MAPPINGS != null
      && RESOLVE != null
      && method(HANDLER, "prepareSimpleKeyParameter", ResultSet.class, ResultMapping.class, Class.class, String.class) != null;

  /**
   * One column for one property.
   *
   * @param resolved what the handler would pass the column on to, or the handler itself
   * @param select null unless the column is the key of a nested select, whose results become a targetType
   */
  private record Step(String column, String property, TypeHandler<?> handler, TypeHandler<?> resolved,
      MappedStatement select, Class<?> targetType) {
    Object read(ResultSet row) throws SQLException {
      try {
        return resolved.getResult(row, column);
      } catch (SQLException | RuntimeException failure) {
        if (resolved == handler) {
          throw failure;
        }
        return handler.getResult(row, column); // for its own exception
      }
    }
  }

  private final Executor executor;
  private final Configuration configuration;
  private final ResultMap map;
  private final ResultSetWrapper columns;
  private final DefaultResultSetHandler advisor;
  private List<Step> steps;

  private PlainMapper(Executor executor, MappedStatement statement, ResultSet rows) throws SQLException {
    this.executor = executor;
    configuration = statement.getConfiguration();
    map = statement.getResultMaps().get(0);
    columns = new ResultSetWrapper(rows, configuration);
    advisor = new DefaultResultSetHandler(executor, statement, null, null, null, RowBounds.DEFAULT);
  }

  /** Null unless the statement's map is of that kind. */
  static PlainMapper of(Executor executor, MappedStatement statement, ResultSet rows) throws SQLException {
    ResultMap map = statement.getResultMaps().get(0);
    Configuration configuration = statement.getConfiguration();
    if (!IS_KNOWN_VERSION || map.hasNestedResultMaps() || map.getDiscriminator() != null
        || !map.getConstructorResultMappings().isEmpty()
        || !map.getPropertyResultMappings().stream().allMatch(mapping -> isPlain(mapping, configuration))) {
      return null;
    }
    boolean needsNoArguments = map.getType().isInterface()
        || MetaClass.forClass(map.getType(), configuration.getReflectorFactory()).hasDefaultConstructor();
    PlainMapper mapper = needsNoArguments ? new PlainMapper(executor, statement, rows) : null;
    return mapper == null || (Boolean) call(IS_SCALAR, mapper.advisor, mapper.columns, map.getType()) ? null : mapper;
  }

  private static boolean isPlain(ResultMapping mapping, Configuration configuration) {
    return mapping.getProperty() != null && mapping.getColumn() != null && !mapping.isCompositeResult()
        && mapping.getNestedResultMapId() == null && mapping.getResultSet() == null
        && (mapping.getNestedQueryId() == null || !mapping.isLazy() && configuration.hasStatement(mapping.getNestedQueryId()));
  }

  /** Reads the result set to its end. */
  @SuppressWarnings("unchecked")
  List<Object> readAll() throws SQLException {
    ResultSet rows = columns.getResultSet();
    List<Object> results = configuration.getObjectFactory().create(List.class);
    while (rows.next()) {
      Object bean = configuration.getObjectFactory().create(map.getType());
      boolean hasValues = bean != null && fill(configuration.newMetaObject(bean), rows);
      results.add(hasValues || configuration.isReturnInstanceForEmptyRow() ? bean : null);
    }
    return results;
  }

  private boolean fill(MetaObject bean, ResultSet row) throws SQLException {
    if (steps == null) {
      steps = plan(bean);
    }
    boolean hasValues = false;
    for (Step step : steps) {
      Object value = step.read(row);
      if (step.select != null && value != null) {
        BoundSql boundSql = step.select.getBoundSql(value);
        CacheKey key = executor.createCacheKey(step.select, value, RowBounds.DEFAULT, boundSql);
        if (executor.isCached(step.select, key)) {
          executor.deferLoad(step.select, bean, step.property, key, step.targetType);
          hasValues = true;
          continue;
        }
        value = new ResultLoader(configuration, executor, step.select, value, step.targetType, key, boundSql).loadResult();
      }
      hasValues |= value != null;
      if (value != null || configuration.isCallSettersOnNulls() && !bean.getSetterType(step.property).isPrimitive()) {
        bean.setValue(step.property, value);
      }
    }
    return hasValues;
  }

  private List<Step> plan(MetaObject bean) throws SQLException {
    List<Step> planned = new ArrayList<>();
    if ((Boolean) call(AUTO_MAPS, advisor, map, false)) {
      for (Object automatic : (List<?>) call(AUTO_MAPPINGS, advisor, columns, map, bean, null)) {
        planned.add(step((String) part(automatic, "column"), (String) part(automatic, "property"),
            (TypeHandler<?>) part(automatic, "typeHandler"), null, null));
      }
    }
    List<String> present = columns.getColumnNames().stream().map(name -> name.toUpperCase(Locale.ENGLISH)).toList();
    for (ResultMapping mapping : map.getPropertyResultMappings()) {
      if (present.contains(mapping.getColumn().toUpperCase(Locale.ENGLISH))) {
        MappedStatement select =
            mapping.getNestedQueryId() == null ? null : configuration.getMappedStatement(mapping.getNestedQueryId());
        planned.add(step(mapping.getColumn(), mapping.getProperty(),
            select == null ? mapping.getTypeHandler() : keyHandler(select), select, mapping.getJavaType()));
      }
    }
    return planned;
  }

  private static Object part(Object automatic, String name) {
    return get(field(automatic.getClass(), name), automatic);
  }

  private TypeHandler<?> keyHandler(MappedStatement select) {
    TypeHandlerRegistry handlers = configuration.getTypeHandlerRegistry();
    Class<?> type = select.getParameterMap().getType();
    return handlers.hasTypeHandler(type) ? handlers.getTypeHandler(type) : handlers.getUnknownTypeHandler();
  }

  private Step step(String column, String property, TypeHandler<?> handler, MappedStatement select, Class<?> targetType)
      throws SQLException {
    TypeHandler<?> resolved = handler.getClass() == UnknownTypeHandler.class
        ? (TypeHandler<?>) call(RESOLVE, handler, columns.getResultSet(), column) : handler;
    return new Step(column, property, handler, resolved, select, targetType);
  }
}
