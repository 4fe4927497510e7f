package dev.autoinject.internal.registration;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ServiceBindings;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One call of {@code bind}, or one class of a scan, as its module left it. */
final class Binding<T> implements ServiceBindings.Binder<T>, ServiceBindings.Options {
    final String module;
    final Class<T> type;
    final boolean byConvention;
    private final Runnable requireOpen;

    @Nullable
    Object value;

    @Nullable
    Class<?> implementation;

    @Nullable
    Function<Injector, ? extends T> factory;

    @Nullable
    Lifetime lifetime;

    @Nullable
    String name;

    List<String> visibleTo = List.of();

    Binding(String module, Class<T> type, boolean byConvention, Runnable requireOpen) {
        this.module = module;
        this.type = type;
        this.byConvention = byConvention;
        this.requireOpen = requireOpen;
    }

    @Override
    public ServiceBindings.Options toValue(T supplied) {
        value = target(supplied, "toValue");
        return this;
    }

    @Override
    public ServiceBindings.Options toType(Class<? extends T> supplied) {
        implementation = target(supplied, "toType");
        return this;
    }

    @Override
    public ServiceBindings.Options toFactory(Function<Injector, ? extends T> supplied) {
        factory = target(supplied, "toFactory");
        return this;
    }

    @Override
    public ServiceBindings.Options lifetime(Lifetime supplied) {
        lifetime = given(supplied, "lifetime");
        return this;
    }

    @Override
    public ServiceBindings.Options name(String supplied) {
        name = given(supplied, "name").isEmpty() ? null : supplied;
        return this;
    }

    @Override
    public ServiceBindings.Options visibleTo(String... packages) {
        visibleTo = List.of(given(packages, "visibleTo"));
        return this;
    }

    private <V> V target(@Nullable V supplied, String method) {
        V checked = given(supplied, method);
        if (hasTarget()) {
            throw new IllegalStateException(location() + " has a target already; call bind(...) again for another.");
        }
        return checked;
    }

    private <V> V given(@Nullable V supplied, String method) {
        requireOpen.run();
        if (supplied == null) {
            throw new IllegalArgumentException(
                    location() + " was given null in " + method + "(...); pass a value, or leave the call out.");
        }
        return supplied;
    }

    boolean hasTarget() {
        return value != null || implementation != null || factory != null;
    }

    String location() {
        return module + ", bind(" + Names.simple(type) + ".class)";
    }

    /** Returns what is wrong with it on its own, if anything. */
    @Nullable
    Finding check() {
        if (!hasTarget()) {
            return Finding.invalid(
                    location(), "The binding has no target.", "call toValue(...), toType(...) or toFactory(...).");
        }
        if (value != null && lifetime != null && lifetime != Lifetime.SINGLETON) {
            return Finding.invalid(
                    location(),
                    "A value is one object, so it cannot be " + lifetime + ".",
                    "use toFactory(...), or remove lifetime(...).");
        }
        Class<?> target = value != null ? value.getClass() : implementation;
        return target == null || ClassUtils.isAssignable(type, target)
                ? null
                : Wording.doesNotFit(location(), "target", Names.simple(target), Names.simple(type));
    }
}
