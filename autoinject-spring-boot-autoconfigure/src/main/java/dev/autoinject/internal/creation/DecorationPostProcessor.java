package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ServiceDefinition;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Decorates singletons. It has no order, so it runs after advice has been applied, and wraps that too. */
public final class DecorationPostProcessor implements BeanPostProcessor, Plans.PartOfPlan {
    private final Engine engine;

    /** Creates a context's post-processor. */
    public DecorationPostProcessor(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        ServiceDefinition service = engine.catalog.local(beanName);
        if (service == null
                || service.lifetime() != Lifetime.SINGLETON
                || bean instanceof FactoryBean
                || engine.catalog.decoratorsOf(service).isEmpty()) {
            return bean;
        }
        return engine.decorations.decorateSingleton(engine.runtimeOf(service), bean);
    }
}
