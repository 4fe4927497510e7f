package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.Asker;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.Models;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.proxy.Routes;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Wraps an instance in its decorators. The result is the service for everyone, so it stays one bean. */
final class Decorations {

    private final DefaultListableBeanFactory beanFactory;
    private final Models models;
    private final Scopes scopes;
    private final Creator creator;

    Decorations(DefaultListableBeanFactory beanFactory, Models models, Scopes scopes, Creator creator) {
        this.beanFactory = beanFactory;
        this.models = models;
        this.scopes = scopes;
        this.creator = creator;
    }

    Object decorate(ServiceRuntime service, Object instance, Asker asker) {
        if (service.decorators.isEmpty()) {
            return instance;
        }
        Map<Class<?>, Object> outermost = new LinkedHashMap<>();
        Object[] layers = new Object[service.decorators.size() + 1];
        layers[0] = instance;
        for (int i = 1; i < layers.length; i++) {
            Decorator decorator = service.decorators.get(i - 1);
            layers[i] = creator.createLayer(decorator, outermost.getOrDefault(decorator.decorated(), instance), asker);
            outermost.put(decorator.decorated(), layers[i]);
        }
        if (service.definition().lifetime() == Lifetime.SCOPED) {
            Routes.decorated(service, layers);
        }
        if (!Decorator.needView(service.definition(), service.decorators, models)) {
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
        SingletonOwner layers = SingletonOwner.before(beanFactory, scopes, name);
        Frame frame = Frame.beginSingleton(scopes, null, layers);
        try {
            return decorate(service, instance, Asker.of(frame, null));
        } catch (RuntimeException | Error failure) {
            // Spring takes a bean's disposal on only once the bean is complete.
            layers.destroy();
            if (service.definition().kind() != ServiceDefinition.Kind.VALUE) {
                Object raw = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(instance), instance);
                Disposer.handOver(
                        service,
                        raw,
                        beanFactory.getBeanPostProcessors(),
                        disposal -> disposal.run(failure::addSuppressed),
                        true);
            }
            throw failure;
        } finally {
            frame.close();
        }
    }
}
