package dev.autoinject.internal.integration.reactive;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Gateway;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Hooks;

/** Says at start-up when scoped services could not follow an exchange from thread to thread. */
record PropagationCheck(Gateway gateway) implements ApplicationListener<ContextRefreshedEvent> {
    private static final Log logger = LogFactory.getLog(PropagationCheck.class);

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (event.getApplicationContext().getAutowireCapableBeanFactory() != gateway.beanFactory()
                || gateway.services().stream().allMatch(service -> service.lifetime() == Lifetime.SINGLETON)) {
            return;
        }
        boolean present = ClassUtils.isPresent(
                "io.micrometer.context.ContextRegistry", gateway.beanFactory().getBeanClassLoader());
        if (!present || !Hooks.isAutomaticContextPropagationEnabled()) {
            logger.warn(
                    "In this WebFlux application a scope reaches only @Inject handler parameters; an injected field or Injector.get will find none. Fix: "
                            + (present ? "" : "add the dependency io.micrometer:context-propagation, and ")
                            + "set spring.reactor.context-propagation=auto.");
        }
    }
}
