package dev.autoinject.internal.proxy;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.function.Function;
import org.springframework.util.ReflectionUtils;

/** Makes objects that look like a service's class, and send each call to an object that need not be of that class. */
public final class View {
    private final ForwardingClass generated;

    /** Generates the class: a subclass if {@code subclass}, else an implementation of the interfaces. */
    public View(Class<?> service, boolean subclass, Collection<Class<?>> interfaces) {
        this.generated = new ForwardingClass(service, subclass, interfaces, method -> false);
    }

    /** Returns the generated class. */
    public Class<?> type() {
        return generated.type();
    }

    /** Returns an object whose calls go to the target that the function gives for each method. */
    public Object of(Function<Method, Object> targets) {
        return generated.newInstance(
                Object::new,
                (self, method, arguments) -> ReflectionUtils.isEqualsMethod(method)
                        ? self == arguments[0]
                        : Calls.invoke(targets.apply(method), method, arguments));
    }
}
