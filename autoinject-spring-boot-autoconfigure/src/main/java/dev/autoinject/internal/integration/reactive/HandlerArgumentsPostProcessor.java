package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.HandlerMethods;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Members;
import dev.autoinject.internal.reliance.Reliance;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.reactive.result.method.annotation.ArgumentResolverConfigurer;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;

/**
 * Puts the resolver of {@code @Inject} parameters before WebFlux's own, which would bind a {@code ZoneId} or a
 * {@code Principal} to the request. WebFlux offers only a place after them.
 */
record HandlerArgumentsPostProcessor(Gateway gateway)
        implements BeanPostProcessor, Selective, SmartInitializingSingleton {
    @Override
    public boolean hasInterestIn(Class<?> type) {
        return RequestMappingHandlerAdapter.class.isAssignableFrom(type);
    }

    /** A handler that is mapped in code shows in no definition. The public place keeps the request from its parameters. */
    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof RequestMappingHandlerAdapter adapter && !gateway.isInUse()) {
            ArgumentResolverConfigurer resolvers = Objects.requireNonNullElseGet(
                    adapter.getArgumentResolverConfigurer(), ArgumentResolverConfigurer::new);
            resolvers.addCustomResolver(new HandlerArguments(gateway));
            adapter.setArgumentResolverConfigurer(resolvers);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            gateway.whenInUse(() -> addResolver(adapter));
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        gateway.whenInUse(() -> Reliance.WEBFLUX_PARAMETERS.requireIf(
                () -> HandlerMethods.anyWithInjectedParameter(gateway, "org.springframework.web.")));
    }

    private void addResolver(RequestMappingHandlerAdapter adapter) {
        if (!Reliance.WEBFLUX_PARAMETERS.isAvailable()) {
            return;
        }
        Members members = Reliance.WEBFLUX_PARAMETERS.require();
        Object methods = members.read(adapter, "methodResolver", Object.class);
        for (String field :
                List.of("requestMappingResolvers", "modelAttributeResolvers", "exceptionHandlerResolvers")) {
            List<?> others = members.read(methods, field, List.class);
            List<Object> all = new ArrayList<>(others);
            all.add(0, new HandlerArguments(gateway));
            // A new list, since requests may be reading the old one.
            members.write(methods, field, all);
        }
    }
}
