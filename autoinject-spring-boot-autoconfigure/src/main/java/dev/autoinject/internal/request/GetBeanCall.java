package dev.autoinject.internal.request;

import dev.autoinject.internal.model.SpringInternals;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Who is calling {@code getBean}, and how. Spring does not tell a scope, so it is read from the call stack. Only the direct caller counts, and one that is not recognised gets the proxy.
 *
 * @param kind how it asks
 * @param caller the class that asks
 */
public record GetBeanCall(Kind kind, String caller) {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Map<String, String> DISPATCHERS = Map.of(
            "org.springframework.web.method.HandlerMethod", "createWithResolvedBean",
            "org.springframework.messaging.handler.HandlerMethod", "createWithResolvedBean",
            "org.springframework.web.method.ControllerAdviceBean", "resolveBean");

    public enum Kind {
        /** A dispatcher, for one call of a handler. */
        DISPATCH,
        /** Spring's processor of {@code @Resource}. */
        RESOURCE,
        /** A call that names a type, to which Spring converts the result. */
        BY_TYPE,
        /** A call for all beans of a type. */
        ALL_OF_TYPE,
        /** Any other. */
        BY_NAME
    }

    /** Returns whether Spring itself asks, in order to inject the result. */
    public boolean isInjection() {
        return caller.startsWith("org.springframework.beans.");
    }

    static GetBeanCall current() {
        return STACK.walk(
                frames -> read(frames.dropWhile(frame -> !frame.getMethodName().equals("doGetBean"))
                        .iterator()));
    }

    private static GetBeanCall read(Iterator<StackWalker.StackFrame> frames) {
        Kind kind = Kind.BY_NAME;
        while (frames.hasNext()) {
            StackWalker.StackFrame frame = frames.next();
            String method = frame.getMethodName();
            if (!BeanFactory.class.isAssignableFrom(frame.getDeclaringClass())) {
                return new GetBeanCall(
                        method.equals(DISPATCHERS.get(frame.getClassName())) ? Kind.DISPATCH : kind,
                        frame.getClassName());
            }
            if (method.equals("resolveBeanByName")) {
                return new GetBeanCall(Kind.RESOURCE, frame.getClassName());
            }
            if (method.equals("getBeansOfType")) {
                kind = Kind.ALL_OF_TYPE;
            } else if (method.equals("resolveNamedBean")
                    || (method.equals("getBean")
                            && frame.getDescriptor().endsWith("String;Ljava/lang/Class;)Ljava/lang/Object;"))) {
                kind = Kind.BY_TYPE;
            }
        }
        return new GetBeanCall(kind, "getBean");
    }

    public static void verify(@Nullable ClassLoader loader) {
        DISPATCHERS.forEach((type, method) -> {
            if (ClassUtils.isPresent(type, loader)) {
                SpringInternals.method(ClassUtils.resolveClassName(type, loader), method);
            }
        });
        SpringInternals.method(
                AbstractBeanFactory.class, "doGetBean", String.class, Class.class, Object[].class, boolean.class);
        SpringInternals.method(
                DefaultListableBeanFactory.class,
                "resolveNamedBean",
                String.class,
                ResolvableType.class,
                Object[].class);
    }
}
