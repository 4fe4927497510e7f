package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Lets a bean that is created on behalf of a scoped service inject that same service.
 *
 * <p>Spring marks a bean while this thread creates it, and takes a second request for it as a cycle, before it asks the
 * scope. But a lazy singleton that is created on the way would only get the proxy, which is no cycle. So Spring's marks
 * are lifted while such a bean is created, and put back afterwards.
 */
final class CreationMarks {

    private CreationMarks() {}

    /** Lifts the marks, and returns the names to {@link #restore}. */
    static List<String> lift(DefaultListableBeanFactory beanFactory, Catalog catalog, ScopeManager scopes) {
        if (scopes.current() == null) {
            return List.of();
        }
        List<String> names = RequestInference.chain().subjects().stream()
                .map(Subject::name)
                .filter(name -> isScoped(catalog.local(name)) && beanFactory.isActuallyInCreation(name))
                .distinct()
                .toList();
        names.forEach(name ->
                Reliance.CREATION_MARKS.require().call(beanFactory, "afterPrototypeCreation", Void.class, name));
        return names;
    }

    private static boolean isScoped(@Nullable ServiceDefinition service) {
        return service != null && service.lifetime() == Lifetime.SCOPED;
    }

    static void restore(DefaultListableBeanFactory beanFactory, List<String> names) {
        names.forEach(name ->
                Reliance.CREATION_MARKS.require().call(beanFactory, "beforePrototypeCreation", Void.class, name));
    }
}
