package dev.autoinject.internal.proxy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** What every generated class implements, in place of a constructor. */
public interface Forwarder {
    /**
     * Says where calls go.
     *
     * @param calls takes them
     * @param methods the forwarded methods, in the order in which the class was written
     */
    void autoInjectForwardTo(Handler calls, Method[] methods);

    /** What generated code calls. It is invoked for the methods that are not dispatched directly. */
    interface Handler extends InvocationHandler {
        /** Returns the object for the methods that are dispatched without reflection. */
        Object target();

        /** Returns whether the result of a call on a target is that target, or another layer of the same service. */
        boolean isSelf(Object target, @Nullable Object result);

        /** Returns the instance's value of a public field. */
        @Nullable
        Object read(String field) throws Throwable;
    }
}
