package dev.autoinject.internal.registration;

import dev.autoinject.ServiceBindings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.springframework.boot.context.properties.bind.Binder;

/** Collects one module's bindings while its {@code configure} runs. */
final class BindingCollector implements ServiceBindings {
    private final String module;
    final List<Binding<?>> bindings = new ArrayList<>();
    final List<ConventionScan> scans = new ArrayList<>();
    private volatile boolean closed;

    BindingCollector(String module) {
        this.module = module;
    }

    @Override
    public <T> Binder<T> bind(Class<T> type) {
        requireOpen();
        Binding<T> binding = new Binding<>(module, Objects.requireNonNull(type, "type"), false, this::requireOpen);
        bindings.add(binding);
        return binding;
    }

    @Override
    public Scan scan(String... packages) {
        requireOpen();
        if (packages.length == 0 || Arrays.stream(packages).anyMatch(String::isBlank)) {
            throw new IllegalArgumentException(module + " calls scan(...) without a package; name at least one.");
        }
        ConventionScan scan = new ConventionScan(module, List.of(packages), this::requireOpen);
        scans.add(scan);
        return scan;
    }

    void close() {
        closed = true;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException(
                    module + " binds after start-up has read its bindings; bind only inside configure(...).");
        }
    }
}
