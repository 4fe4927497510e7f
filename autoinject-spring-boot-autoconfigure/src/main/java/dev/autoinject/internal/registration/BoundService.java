package dev.autoinject.internal.registration;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Exposure;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.ServiceDefinition.Kind;
import dev.autoinject.internal.problem.Finding;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Component;

/** The bindings that share one value, class or factory, and so make one service. */
record BoundService(List<Binding<?>> bindings) {
    boolean isClass() {
        return bindings.get(0).implementation != null;
    }

    /** Merges the bindings with each other, and with the class's own {@code @Service} if it has one. */
    ServiceDefinition toDefinition(String name, @Nullable ServiceDefinition declared, Consumer<Finding> findings) {
        Binding<?> first = bindings.get(0);
        Class<?> type = first.value != null
                ? first.value.getClass()
                : Objects.requireNonNullElse(first.implementation, first.type);
        Set<Class<?>> types = new LinkedHashSet<>();
        Set<Lifetime> lifetimes = new LinkedHashSet<>();
        Set<List<String>> visibilities = new LinkedHashSet<>();
        if (declared != null) {
            types.addAll(declared.exposure().types());
            lifetimes.add(declared.declaredLifetime());
            visibilities.add(declared.exposure().visibleTo());
        } else if (isClass() && MergedAnnotations.from(type).isPresent(Component.class)) {
            types.add(type);
        }
        for (Binding<?> binding : bindings) {
            types.add(binding.type);
            visibilities.add(binding.visibleTo);
            ServiceDefinition.checkPackages(binding.location(), binding.visibleTo, findings);
            if (binding.lifetime != null) {
                lifetimes.add(binding.lifetime);
            }
        }
        visibilities.remove(List.<String>of());
        if (lifetimes.size() > 1 || visibilities.size() > 1) {
            findings.accept(Finding.invalid(
                    first.location(),
                    "The types of " + Names.simple(type) + " share one instance, but are given "
                            + (lifetimes.size() > 1 ? "the lifetimes " + lifetimes : "the visibilities " + visibilities)
                            + ".",
                    "give them all the same."));
        }
        Exposure exposure = new Exposure(
                List.copyOf(types), true, visibilities.stream().findFirst().orElse(List.of()));
        ServiceDefinition service = new ServiceDefinition(
                name,
                type,
                lifetimes.stream().findFirst().orElse(Lifetime.SINGLETON),
                exposure,
                first.value != null ? Kind.VALUE : Kind.BOUND);
        return declared == null || declared.per() == null ? service : service.withPer(declared.per());
    }
}
