package dev.autoinject.internal.request;

import dev.autoinject.internal.reliance.Reliance;
import java.util.Iterator;
import org.springframework.beans.factory.BeanFactory;

/**
 * Who is calling {@code getBean}, and how. Spring does not tell a scope, so both are read from the call stack. Only the
 * direct caller counts, and a caller that is not recognised gets the proxy.
 *
 * @param kind the way in which the bean is asked for
 * @param caller the name of the calling class
 */
public record GetBeanCall(Kind kind, String caller) {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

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
                frames -> read(frames.dropWhile(frame -> !isBeanFactory(frame)).iterator()));
    }

    private static GetBeanCall read(Iterator<StackWalker.StackFrame> frames) {
        Kind kind = Kind.BY_NAME;
        while (frames.hasNext()) {
            StackWalker.StackFrame frame = frames.next();
            String method = frame.getMethodName();
            if (!isBeanFactory(frame)) {
                return new GetBeanCall(
                        Reliance.DISPATCHERS.lists(frame.getClassName(), method) ? Kind.DISPATCH : kind,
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

    private static boolean isBeanFactory(StackWalker.StackFrame frame) {
        return BeanFactory.class.isAssignableFrom(frame.getDeclaringClass());
    }
}
