package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.plan.Selective;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Puts the resolver of {@code @Inject} parameters before Spring MVC's own, which would bind some types to the request. It
 * does so even if nothing seems to use the library, since a handler that is mapped in code shows in no definition.
 */
final class HandlerArgumentsPostProcessor implements BeanPostProcessor, Selective {

    private final HandlerMethodArgumentResolver resolver;

    HandlerArgumentsPostProcessor(Gateway gateway) {

        this.resolver = new Resolver(gateway);
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return RequestMappingHandlerAdapter.class.isAssignableFrom(type)
                || HandlerExceptionResolver.class.isAssignableFrom(type);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        addResolverTo(bean);
        return bean;
    }

    private void addResolverTo(Object bean) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            adapter.setArgumentResolvers(before(adapter.getArgumentResolvers()));
            adapter.setInitBinderArgumentResolvers(before(adapter.getInitBinderArgumentResolvers()));
        } else if (bean instanceof HandlerExceptionResolverComposite composite) {
            composite.getExceptionResolvers().forEach(this::addResolverTo);
        } else if (bean instanceof ExceptionHandlerExceptionResolver handlers
                && handlers.getArgumentResolvers() != null) {
            handlers.setArgumentResolvers(before(handlers.getArgumentResolvers().getResolvers()));
        }
    }

    private List<HandlerMethodArgumentResolver> before(@Nullable List<HandlerMethodArgumentResolver> others) {
        List<HandlerMethodArgumentResolver> all = new ArrayList<>(others == null ? List.of() : others);
        all.add(0, resolver);
        return all;
    }

    private record Resolver(Gateway gateway) implements HandlerMethodArgumentResolver {
        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return HandlerParameters.isSupplied(parameter);
        }

        @Override
        public @Nullable Object resolveArgument(
                MethodParameter parameter,
                @Nullable ModelAndViewContainer container,
                NativeWebRequest request,
                @Nullable WebDataBinderFactory binders) {
            return gateway.argumentFor(parameter);
        }
    }
}
