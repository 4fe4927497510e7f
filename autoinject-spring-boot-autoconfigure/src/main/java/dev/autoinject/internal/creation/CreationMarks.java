package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.scope.Frame;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Spring refuses a scoped service that this thread is creating before it asks the scope. A bean made on the way, such
 * as a lazy singleton, would only get the proxy, so Spring's marks are lifted while it is made.
 */
final class CreationMarks {
    private static final Method SET = protectedMethod("beforePrototypeCreation");
    private static final Method LIFT = protectedMethod("afterPrototypeCreation");

    private CreationMarks() {}

    /** Lifts the marks, and returns the names to {@link #restore}. */
    static List<String> lift(Engine engine) {
        if (engine.scopes.current() == null) {
            return List.of();
        }
        List<String> names = Frame.subjects().stream()
                .filter(subject -> subject instanceof Creation creation
                        && creation.service.definition().lifetime() == Lifetime.SCOPED
                        && engine.beanFactory.isActuallyInCreation(creation.name()))
                .map(Frame.Subject::name)
                .distinct()
                .toList();
        names.forEach(name -> ReflectionUtils.invokeMethod(LIFT, engine.beanFactory, name));
        return names;
    }

    static void restore(Engine engine, List<String> names) {
        names.forEach(name -> ReflectionUtils.invokeMethod(SET, engine.beanFactory, name));
    }

    private static Method protectedMethod(String name) {
        Method method =
                Objects.requireNonNull(ReflectionUtils.findMethod(AbstractBeanFactory.class, name, String.class), name);
        ReflectionUtils.makeAccessible(method);
        return method;
    }
}
