package dev.autoinject.internal.integration.servlet;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.async.Coroutines;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeNeed;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Says at start-up when a suspending handler would lose its request's scope on resuming. */
record SuspendingHandlerCheck(Gateway gateway) implements ApplicationListener<ContextRefreshedEvent> {
    private static final Log logger = LogFactory.getLog(SuspendingHandlerCheck.class);
    private static final int MOST_NAMED = 5;

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void onApplicationEvent(ContextRefreshedEvent event) {
        // Without the bridge to Reactor, Spring cannot call a suspending handler at all.
        if (event.getApplicationContext().getAutowireCapableBeanFactory() != gateway.beanFactory()
                || !isPresent("kotlinx.coroutines.reactor.MonoKt")
                || gateway.services().stream().noneMatch(service -> service.lifetime() == Lifetime.SCOPED)) {
            return;
        }
        boolean library = isPresent("io.micrometer.context.ContextRegistry");
        List<String> handlers = library && Coroutines.springPropagates() ? List.of() : suspendingHandlers();
        if (handlers.isEmpty()) {
            return;
        }
        String propagate = Coroutines.canSpringPropagate()
                ? (library ? "" : "add the dependency io.micrometer:context-propagation, and ")
                        + "set spring.reactor.context-propagation=auto"
                : "take the services as @Inject parameters, or mark the handler @InScope."
                        + " From Spring Boot 4 on, spring.reactor.context-propagation=auto carries the scope";
        logger.warn("Without context propagation a suspending handler loses its request's scope when it resumes, and"
                + " an injected field or Injector.get will find none: "
                + String.join(", ", handlers.subList(0, Math.min(MOST_NAMED, handlers.size())))
                + (handlers.size() > MOST_NAMED ? " and " + (handlers.size() - MOST_NAMED) + " more" : "")
                + ". Fix: " + propagate + ".");
    }

    private List<String> suspendingHandlers() {
        return gateway.beanFactory().getBeansOfType(RequestMappingHandlerMapping.class).values().stream()
                .flatMap(mapping -> mapping.getHandlerMethods().values().stream())
                .filter(handler -> KotlinDetector.isSuspendingFunction(handler.getMethod())
                        && ScopeNeed.of(handler.getMethod(), handler.getBeanType()) != ScopeNeed.FRESH)
                .map(handler -> Names.simple(handler.getBeanType()) + "."
                        + handler.getMethod().getName() + "()")
                .distinct()
                .sorted()
                .toList();
    }

    private boolean isPresent(String name) {
        return ClassUtils.isPresent(name, gateway.beanFactory().getBeanClassLoader());
    }
}
