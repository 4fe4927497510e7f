package dev.autoinject.internal.registration;

import dev.autoinject.Lifetime;
import dev.autoinject.ServiceBindings;
import dev.autoinject.ServiceModule;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.problem.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

/** One call of {@code scan}. */
final class ConventionScan implements ServiceBindings.Scan {
    private final String module;
    private final List<String> packages;
    private final Runnable requireOpen;
    private final List<Predicate<Class<?>>> filters = new ArrayList<>();
    private final List<Function<Class<?>, Stream<Class<?>>>> exposures = new ArrayList<>();
    private @Nullable Lifetime lifetime;

    ConventionScan(String module, List<String> packages, Runnable requireOpen) {
        this.module = module;
        this.packages = packages;
        this.requireOpen = requireOpen;
    }

    @Override
    public ServiceBindings.Scan assignableTo(Class<?> type) {
        return where(type::isAssignableFrom);
    }

    @Override
    public ServiceBindings.Scan where(Predicate<Class<?>> filter) {
        requireOpen.run();
        filters.add(Objects.requireNonNull(filter, "filter"));
        return this;
    }

    @Override
    public ServiceBindings.Scan asSelf() {
        return expose(Stream::of);
    }

    @Override
    public ServiceBindings.Scan asInterfaces() {
        return expose(type -> interfaces(type).filter(each -> !Hierarchy.isCallback(each)));
    }

    @Override
    public ServiceBindings.Scan asMatchingInterface() {
        return expose(type -> interfaces(type)
                .filter(each -> type.getSimpleName().equals(each.getSimpleName() + "Impl")
                        || type.getSimpleName().equals("Default" + each.getSimpleName())));
    }

    @Override
    public ServiceBindings.Scan lifetime(Lifetime supplied) {
        requireOpen.run();
        lifetime = Objects.requireNonNull(supplied, "lifetime");
        return this;
    }

    private ServiceBindings.Scan expose(Function<Class<?>, Stream<Class<?>>> exposure) {
        requireOpen.run();
        exposures.add(exposure);
        return this;
    }

    private static Stream<Class<?>> interfaces(Class<?> type) {
        return Hierarchy.supertypes(type).stream().filter(Class::isInterface);
    }

    List<Binding<?>> toBindings(Environment environment, @Nullable ClassLoader loader, Consumer<Finding> findings) {
        ClassPathScanningCandidateComponentProvider scanner =
                new ClassPathScanningCandidateComponentProvider(false, environment);
        scanner.setResourceLoader(new DefaultResourceLoader(loader));
        // The last two tests leave out what the compiler, CGLIB and Spring AOT generate.
        scanner.addIncludeFilter(
                (reader, factory) -> !reader.getAnnotationMetadata().isAnnotated(Component.class.getName())
                        && !reader.getClassMetadata().getClassName().contains("$$")
                        && !reader.getClassMetadata().getClassName().contains("__"));
        List<Binding<?>> bindings = new ArrayList<>();
        packages.stream()
                .flatMap(name -> scanner.findCandidateComponents(name).stream())
                .map(definition -> Objects.requireNonNull(definition.getBeanClassName()))
                .distinct()
                .sorted()
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                .filter(type -> !type.isEnum()
                        && !type.isSynthetic()
                        && !type.isAnonymousClass()
                        && !type.isLocalClass()
                        && !ServiceModule.class.isAssignableFrom(type))
                .filter(type -> filters.stream().allMatch(filter -> filter.test(type)))
                .forEach(type -> typesOf(type).forEach(exposed -> bindings.add(bind(exposed, type))));
        if (bindings.isEmpty()) {
            findings.accept(Finding.invalid(
                            module + ", scan(" + String.join(", ", packages) + ")",
                            "The scan binds no class.",
                            "check its packages and filters, or remove it.")
                    .as(WiringProblem.Severity.WARNING));
        }
        return bindings;
    }

    private Stream<Class<?>> typesOf(Class<?> type) {
        return exposures.isEmpty()
                ? Stream.of(type)
                : exposures.stream().flatMap(exposure -> exposure.apply(type)).distinct();
    }

    private Binding<?> bind(Class<?> exposed, Class<?> implementation) {
        Binding<?> binding = new Binding<>(module, exposed, true, requireOpen);
        binding.implementation = implementation;
        binding.lifetime = lifetime;
        return binding;
    }
}
