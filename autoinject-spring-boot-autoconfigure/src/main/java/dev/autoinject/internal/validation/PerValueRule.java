package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.cache.annotation.AnnotationCacheOperationSource;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.context.Lifecycle;
import org.springframework.util.ReflectionUtils;

/** A per-value singleton cannot be called where there is no value, and must not share cache entries between values. */
final class PerValueRule implements Rule.OfShortLived {
    private final CacheOperationSource caching = new AnnotationCacheOperationSource(false);

    @Override
    public void check(Node node, ServiceDefinition service, Consumer<Finding> report) {
        if (service.per() == null) {
            return;
        }
        Class<?> type = service.type();
        String per = Names.simple(service.per());
        String called = calledBySpringAs(type);
        if (called != null) {
            report.accept(ValueWording.perCalledWithoutValue(type.getName(), called, per));
        }
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS)) {
            if (ScopeNeed.isScheduled(method)) {
                report.accept(ValueWording.perCalledWithoutValue(Names.of(method), "a @Scheduled method", per));
            }
            Collection<CacheOperation> operations = caching.getCacheOperations(method, type);
            if (operations != null && operations.stream().anyMatch(PerValueRule::hasDefaultKey)) {
                report.accept(Finding.warning(
                        WiringProblem.Code.LIFETIME_IGNORED,
                        Names.of(method),
                        node.label() + " is " + service.describeLifetime()
                                + ", but its cache annotation names no key, so all values share the same entries.",
                        "put the " + per
                                + " into the annotation's key, or name a keyGenerator or cacheResolver that uses it."));
            }
        }
    }

    private static @Nullable String calledBySpringAs(Class<?> type) {
        if (ScopeNeed.isRunner(type)) {
            return "a runner";
        }
        if (Lifecycle.class.isAssignableFrom(type)) {
            return "a Lifecycle";
        }
        return SmartInitializingSingleton.class.isAssignableFrom(type) ? "a SmartInitializingSingleton" : null;
    }

    private static boolean hasDefaultKey(CacheOperation operation) {
        return operation.getKey().isEmpty()
                && operation.getKeyGenerator().isEmpty()
                && operation.getCacheResolver().isEmpty();
    }
}
