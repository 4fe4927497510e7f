package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import jakarta.servlet.ServletRequest;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/** Runs a handler's {@code Callable} or streaming body in the request's scope, on any executor. */
final class CallableScopeInterceptor implements CallableProcessingInterceptor {
    /** After a time-out the container recycles the request, so the task must not read its attributes. */
    private final Map<NativeWebRequest, Scope> handedOver = Collections.synchronizedMap(new WeakHashMap<>());

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<ScopeEntry> entered = new ThreadLocal<>();

    @Override
    public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
        ServletRequest servletRequest = request.getNativeRequest(ServletRequest.class);
        RequestScope held = servletRequest == null ? null : RequestScope.of(servletRequest);
        if (held != null) {
            handedOver.put(request, held.scope);
        }
    }

    @Override
    public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
        Scope scope = handedOver.remove(request);
        if (scope != null && scope.tryHold()) {
            entered.set(scope.enterForWork());
        }
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
        ScopeEntry entry = entered.get();
        if (entry != null) {
            entered.remove();
            Scope scope = Objects.requireNonNull(entry.scope());
            entry.close();
            scope.release();
        }
    }

    @Override
    public <T> void afterCompletion(NativeWebRequest request, Callable<T> task) {
        handedOver.remove(request);
    }
}
