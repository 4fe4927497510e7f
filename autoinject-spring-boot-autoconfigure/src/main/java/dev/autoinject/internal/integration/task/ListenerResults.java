package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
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

    /** What both adapters do. They extend different classes of Spring's, so they cannot inherit it. */
    private record ScopedListener(Method method, ScopeManager scopes) {
        /** Starts a suspending listener in the publisher's scope, and leaves any other listener to Spring. */
        @Nullable
        Object invoke(Supplier<Object> bean, @Nullable Object[] arguments, Supplier<@Nullable Object> bySpring) {
            Object started = ScopedCalls.suspends(method)
                    ? ScopedCalls.startForEvent(scopes, method, bean.get(), arguments)
                    : null;
            return started != null ? started : bySpring.get();
        }

        Object keepScopeFor(Object result) {
            return ScopedCalls.keepForEvent(scopes, method, result);
        }
    }

    private static final class Plain extends ApplicationListenerMethodAdapter {
        private final ScopedListener listener;

        Plain(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            super(beanName, type, listener);
            this.listener = new ScopedListener(listener, scopes);
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) {
            return listener.invoke(this::getTargetBean, arguments, () -> super.doInvoke(arguments));
        }

        @Override
        protected void handleResult(Object result) {
            super.handleResult(listener.keepScopeFor(result));
        }
    }

    private static final class Transactional extends TransactionalApplicationListenerMethodAdapter {
        private final ScopedListener listener;

        private Transactional(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            super(beanName, type, listener);
            this.listener = new ScopedListener(listener, scopes);
        }

        /** Its return type keeps the verifier from loading this class where Spring's transactions are absent. */
        static ApplicationListener<?> of(String beanName, Class<?> type, Method listener, ScopeManager scopes) {
            return new Transactional(beanName, type, listener, scopes);
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) {
            return listener.invoke(this::getTargetBean, arguments, () -> super.doInvoke(arguments));
        }

        @Override
        protected void handleResult(Object result) {
            super.handleResult(listener.keepScopeFor(result));
        }
    }
}
