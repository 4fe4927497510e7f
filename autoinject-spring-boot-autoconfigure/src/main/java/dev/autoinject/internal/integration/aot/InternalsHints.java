package dev.autoinject.internal.integration.aot;

import dev.autoinject.Injector;
import dev.autoinject.internal.lifetime.SpringPipeline;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.resolution.PointDescriptor;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/** The hints that every application needs, for what the library reaches by reflection in other libraries. */
final class InternalsHints implements RuntimeHintsRegistrar {
    /** The classes whose public members, or ours, are reached by name. {@link Reliance} lists all others. */
    private static final List<String> REACHED_BY_NAME = List.of(
            PointDescriptor.class.getName(),
            SpringPipeline.PERSISTENCE,
            "org.springframework.core.PropagationContextElement",
            "org.springdoc.core.utils.SpringDocUtils");

    /** The interfaces that get a plain JDK proxy. */
    private static final List<String> PROXIED =
            List.of(Injector.class.getName(), "jakarta.servlet.http.HttpServletRequest");

    /** The interfaces of the one proxy that hides our parameters from springdoc, in their order. */
    private static final List<String> SPRINGDOC_CUSTOMIZER = List.of(
            "org.springdoc.core.customizers.ParameterCustomizer",
            "org.springdoc.core.customizers.DelegatingMethodParameterCustomizer");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        present(Stream.concat(Reliance.reflectedClasses(), REACHED_BY_NAME.stream()), loader)
                .flatMap(type -> Hierarchy.of(type).stream())
                .filter(type -> !Hierarchy.isPlatform(type))
                .forEach(type -> registerMembers(type, hints));
        present(PROXIED.stream(), loader).forEach(type -> {
            hints.proxies().registerJdkProxy(type);
            hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS);
        });
        Class<?>[] customizer = present(SPRINGDOC_CUSTOMIZER.stream(), loader).toArray(Class<?>[]::new);
        if (customizer.length > 0) {
            hints.proxies().registerJdkProxy(customizer);
        }
    }

    private static Stream<Class<?>> present(Stream<String> names, @Nullable ClassLoader loader) {
        return names.filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader));
    }

    static void registerMembers(Class<?> type, RuntimeHints hints) {
        hints.reflection()
                .registerType(
                        type,
                        MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                        MemberCategory.INVOKE_DECLARED_METHODS,
                        MemberCategory.DECLARED_FIELDS);
    }
}
