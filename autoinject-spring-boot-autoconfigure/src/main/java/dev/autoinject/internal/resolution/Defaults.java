package dev.autoinject.internal.resolution;

import dev.autoinject.ImplementedBy;
import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/** What serves a point when Spring has no candidate: another container, else the type's default implementation. */
final class Defaults {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final Supplier<List<String>> sourceNames;

    Defaults(DefaultListableBeanFactory beanFactory, Catalog catalog, Supplier<List<String>> sourceNames) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.sourceNames = sourceNames;
    }

    /** Adds what it finds to the matches, and returns whether that may be injected. */
    boolean find(
            InjectionPoint point,
            CandidateResolver.Knowledge knowledge,
            SortedCandidates matches,
            Function<Class<?>, @Nullable ServiceDefinition> registered) {
        if (point.site().origin() == Site.Origin.SPRING) {
            return false;
        }
        DependencyDescriptor descriptor = new PointDescriptor(point, point.wanted());
        AutowireCandidateResolver resolver = beanFactory.getAutowireCandidateResolver();
        String name = point.name() != null ? point.name() : resolver.getSuggestedName(descriptor);
        if (name == null && resolver.hasQualifier(descriptor)) {
            return false;
        }
        Candidate external =
                knowledge == CandidateResolver.Knowledge.DEFINITIONS ? null : askSources(point.wanted(), name);
        if (external != null) {
            matches.fitting.add(external);
        } else if (name == null && matches.invisible.isEmpty()) {
            addDefault(point, matches, registered);
        }
        return !matches.fitting.isEmpty();
    }

    private @Nullable Candidate askSources(ResolvableType type, @Nullable String name) {
        List<ServiceSource> sources = new ArrayList<>();
        for (String sourceName : sourceNames.get()) {
            // A source's own dependencies cannot come from it.
            if (!beanFactory.isCurrentlyInCreation(sourceName)) {
                sources.add(beanFactory.getBean(sourceName, ServiceSource.class));
            }
        }
        AnnotationAwareOrderComparator.sort(sources);
        for (ServiceSource source : sources) {
            Optional<Supplier<?>> supplier = source.find(type, name);
            if (supplier.isPresent()) {
                return new Candidate(name != null ? name : type.toString(), type.toClass(), null, supplier.get());
            }
        }
        return null;
    }

    private void addDefault(
            InjectionPoint point,
            SortedCandidates matches,
            Function<Class<?>, @Nullable ServiceDefinition> registered) {
        Class<?> wanted = point.wanted().toClass();
        ImplementedBy annotation = wanted.getAnnotation(ImplementedBy.class);
        if (annotation == null
                || misfit(wanted) != null
                || !(point.wanted().hasUnresolvableGenerics()
                        || point.wanted().isAssignableFromResolvedPart(ResolvableType.forClass(annotation.value())))) {
            return;
        }
        // A class that is a service already keeps its one lifetime, and any types that it lists.
        ServiceDefinition service = registered.apply(annotation.value());
        if (service == null) {
            matches.fitting.add(Candidate.of(catalog.defaultOf(annotation)));
        } else if (!service.exposure().listed()) {
            matches.hidden.removeIf(each -> each.name().equals(service.name()));
            matches.add(Candidate.of(service), service.type(), point.site());
        }
    }

    /** Returns what is wrong with a type's {@code @ImplementedBy}, if anything. */
    static @Nullable Finding misfit(Class<?> type) {
        ImplementedBy annotation = type.getAnnotation(ImplementedBy.class);
        if (annotation == null
                || (type.isAssignableFrom(annotation.value())
                        && !Modifier.isAbstract(annotation.value().getModifiers()))) {
            return null;
        }
        return Wording.doesNotFit(
                type.getName(), "default implementation", Names.simple(annotation.value()), Names.simple(type));
    }
}
