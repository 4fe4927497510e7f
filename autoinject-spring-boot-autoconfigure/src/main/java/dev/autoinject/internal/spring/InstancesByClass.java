package dev.autoinject.internal.spring;

import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.proxy.ScopeProxy;
import java.beans.PropertyEditorSupport;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyEditorRegistrar;
import org.springframework.beans.PropertyEditorRegistry;
import org.springframework.beans.SimpleTypeConverter;

/**
 * Serves {@code getBean} by a class that no proxy can be. Spring converts a bean that is not of the wanted class, and this is that conversion: from the proxy of its interfaces to the instance.
 */
final class InstancesByClass implements PropertyEditorRegistrar, PlanCache.PartOfPlan {
    private final Map<Object, ServiceRuntime> byProxy = new ConcurrentHashMap<>();
    private final Function<ServiceRuntime, Object> instances;

    InstancesByClass(Function<ServiceRuntime, Object> instances) {
        this.instances = instances;
    }

    void add(Object proxy, ServiceRuntime service) {
        byProxy.putIfAbsent(proxy, service);
    }

    @Override
    public void registerCustomEditors(PropertyEditorRegistry registry) {
        // Each bean that Spring creates has a registry too, which needs none of these.
        if (registry instanceof SimpleTypeConverter) {
            byProxy.values()
                    .forEach(
                            service -> Hierarchy.supertypes(service.definition().type()).stream()
                                    .filter(type -> !type.isInstance(service.proxy()) && !Hierarchy.isPlatform(type))
                                    .forEach(type -> registry.registerCustomEditor(type, new Unwrapping())));
        }
    }

    private final class Unwrapping extends PropertyEditorSupport {
        @Override
        public @Nullable Object getValue() {
            Object value = super.getValue();
            ServiceRuntime service = value instanceof ScopeProxy ? byProxy.get(value) : null;
            return service == null ? value : instances.apply(service);
        }
    }
}
