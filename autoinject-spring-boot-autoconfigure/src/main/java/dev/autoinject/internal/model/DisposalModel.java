package dev.autoinject.internal.model;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the methods that dispose an object, as Spring would for a singleton. */
public final class DisposalModel {
    private static final Set<String> PRE_DESTROY = Set.of("jakarta.annotation.PreDestroy");

    private DisposalModel() {}

    /**
     * Returns the methods to call, each once: {@code @PreDestroy} from the subclass up, {@code DisposableBean}, then the
     * definition's destroy methods or else {@code AutoCloseable}.
     */
    public static List<Method> methodsOf(Class<?> type, String @Nullable [] configured) {
        Map<String, Method> methods = new LinkedHashMap<>();
        List<Method> declared = new ArrayList<>(Hierarchy.methods(type));
        Collections.reverse(declared);
        declared.stream()
                .filter(method -> SpringAnnotations.has(method, PRE_DESTROY))
                .forEach(method -> add(methods, method, type));
        boolean disposableBean = DisposableBean.class.isAssignableFrom(type);
        if (disposableBean) {
            add(methods, ClassUtils.getMethod(DisposableBean.class, "destroy"), type);
        }
        for (String name : configured == null ? new String[] {AbstractBeanDefinition.INFER_METHOD} : configured) {
            if (!name.equals(AbstractBeanDefinition.INFER_METHOD)) {
                // Spring AOT lists the private @PreDestroy methods again, by qualified names that match nothing here.
                add(methods, named(type, name), type);
            } else if (!disposableBean) {
                add(methods, inferred(type, configured != null), type);
            }
        }
        return List.copyOf(methods.values());
    }

    /** Spring also accepts a destroy method with one boolean parameter. */
    private static @Nullable Method named(Class<?> type, String name) {
        Method plain = ReflectionUtils.findMethod(type, name);
        return plain != null ? plain : ReflectionUtils.findMethod(type, name, boolean.class);
    }

    private static @Nullable Method inferred(Class<?> type, boolean byName) {
        if (AutoCloseable.class.isAssignableFrom(type)) {
            return ClassUtils.getMethod(AutoCloseable.class, "close");
        }
        if (!byName && !ExecutorService.class.isAssignableFrom(type)) {
            return null;
        }
        Method close = ClassUtils.getMethodIfAvailable(type, "close", new Class<?>[0]);
        return close != null ? close : ClassUtils.getMethodIfAvailable(type, "shutdown", new Class<?>[0]);
    }

    private static void add(Map<String, Method> methods, @Nullable Method method, Class<?> type) {
        if (method != null) {
            String key = Modifier.isPrivate(method.getModifiers()) ? method.toString() : method.getName();
            Method callable = ClassUtils.getPubliclyAccessibleMethodIfPossible(method, type);
            callable.trySetAccessible();
            methods.putIfAbsent(key, callable);
        }
    }
}
