package pgbatis.mybatis;

import java.lang.reflect.Proxy;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Plugin;

/** Puts a plugin beneath all others, whatever the order in which they were declared. */
final class PluginChain {
  private PluginChain() {
  }

  /** Makes the proxies of the earlier plugins again, around that of this one. None of their own code is called for it. */
  static Object wrapInnermost(Object target, Interceptor interceptor) {
    if (Proxy.isProxyClass(target.getClass()) && Proxy.getInvocationHandler(target) instanceof Plugin earlier) {
      return Plugin.wrap(wrapInnermost(Fields.read("target", earlier), interceptor),
          (Interceptor) Fields.read("interceptor", earlier));
    }
    return Plugin.wrap(target, interceptor);
  }
}
