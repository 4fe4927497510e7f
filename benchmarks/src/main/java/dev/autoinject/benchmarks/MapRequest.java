package dev.autoinject.benchmarks;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.AbstractRequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** The cheapest request that Spring's scope can work with; a servlet request's attributes cost more. */
public final class MapRequest extends AbstractRequestAttributes {
    private final Map<String, Object> attributes = new HashMap<>();

    private MapRequest() {}

    /** Begins a request on this thread, and returns what ends it. */
    public static AutoCloseable open() {
        MapRequest request = new MapRequest();
        RequestContextHolder.setRequestAttributes(request);
        return () -> {
            RequestContextHolder.resetRequestAttributes();
            request.requestCompleted();
        };
    }

    @Override
    public @Nullable Object getAttribute(String name, int scope) {
        return attributes.get(name);
    }

    @Override
    public void setAttribute(String name, Object value, int scope) {
        attributes.put(name, value);
    }

    @Override
    public void removeAttribute(String name, int scope) {
        attributes.remove(name);
    }

    @Override
    public String[] getAttributeNames(int scope) {
        return attributes.keySet().toArray(String[]::new);
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback, int scope) {
        registerRequestDestructionCallback(name, callback);
    }

    @Override
    public @Nullable Object resolveReference(String key) {
        return null;
    }

    @Override
    public String getSessionId() {
        throw new UnsupportedOperationException("There is no session");
    }

    @Override
    public Object getSessionMutex() {
        return this;
    }

    @Override
    protected void updateAccessedSessionAttributes() {
        // There is no session.
    }
}
