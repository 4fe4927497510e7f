package dev.autoinject.internal.proxy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.function.Supplier;

/** What every generated class implements, in place of a constructor. */
public interface Forwarder {
    /**
     * Says where calls go.
     *
     * @param direct gives the object for the methods that are dispatched without reflection
     * @param handler takes the other methods
     * @param methods the forwarded methods, in the order in which the class was written
     */
    void autoInjectForwardTo(Supplier<Object> direct, InvocationHandler handler, Method[] methods);
}
