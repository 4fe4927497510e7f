package dev.autoinject.internal.container;

import dev.autoinject.Injector;
import dev.autoinject.ServiceModule;
import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;

/**
 * Finds out whether an application uses the library at all, or only has it on its class path. Until it does, nothing of
 * Spring's is replaced and no non-public member is reached: whatever would do so waits in {@link #whenInUse}. A context
 * shares its scopes with its parent, so a use in either counts for both.
 */
final class Usage {
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private final Runnable noteParentsUse = this::note;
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
        } else if (parent != null) {
            parent.whenInUse(noteParentsUse);
        }
        decided = true;
    }

    /** Keeps a parent that is not in use from holding on to this context. */
    void close() {
        if (parent != null) {
            synchronized (parent.waiting) {
                parent.waiting.remove(noteParentsUse);
            }
        }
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
            while (!waiting.isEmpty()) {
                runOrKeep(waiting.remove());
            }
            used = true;
        }
    }

    /** An action that fails stays first in line, so that no later use goes on without it. */
    private void runOrKeep(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException | Error failure) {
            waiting.addFirst(action);
            throw failure;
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
                        .anyMatch(name -> usesTheLibrary(resolution, name))
                || Arrays.stream(resolution.beanFactory().getSingletonNames())
                        .anyMatch(name -> hasInjectedHandler(resolution, name));
    }

    /** A singleton that was registered as an object is not injected, but a dispatcher may still call its handlers. */
    private static boolean hasInjectedHandler(Resolution resolution, String singleton) {
        Class<?> type = Beans.typeOf(resolution.beanFactory(), singleton);
        return type != null
                && !Infrastructure.has(type)
                && !resolution.models().of(type).callPoints().isEmpty();
    }

    private static boolean usesTheLibrary(Resolution resolution, String name) {
        BeanDefinition definition = resolution.beanFactory().getBeanDefinition(name);
        if (definition.isAbstract() || isDeclaredByInfrastructure(resolution, definition)) {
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
    private static boolean isDeclaredByInfrastructure(Resolution resolution, BeanDefinition definition) {
        String declaring = null;
        if (definition instanceof AnnotatedBeanDefinition annotated && annotated.getFactoryMethodMetadata() != null) {
            declaring = annotated.getFactoryMethodMetadata().getDeclaringClassName();
        } else if (definition.getFactoryMethodName() == null) {
            declaring = definition.getBeanClassName();
        }
        return declaring != null
                && Infrastructure.has(declaring, resolution.beanFactory().getBeanClassLoader());
    }
}
