package dev.autoinject.internal.integration.actuator;

import dev.autoinject.internal.scope.ScopeManager;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/** The meters {@code autoinject.scopes.open} and {@code autoinject.disposal.failures}. */
public record ScopeMeters(ScopeManager scopes) implements MeterBinder {
    @Override
    public void bindTo(MeterRegistry registry) {
        Gauge.builder("autoinject.scopes.open", scopes, ScopeManager::openCount)
                .description("Scopes that are open")
                .register(registry);
        FunctionCounter.builder("autoinject.disposal.failures", scopes, ScopeManager::disposalFailures)
                .description("Disposal callbacks that threw")
                .register(registry);
    }
}
