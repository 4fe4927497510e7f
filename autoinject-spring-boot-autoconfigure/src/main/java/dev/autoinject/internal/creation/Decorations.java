package dev.autoinject.internal.creation;

import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.scope.Frame;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.springframework.aop.framework.AopProxyUtils;

/** Wraps an instance in its decorators. The result is the service for everyone, so it stays one bean. */
final class Decorations {
    private final Engine engine;

    Decorations(Engine engine) {
        this.engine = engine;
    }

    Object decorate(ServiceRuntime service, Object instance) {
        if (service.decorators.isEmpty()) {
            return instance;
        }
        Map<Class<?>, Object> outermost = new LinkedHashMap<>();
        for (Decorator decorator : service.decorators) {
            outermost.put(
                    decorator.decorated(),
                    engine.creator.createLayer(decorator, outermost.getOrDefault(decorator.decorated(), instance)));
        }
        if (!Decorator.needView(service.definition(), service.decorators, engine.models)) {
            return outermost.values().iterator().next();
        }
        return service.view().of(method -> {
            for (Map.Entry<Class<?>, Object> layer : outermost.entrySet()) {
                if (Calls.declaredBy(layer.getKey(), method) != null) {
                    return layer.getValue();
                }
            }
            return instance;
        });
    }

    Object decorateSingleton(ServiceRuntime service, Object instance) {
        String name = service.definition().name();
        SingletonOwner layers = SingletonOwner.before(engine, name);
        Frame frame = Frame.begin(engine.scopes, null, Frame.Holder.LASTING, layers);
        try {
            return decorate(service, instance);
        } catch (RuntimeException | Error failure) {
            // Spring takes a bean's disposal on only once the bean is complete.
            layers.destroy();
            if (service.definition().kind() != ServiceDefinition.Kind.VALUE) {
                Object raw = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(instance), instance);
                Disposer.handOver(
                        service,
                        raw,
                        engine.beanFactory.getBeanPostProcessors(),
                        disposal -> disposal.run(failure::addSuppressed));
            }
            throw failure;
        } finally {
            frame.close();
        }
    }
}
