package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.LeftOpen;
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
        Frame top = Frame.top();
        return top == null ? null : CarriedScope.of(top.inheritable(), top);
    }

    @Override
    public void setValue(CarriedScope value) {
        Frame.install(value.detached());
    }

    @Override
    public void setValue() {
        Frame.install(null);
    }

    @Override
    public void restore(CarriedScope previous) {
        LeftOpen.beforeRestore();
        Frame.install(previous.original());
    }

    @Override
    public void restore() {
        LeftOpen.beforeRestore();
        Frame.install(null);
    }
}
