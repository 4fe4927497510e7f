package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.Asker;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.InScopeRoutes;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.Objects;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Wraps an instance in its decorators. The result is the service for everyone, so it stays one bean. */
final class Decorations {

    private final DefaultListableBeanFactory beanFactory;
    private final ModelCache models;
    private final ScopeManager scopes;
    private final Runtimes runtimes;
    private final Creator creator;

    Decorations(
            DefaultListableBeanFactory beanFactory, ModelCache models, ScopeManager scopes, Runtimes runtimes, Creator creator) {
        this.runtimes = runtimes;
        this.beanFactory = beanFactory;
        this.models = models;
        this.scopes = scopes;
        this.creator = creator;
    }

    Object decorate(ServiceRuntime service, Object instance, Asker asker) {
        if (service.decorators.isEmpty()) {
            return instance;
        }
        Layers layers = service.layers;
        if (layers == null) {
            layers = new Layers(service, runtimes, models);
            service.layers = layers;
        }
        return decorate(service, layers, instance, asker);
    }

    private Object decorate(ServiceRuntime service, Layers layers, Object instance, Asker asker) {
        Object[] objects = new Object[layers.all.size() + 1];
        objects[0] = instance;
        for (int i = 1; i < objects.length; i++) {
            Layers.Layer layer = layers.all.get(i - 1);
            objects[i] = creator.createLayer(layer, objects[layer.wraps()], asker);
        }
        if (service.definition().lifetime() == Lifetime.SCOPED) {
            InScopeRoutes.decorated(service, objects);
        }
        return layers.needView
                ? service.view().of(method -> objects[layers.receiverOf(method)])
                : objects[objects.length - 1];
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
                DestroyCallbacks.handOver(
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
