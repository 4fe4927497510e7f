package dev.autoinject.internal.plan;

import dev.autoinject.internal.reliance.Reliance;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.aop.framework.DefaultAopProxyFactory;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.Factory;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.objenesis.instantiator.ObjectInstantiator;

/** Makes the advice proxies of one service: Spring's own proxy class and callbacks, round each new target. */
final class AdviceProxies {
    private static final MethodType CALLBACK =
            MethodType.methodType(Callback.class, AdvisedSupport.class, Object.class);

    private final AdviceRecipe recipe;
    private final SharedChains chains;
    private final @Nullable ObjectInstantiator<?> instantiator;

    /** An {@code (AdvisedSupport, Object) -> Callback[]}, if the proxy is a class proxy whose callbacks are understood. */
    private final @Nullable MethodHandle callbacks;

    /** The example is a proxy of this recipe. It is not kept. */
    AdviceProxies(AdviceRecipe recipe, Object example) {
        SpringObjenesis objenesis = new SpringObjenesis();
        this.recipe = recipe;
        this.chains = new SharedChains(recipe);
        this.callbacks = example instanceof Factory factory
                        && objenesis.isWorthTrying()
                        && Reliance.PROXY_CALLBACKS.isAvailable()
                ? callbacksLike(factory.getCallbacks())
                : null;
        this.instantiator = callbacks == null ? null : objenesis.getInstantiatorOf(recipe.proxy());
    }

    Class<?> targetClass() {
        return recipe.target();
    }

    Object around(Object target) throws Throwable {
        AdvisedSupport advice = new InstanceAdvice(recipe, chains, target);
        if (callbacks == null || instantiator == null) {
            return DefaultAopProxyFactory.INSTANCE
                    .createAopProxy(advice)
                    .getProxy(recipe.proxy().getClassLoader());
        }
        Factory proxy = (Factory) instantiator.newInstance();
        proxy.setCallbacks((Callback[]) callbacks.invokeExact(advice, target));
        return proxy;
    }

    private static @Nullable MethodHandle callbacksLike(Callback[] examples) {
        MethodHandle all = MethodHandles.dropArguments(
                MethodHandles.identity(Callback[].class).asCollector(Callback[].class, examples.length),
                examples.length,
                CALLBACK.parameterList());
        for (int i = examples.length - 1; i >= 0; i--) {
            MethodHandle callback = constructorOf(examples[i].getClass());
            if (callback == null) {
                return null;
            }
            all = MethodHandles.foldArguments(all, i, callback.asType(CALLBACK));
        }
        return all;
    }

    /** Each of Spring's callbacks is made of the configuration, of the target, or of nothing. Any other is left to Spring. */
    private static @Nullable MethodHandle constructorOf(Class<?> type) {
        MethodHandle constructor = Reliance.PROXY_CALLBACKS.require().constructorOf(type);
        if (constructor == null) {
            return null;
        }
        List<Class<?>> parameters = constructor.type().parameterList();
        if (parameters.isEmpty()) {
            return MethodHandles.dropArguments(constructor, 0, CALLBACK.parameterList());
        }
        if (parameters.equals(List.of(AdvisedSupport.class))) {
            return MethodHandles.dropArguments(constructor, 1, Object.class);
        }
        return parameters.equals(List.of(Object.class))
                ? MethodHandles.dropArguments(constructor, 0, AdvisedSupport.class)
                : null;
    }
}
