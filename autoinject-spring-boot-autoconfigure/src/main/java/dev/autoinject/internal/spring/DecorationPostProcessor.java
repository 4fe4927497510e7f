package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.lifetime.InstanceFactory;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.resolution.Catalog;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Decorates singletons. It has no order, so it runs after advice has been applied, and wraps that too. */
public final class DecorationPostProcessor implements BeanPostProcessor, PlanCache.PartOfPlan {

    private final Catalog catalog;
    private final InstanceFactory creator;

    public DecorationPostProcessor(Catalog catalog, InstanceFactory creator) {
        this.catalog = catalog;
        this.creator = creator;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        ServiceDefinition service = catalog.local(beanName);
        if (service == null
                || service.lifetime() != Lifetime.SINGLETON
                || bean instanceof FactoryBean
                || catalog.decoratorsOf(service).isEmpty()) {
            return bean;
        }
        return creator.decorateSingleton(service, bean);
    }
}
