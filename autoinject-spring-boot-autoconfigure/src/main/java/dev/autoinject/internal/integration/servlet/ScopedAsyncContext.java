package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/** Runs an async request's listeners and tasks in its scope. */
record ScopedAsyncContext(AsyncContext actual, Scope scope) implements AsyncContext {
    @Override
    public void addListener(AsyncListener listener) {
        actual.addListener(new ScopedListener(listener, scope));
    }

    @Override
    public void addListener(AsyncListener listener, ServletRequest request, ServletResponse response) {
        actual.addListener(new ScopedListener(listener, scope), request, response);
    }

    @Override
    public void start(Runnable task) {
        Lease lease = scope.tryLease();
        if (lease == null) {
            actual.start(task);
        } else {
            lease.submit(task, actual::start);
        }
    }

    @Override
    public ServletRequest getRequest() {
        return ScopedAsyncRequest.wrap(actual.getRequest(), scope);
    }

    @Override
    public ServletResponse getResponse() {
        return ScopedResponse.wrap(actual.getResponse(), actual.getRequest(), scope);
    }

    @Override
    public boolean hasOriginalRequestAndResponse() {
        return actual.hasOriginalRequestAndResponse();
    }

    @Override
    public void dispatch() {
        actual.dispatch();
    }

    @Override
    public void dispatch(String path) {
        actual.dispatch(path);
    }

    @Override
    public void dispatch(ServletContext context, String path) {
        actual.dispatch(context, path);
    }

    @Override
    public void complete() {
        actual.complete();
    }

    @Override
    public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
        return actual.createListener(type);
    }

    @Override
    public void setTimeout(long timeout) {
        actual.setTimeout(timeout);
    }

    @Override
    public long getTimeout() {
        return actual.getTimeout();
    }

    private interface Callback {
        void call(AsyncEvent event) throws IOException;
    }

    private record ScopedListener(AsyncListener listener, Scope scope) implements AsyncListener {
        @Override
        public void onComplete(AsyncEvent event) throws IOException {
            inScope(listener::onComplete, event);
        }

        @Override
        public void onTimeout(AsyncEvent event) throws IOException {
            inScope(listener::onTimeout, event);
        }

        @Override
        public void onError(AsyncEvent event) throws IOException {
            inScope(listener::onError, event);
        }

        @Override
        public void onStartAsync(AsyncEvent event) throws IOException {
            // A listener adds itself to the next cycle through this event's context.
            AsyncContext next = new ScopedAsyncContext(event.getAsyncContext(), scope);
            inScope(
                    listener::onStartAsync,
                    new AsyncEvent(
                            next, event.getSuppliedRequest(), event.getSuppliedResponse(), event.getThrowable()));
        }

        private void inScope(Callback callback, AsyncEvent event) throws IOException {
            scope.runIfOpen(() -> {
                callback.call(event);
                return null;
            });
        }
    }
}
