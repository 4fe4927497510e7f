package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.LeftOpen;
import dev.autoinject.internal.scope.ScopeEntry;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/** Lets Micrometer's context-propagation, which finds it as a Java service, move the current scope between threads. */
public final class ScopeAccessor implements ThreadLocalAccessor<CarriedScope> {
    @Override
    public Object key() {
        return CarriedScope.KEY;
    }

    @Override
    public @Nullable CarriedScope getValue() {
        ScopeEntry top = CurrentScope.top();
        return top == null ? null : CarriedScope.of(top.scopes().inheritable(), top);
    }

    @Override
    public void setValue(CarriedScope value) {
        CurrentScope.install(value.detached());
    }

    @Override
    public void setValue() {
        CurrentScope.install(null);
    }

    @Override
    public void restore(CarriedScope previous) {
        LeftOpen.beforeRestore();
        CurrentScope.install(previous.original());
    }

    @Override
    public void restore() {
        LeftOpen.beforeRestore();
        CurrentScope.install(null);
    }
}
