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
 * Spring refuses a scoped service that this thread is creating before it asks the scope. A bean made on the way, such
 * as a lazy singleton, would only get the proxy, so Spring's marks are lifted while it is made.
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
