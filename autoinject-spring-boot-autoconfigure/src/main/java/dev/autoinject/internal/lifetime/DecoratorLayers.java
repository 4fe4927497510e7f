package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.proxy.Calls;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** How one service's decorators fit together, worked out once. Place 0 is the instance, and the decorators follow. */
final class DecoratorLayers {
    private final Map<Class<?>, Integer> outermost = new LinkedHashMap<>();
    private final Map<Method, Integer> receivers = new ConcurrentHashMap<>();
    final List<Layer> all;
    final boolean needView;

    /** A decorator, its state, and the place of what it wraps. */
    record Layer(Decorator decorator, ServiceRuntime runtime, int wraps) {}

    DecoratorLayers(ServiceRuntime service, RuntimeRegistry runtimes, ModelCache models) {
        List<Layer> layers = new ArrayList<>();
        for (Decorator decorator : service.decorators) {
            layers.add(new Layer(
                    decorator, runtimes.of(decorator.layer()), outermost.getOrDefault(decorator.decorated(), 0)));
            outermost.put(decorator.decorated(), layers.size());
        }
        this.all = List.copyOf(layers);
        this.needView = Decorator.needView(service.definition(), service.decorators, models);
    }

    /** Returns the place of the object that a call of the view goes to. */
    int receiverOf(Method method) {
        Integer known = receivers.get(method);
        return known != null ? known : receivers.computeIfAbsent(method, this::findReceiver);
    }

    private int findReceiver(Method method) {
        return outermost.entrySet().stream()
                .filter(layer -> Calls.declaredBy(layer.getKey(), method) != null)
                .mapToInt(Map.Entry::getValue)
                .findFirst()
                .orElse(0);
    }
}
