package dev.autoinject.internal.container;

import dev.autoinject.Injector;
import dev.autoinject.ServiceModule;
import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;

/** Finds out whether an application uses the library at all, or only has it on its class path. */
final class Usage {
    private final List<Runnable> waiting = new ArrayList<>();
    private volatile boolean used;
    private volatile boolean decided;
    private final @Nullable Usage parent;
    private final Resolution resolution;

    Usage(@Nullable Usage parent, Resolution resolution) {
        this.parent = parent;
        this.resolution = resolution;
    }

    /** Reads the definitions, which are complete by now. */
    void decide() {
        if (isInUse()) {
            note();
        }
        decided = true;
    }

    boolean isInUse() {
        return used || (parent != null && parent.isInUse()) || (!decided && isDeclared(resolution));
    }

    /** Notes a use that no definition showed, such as a call of the injector or a child context's services. */
    void note() {
        if (used) {
            return;
        }
        if (parent != null) {
            parent.note();
        }
        synchronized (waiting) {
            waiting.forEach(Runnable::run);
            waiting.clear();
            used = true;
        }
    }

    void whenInUse(Runnable action) {
        synchronized (waiting) {
            if (!used) {
                waiting.add(action);
                return;
            }
        }
        action.run();
    }

    private static boolean isDeclared(Resolution resolution) {
        Catalog catalog = resolution.catalog();
        if (!catalog.services().isEmpty()
                || !catalog.forms().opens().isEmpty()
                || !catalog.decorators().isEmpty()
                || !catalog.findings().isEmpty()) {
            return true;
        }
        return Arrays.stream(resolution.beanFactory().getBeanDefinitionNames())
                .anyMatch(name -> usesTheLibrary(resolution, name));
    }

    private static boolean usesTheLibrary(Resolution resolution, String name) {
        BeanDefinition definition = resolution.beanFactory().getBeanDefinition(name);
        if (definition.isAbstract() || isInfrastructure(definition)) {
            return false;
        }
        Class<?> factory = Beans.typeOf(resolution.beanFactory(), BeanFactory.FACTORY_BEAN_PREFIX + name);
        Class<?> type = factory != null ? factory : Beans.typeOf(resolution.beanFactory(), name);
        return type != null
                && (ServiceModule.class.isAssignableFrom(type)
                        || ServiceSource.class.isAssignableFrom(type)
                        || resolution.models().of(type).usesInject()
                        || !resolution
                                .dependencies()
                                .read(
                                        new Candidate(name, type, null, null),
                                        CandidateResolver.Knowledge.DEFINITIONS,
                                        Usage::isOurs)
                                .isEmpty());
    }

    private static boolean isOurs(InjectionPoint point) {
        return point.site().origin() != Site.Origin.SPRING
                || point.wanted().toClass() == Injector.class
                || point.valueType() != null;
    }

    /** Spring's beans and our own cannot be users, and reflecting on them all would slow start-up. */
    private static boolean isInfrastructure(BeanDefinition definition) {
        String declaring =
                definition instanceof AnnotatedBeanDefinition annotated && annotated.getFactoryMethodMetadata() != null
                        ? annotated.getFactoryMethodMetadata().getDeclaringClassName()
                        : definition.getBeanClassName();
        return declaring != null
                && (declaring.startsWith("dev.autoinject.internal.")
                        || declaring.startsWith("dev.autoinject.autoconfigure.")
                        || (declaring.startsWith("org.springframework.")
                                && definition instanceof AnnotatedBeanDefinition
                                && !declaring.startsWith("org.springframework.samples.")));
    }
}
