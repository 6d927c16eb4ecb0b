package pgbatis.mybatis;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import org.apache.ibatis.reflection.MetaObject;
import org.apache.ibatis.reflection.ParamNameResolver;
import org.apache.ibatis.reflection.ReflectionException;
import org.apache.ibatis.reflection.Reflector;
import org.apache.ibatis.reflection.ReflectorFactory;
import org.apache.ibatis.reflection.SystemMetaObject;
import org.apache.ibatis.reflection.invoker.Invoker;
import org.apache.ibatis.reflection.invoker.MethodInvoker;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.type.JdbcType;
import org.apache.ibatis.type.TypeHandler;
import org.apache.ibatis.type.TypeHandlerRegistry;

/** The parts of MyBatis that are not public, or differ between its versions: 3.6 takes a Type where 3.5 takes a Class. */
final class MyBatisApi {
  private static final Class<?> TYPE = takesType() ? Type.class : Class.class;

  /** The value of the option mybatisVersion. */
  static final String VERSION = TYPE == Type.class ? "3.6" : "3.5";

  private MyBatisApi() {
  }

  private static boolean takesType() {
    return List.of(ReflectorFactory.class.getMethods()).stream()
        .anyMatch(method -> List.of(method.getParameterTypes()).contains(Type.class));
  }

  static Reflector reflector(Configuration configuration, Class<?> type) {
    return (Reflector) call(() -> ReflectorFactory.class.getMethod("findForClass", TYPE)
        .invoke(configuration.getReflectorFactory(), type));
  }

  /** Null if there is none. */
  static TypeHandler<?> typeHandler(Configuration configuration, Type type, JdbcType jdbcType) {
    return (TypeHandler<?>) call(() -> TypeHandlerRegistry.class.getMethod("getTypeHandler", TYPE, JdbcType.class)
        .invoke(configuration.getTypeHandlerRegistry(), TYPE == Type.class ? type : Types.raw(type), jdbcType));
  }

  static TypeHandler<?> newTypeHandler(Configuration configuration, Class<?> handler, Class<?> type) {
    return (TypeHandler<?>) call(() -> TypeHandlerRegistry.class.getMethod("getInstance", TYPE, Class.class)
        .invoke(configuration.getTypeHandlerRegistry(), type, handler));
  }

  static ParamNameResolver paramNames(Configuration configuration, Class<?> mapper, Method method) {
    Constructor<?> constructor = ParamNameResolver.class.getConstructors()[0];
    return (ParamNameResolver) call(() -> constructor.getParameterCount() == 2
        ? constructor.newInstance(configuration, method) : constructor.newInstance(configuration, method, mapper));
  }

  static List<String> loadedResources(Configuration configuration) {
    Collection<?> names = (Collection<?>) call(() -> {
      Field field = Configuration.class.getDeclaredField("loadedResources");
      field.setAccessible(true);
      return field.get(configuration);
    });
    return names.stream().map(String::valueOf).sorted().toList();
  }

  /** The method or field through which MyBatis reads or writes a property. */
  static Member member(Invoker invoker) {
    return (Member) property(invoker, invoker instanceof MethodInvoker ? "method" : "field");
  }

  /** Null if the object's class, in this version, has no such property. */
  static Object property(Object object, String name) {
    MetaObject properties = SystemMetaObject.forObject(object);
    return properties.hasGetter(name) ? properties.getValue(name) : null;
  }

  private interface Call {
    Object run() throws ReflectiveOperationException;
  }

  /** Throws what a direct call would. */
  private static Object call(Call call) {
    try {
      return call.run();
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new ReflectionException(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of MyBatis is neither 3.5 nor 3.6.", e);
    }
  }
}
