package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.plan.Selective;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;

/**
 * Puts the resolver of {@code @Inject} parameters before WebFlux's own, which would bind a {@code ZoneId} or a
 * {@code Principal} to the request. WebFlux offers only a place after them.
 */
record HandlerArgumentsPostProcessor(Gateway gateway) implements BeanPostProcessor, Selective {
    @Override
    public boolean hasInterestIn(Class<?> type) {
        return RequestMappingHandlerAdapter.class.isAssignableFrom(type);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof RequestMappingHandlerAdapter) {
            Object methods = SpringInternals.field(bean, "methodResolver", Object.class);
            for (String list :
                    List.of("requestMappingResolvers", "modelAttributeResolvers", "exceptionHandlerResolvers")) {
                SpringInternals.field(methods, list, List.class).add(0, new HandlerArguments(gateway));
            }
        }
        return bean;
    }
}
