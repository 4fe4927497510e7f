package dev.autoinject.internal.integration.servlet;

import dev.autoinject.ServiceScope;
import jakarta.servlet.ServletRequest;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/** Runs a handler's {@code Callable} or streaming body in the request's scope, on any executor. */
final class CallableScopeInterceptor implements CallableProcessingInterceptor {
    /** After a time-out the container recycles the request, so the task must not read its attributes. */
    private final Map<NativeWebRequest, ServiceScope> handedOver = Collections.synchronizedMap(new WeakHashMap<>());

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<ServiceScope.Entry> entered = new ThreadLocal<>();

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
        ServiceScope scope = handedOver.remove(request);
        if (scope == null) {
            return;
        }
        try {
            entered.set(scope.enter());
        } catch (IllegalStateException ended) {
            // The request timed out before its task began, which then runs without a scope.
        }
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
        ServiceScope.Entry entry = entered.get();
        if (entry != null) {
            entered.remove();
            entry.close();
        }
    }

    @Override
    public <T> void afterCompletion(NativeWebRequest request, Callable<T> task) {
        handedOver.remove(request);
    }
}
