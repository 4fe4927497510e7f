package dev.autoinject.internal.proxy;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes objects that have a service's class, and send each call to an object that need not have it. A decorated service
 * is such a view where its outermost decorator lacks some of its types.
 */
public final class View {
    /** No interface can declare it, so its target is the service's own instance. */
    private static final Method UNDECORATED = ClassUtils.getMethod(Object.class, "getClass");

    private final Class<?> service;
    private final GeneratedClass generated;
    private final Map<Method, List<Method>> forms = new ConcurrentHashMap<>();

    /** Generates the class: a subclass if {@code subclass}, else an implementation of the interfaces. */
    public View(Class<?> service, boolean subclass, Collection<Class<?>> interfaces) {
        this.service = service;
        this.generated = new GeneratedClass(service, subclass, interfaces, method -> false);
    }

    public Class<?> type() {
        return generated.type();
    }

    /** Returns an object whose calls go to the target that the function gives for each method. */
    public Object of(Function<Method, Object> targets) {
        return generated.newInstance(new Handler(targets));
    }

    /** Returns a method, then the others that are the same in the source. An interface may know only one of them. */
    private List<Method> formsOf(Method method) {
        Class<?>[] parameters = writtenParameters(method);
        return Stream.concat(
                        Stream.of(method),
                        Arrays.stream(service.getMethods())
                                .filter(other -> other.getName().equals(method.getName())
                                        && Arrays.equals(writtenParameters(other), parameters)))
                .distinct()
                .toList();
    }

    private Class<?>[] writtenParameters(Method method) {
        return BridgeMethodResolver.findBridgedMethod(ClassUtils.getMostSpecificMethod(method, service))
                .getParameterTypes();
    }

    @SuppressWarnings("ReferenceEquality")
    private final class Handler implements Forwarder.Handler {
        private final Function<Method, Object> targets;
        private final Object instance;

        Handler(Function<Method, Object> targets) {
            this.targets = targets;
            this.instance = targets.apply(UNDECORATED);
        }

        @Override
        public @Nullable Object invoke(Object view, Method method, Object[] arguments) throws Throwable {
            if (ReflectionUtils.isEqualsMethod(method)) {
                return view == arguments[0];
            }
            Method onInstance = null;
            for (Method form : forms.computeIfAbsent(method, View.this::formsOf)) {
                Object target = targets.apply(form);
                if (target != instance) {
                    return call(view, target, form, arguments);
                }
                if (onInstance == null && Calls.canCall(instance, form)) {
                    onInstance = form;
                }
            }
            return call(view, instance, onInstance == null ? method : onInstance, arguments);
        }

        private @Nullable Object call(Object view, Object target, Method method, Object[] arguments) throws Throwable {
            Object result = Calls.invoke(target, method, arguments);
            return isSelf(target, result) && Calls.canReturn(method, service, view) ? view : result;
        }

        @Override
        public Object target() {
            return instance;
        }

        @Override
        public boolean isSelf(Object target, @Nullable Object result) {
            return result == target || result == instance;
        }

        @Override
        public @Nullable Object read(String field) throws Throwable {
            return generated.fields().read(field, instance);
        }
    }
}
