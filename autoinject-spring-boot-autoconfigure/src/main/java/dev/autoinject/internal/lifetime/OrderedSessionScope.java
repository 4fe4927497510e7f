package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.request.RequestInference;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.Scope;

/**
 * Wraps a session scope so that a bean is destroyed before its transients. A session runs its destruction callbacks in
 * any order, so the two have to be one callback.
 */
record OrderedSessionScope(Scope delegate, RequestInference inference) implements Scope {
    private static final Set<String> UNORDERED = Set.of(
            "org.springframework.web.context.request.SessionScope",
            "org.springframework.messaging.simp.SimpSessionScope");

    /** Wraps the named scope if it is one of Spring's session scopes. */
    static void installIfNeeded(ConfigurableBeanFactory beanFactory, String name, RequestInference inference) {
        Scope scope = beanFactory.getRegisteredScope(name);
        if (scope != null && UNORDERED.contains(scope.getClass().getName())) {
            beanFactory.registerScope(name, new OrderedSessionScope(scope, inference));
        }
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback) {

        delegate.registerDestructionCallback(
                name,
                inference.ofUnknownCaller(null).owner() instanceof ScopedBeanOwner owner
                        ? owner.following(name, callback)
                        : callback);
    }

    @Override
    public Object get(String name, ObjectFactory<?> factory) {
        return delegate.get(name, factory);
    }

    @Override
    public @Nullable Object remove(String name) {
        return delegate.remove(name);
    }

    @Override
    public @Nullable Object resolveContextualObject(String key) {
        return delegate.resolveContextualObject(key);
    }

    @Override
    public @Nullable String getConversationId() {
        return delegate.getConversationId();
    }
}
