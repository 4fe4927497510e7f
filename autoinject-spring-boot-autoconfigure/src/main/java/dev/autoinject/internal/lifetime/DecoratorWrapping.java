package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.InScopeRoutes;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ValueSet;
import java.util.Objects;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Wraps an instance in its decorators. The result is the service for everyone, so it stays one bean. */
final class DecoratorWrapping {

    private final DefaultListableBeanFactory beanFactory;
    private final ModelCache models;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final RuntimeRegistry runtimes;
    private final InstanceFactory creator;

    DecoratorWrapping(
            DefaultListableBeanFactory beanFactory,
            ModelCache models,
            ScopeManager scopes,
            RequestInference inference,
            RuntimeRegistry runtimes,
            InstanceFactory creator) {
        this.inference = inference;
        this.runtimes = runtimes;
        this.beanFactory = beanFactory;
        this.models = models;
        this.scopes = scopes;
        this.creator = creator;
    }

    Object wrap(ServiceRuntime service, Object instance, ServiceRequest request) {
        if (service.decorators.isEmpty()) {
            return instance;
        }
        DecoratorLayers layers = service.layers;
        if (layers == null) {
            layers = new DecoratorLayers(service, runtimes, models);
            service.layers = layers;
        }
        return wrap(service, layers, instance, request);
    }

    private Object wrap(ServiceRuntime service, DecoratorLayers layers, Object instance, ServiceRequest request) {
        Object[] objects = new Object[layers.all.size() + 1];
        objects[0] = instance;
        for (int i = 1; i < objects.length; i++) {
            DecoratorLayers.Layer layer = layers.all.get(i - 1);
            objects[i] = creator.createDecorator(layer, objects[layer.wraps()], request);
        }
        if (service.definition().lifetime() == Lifetime.SCOPED) {
            ValueSet set = request.valueSet();
            InScopeRoutes.decorated(
                    set != null ? set.storage() : Objects.requireNonNull(request.scope()), service, objects);
        }
        return layers.needView
                ? service.view().of(method -> objects[layers.receiverOf(method)])
                : objects[objects.length - 1];
    }

    Object wrapSingleton(ServiceRuntime service, Object instance) {
        String name = service.definition().name();
        SingletonOwner layers = SingletonOwner.before(beanFactory, scopes, name);
        ServiceRequest request =
                ServiceRequest.lasting(layers, RequestInference.chain().afterBreak());
        ActiveRequest active = inference.beginSingleton(request);
        try {
            return wrap(service, instance, request);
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
            active.end();
        }
    }
}
