package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter;

/**
 * Keeps the publisher's scope for an event listener that suspends, or returns a future or a publisher, until its result has been
 * published in turn. A listener that the application's own factory makes stays as it is.
 */
public record ListenerResults(Gateway gateway) implements EventListenerFactory, Ordered {
    private static final String TRANSACTIONAL =
            "org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter";

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean supportsMethod(Method method) {
        return ScopedCalls.answersLater(method) && !othersFor(method).isEmpty();
    }

    @Override
    public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
        EventListenerFactory factory = othersFor(method).get(0);
        ApplicationListener<?> theirs = factory.createApplicationListener(beanName, type, method);
        boolean springs = factory.getClass().getName().startsWith("org.springframework.");
        if (!springs || !gateway.isInUse() || ScopeNeed.of(method, type) == ScopeNeed.FRESH) {
            return theirs;
        }
        if (theirs.getClass() == ApplicationListenerMethodAdapter.class) {
            return new Plain(beanName, type, method, gateway.scopes());
        }
        return theirs.getClass().getName().equals(TRANSACTIONAL)
                ? Transactional.of(beanName, type, method, gateway.scopes())
                : theirs;
    }

    private List<EventListenerFactory> othersFor(Method method) {
        List<EventListenerFactory> others = new ArrayList<>(gateway.beanFactory()
                .getBeansOfType(EventListenerFactory.class, false, false)
                .values());
        others.removeIf(other -> other instanceof ListenerResults || !other.supportsMethod(method));
        AnnotationAwareOrderComparator.sort(others);
        return others;
    }

    private static final class Plain extends ApplicationListenerMethodAdapter {
        private final Method listener;
        private final ScopeManager scopes;

        Plain(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            super(beanName, type, listener);
            this.listener = listener;
            this.scopes = scopes;
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) {
            Object started = ScopedCalls.suspends(listener)
                    ? ScopedCalls.startForEvent(scopes, listener, getTargetBean(), arguments)
                    : null;
            return started != null ? started : super.doInvoke(arguments);
        }

        @Override
        protected void handleResult(Object result) {
            super.handleResult(ScopedCalls.keepForEvent(scopes, listener, result));
        }
    }

    private static final class Transactional extends TransactionalApplicationListenerMethodAdapter {
        private final Method listener;
        private final ScopeManager scopes;

        private Transactional(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            super(beanName, type, listener);
            this.listener = listener;
            this.scopes = scopes;
        }

        /** Its return type keeps the verifier from loading this class where Spring's transactions are absent. */
        static ApplicationListener<?> of(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            return new Transactional(beanName, type, listener, scopes);
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) {
            Object started = ScopedCalls.suspends(listener)
                    ? ScopedCalls.startForEvent(scopes, listener, getTargetBean(), arguments)
                    : null;
            return started != null ? started : super.doInvoke(arguments);
        }

        @Override
        protected void handleResult(Object result) {
            super.handleResult(ScopedCalls.keepForEvent(scopes, listener, result));
        }
    }
}
