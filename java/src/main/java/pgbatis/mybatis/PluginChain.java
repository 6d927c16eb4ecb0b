package pgbatis.mybatis;

import java.lang.reflect.Proxy;
import org.apache.ibatis.executor.Executor;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Plugin;

/** Puts a plugin beneath all others, whatever the order in which they were declared. */
final class PluginChain {
  private PluginChain() {
  }

  /** Makes the proxies of the earlier plugins again, around that of this one. None of their own code is called for it. */
  static Object wrapInnermost(Object target, Interceptor interceptor) {
    Interceptor earlier = interceptorOf(target);
    return earlier == null ? Plugin.wrap(target, interceptor) : Plugin.wrap(wrapInnermost(inside(target), interceptor), earlier);
  }

  /** MyBatis' executor, or null if anything is in between but other instances of this plugin. */
  static Executor ownExecutor(Object target) {
    if (interceptorOf(target) instanceof PgbatisPlugin) {
      return ownExecutor(inside(target));
    }
    return target.getClass().getPackage() == Executor.class.getPackage() ? (Executor) target : null;
  }

  /** Null unless it is a proxy of Plugin.wrap. */
  private static Interceptor interceptorOf(Object target) {
    return Proxy.isProxyClass(target.getClass()) && Proxy.getInvocationHandler(target) instanceof Plugin plugin
        ? (Interceptor) Fields.read("interceptor", plugin) : null;
  }

  private static Object inside(Object proxy) {
    return Fields.read("target", Proxy.getInvocationHandler(proxy));
  }
}
