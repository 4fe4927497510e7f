package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeValues;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.transaction.event.TransactionalApplicationListenerAdapter;
import org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Keeps the publisher's scope for an event listener that suspends, or returns a future or a publisher, until its result has
 * been published in turn; and the publisher's scope values for a transactional listener, which is called later. A listener
 * that the application's own factory makes stays as it is.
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
        return (ScopedCalls.answersLater(method) || (gateway.isInUse() && isTransactional(method)))
                && !othersFor(method).isEmpty();
    }

    private static boolean isTransactional(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent("org.springframework.transaction.event.TransactionalEventListener");
    }

    @Override
    public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
        EventListenerFactory factory = othersFor(method).get(0);
        ApplicationListener<?> theirs = factory.createApplicationListener(beanName, type, method);
        boolean springs = factory.getClass().getName().startsWith("org.springframework.");
        if (!springs || !gateway.isInUse()) {
            return theirs;
        }
        // An @InScope listener keeps its own scope for its result.
        boolean keepsScope = ScopedCalls.answersLater(method) && ScopeNeed.of(method, type) != ScopeNeed.FRESH;
        ScopedListener listener = new ScopedListener(method, gateway.scopes(), keepsScope);
        if (theirs.getClass().getName().equals(TRANSACTIONAL)) {
            return Transactional.of(beanName, type, listener);
        }
        return keepsScope && theirs.getClass() == ApplicationListenerMethodAdapter.class
                ? new Plain(beanName, type, listener)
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
    private record ScopedListener(Method method, ScopeManager scopes, boolean keepsScope) {
        /** Starts a suspending listener in the publisher's scope, and leaves any other listener to Spring. */
        @Nullable
        Object invoke(Supplier<Object> bean, @Nullable Object[] arguments, Supplier<@Nullable Object> bySpring) {
            Object started = keepsScope && ScopedCalls.suspends(method)
                    ? ScopedCalls.startForEvent(scopes, method, bean.get(), arguments)
                    : null;
            return started != null ? started : bySpring.get();
        }

        Object keepScopeFor(Object result) {
            return keepsScope ? ScopedCalls.keepForEvent(scopes, method, result) : result;
        }
    }

    private static final class Plain extends ApplicationListenerMethodAdapter {
        private final ScopedListener listener;

        Plain(String beanName, Class<?> type, ScopedListener listener) {
            super(beanName, type, listener.method());
            this.listener = listener;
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
        private final List<SynchronizationCallback> callbacks = new CopyOnWriteArrayList<>();

        private final ScopedListener listener;

        private Transactional(String beanName, Class<?> type, ScopedListener listener) {
            super(beanName, type, listener.method());
            this.listener = listener;
        }

        /** Its return type keeps the verifier from loading this class where Spring's transactions are absent. */
        static ApplicationListener<?> of(String beanName, Class<?> type, ScopedListener listener) {
            return new Transactional(beanName, type, listener);
        }

        @Override
        public void addCallback(SynchronizationCallback callback) {
            super.addCallback(callback);
            callbacks.add(callback);
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void onApplicationEvent(ApplicationEvent event) {
            ScopeValues values = listener.scopes().inheritableValues();
            if (values == ScopeValues.NONE
                    || !TransactionSynchronizationManager.isSynchronizationActive()
                    || !TransactionSynchronizationManager.isActualTransactionActive()) {
                super.onApplicationEvent(event);
                return;
            }
            // One listener for this publication, since two tenants may publish the same event.
            TransactionalApplicationListenerAdapter<ApplicationEvent> later =
                    new TransactionalApplicationListenerAdapter<>(delivered -> processWith(values, delivered));
            later.setTransactionPhase(getTransactionPhase());
            later.setOrder(getOrder());
            later.setListenerId(getListenerId());
            callbacks.forEach(later::addCallback);
            later.onApplicationEvent(event);
        }

        /** The transaction may complete after the publisher's nested scope has ended, in a scope with other values. */
        private void processWith(ScopeValues values, ApplicationEvent event) {
            if (values.agreeWith(listener.scopes().inheritableValues())) {
                processEvent(event);
                return;
            }
            listener.scopes().inFresh(values, () -> {
                processEvent(event);
                return null;
            });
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
