package dev.autoinject.internal.proxy;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.function.Function;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.util.ReflectionUtils;

/** Makes objects that look like a service's class, and send each call to an object that need not be of that class. */
public final class View {
    private final ForwardingClass generated;

    /** Generates the class: a subclass if {@code subclass}, else an implementation of the interfaces. */
    public View(Class<?> service, boolean subclass, Collection<Class<?>> interfaces) {
        this.generated = ForwardingClass.generate(
                service, subclass, interfaces, Routing.ALL, MethodInterceptor.class, NoOp.class);
    }

    /** Returns the generated class. */
    public Class<?> type() {
        return generated.type();
    }

    /** Returns an object whose calls go to the target that the function gives for each method. */
    public Object of(Function<Method, Object> targets) {
        MethodInterceptor forward = (self, method, arguments, unused) -> ReflectionUtils.isEqualsMethod(method)
                ? self == arguments[0]
                : Calls.invoke(targets.apply(method), method, arguments);
        return generated.newInstance(forward, NoOp.INSTANCE);
    }

    private enum Routing implements CallbackFilter {
        ALL;

        @Override
        public int accept(Method method) {
            return ScopeProxies.isFinalizer(method) ? 1 : 0;
        }
    }
}
