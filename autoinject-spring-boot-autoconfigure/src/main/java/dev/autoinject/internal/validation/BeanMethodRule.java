package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem.Severity;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Catalog;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** A scoped service's instance cannot make a singleton: there is none at start-up, and later it is one user's. */
record BeanMethodRule(ConfigurableListableBeanFactory beanFactory, Catalog catalog) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (String name : beanFactory.getBeanDefinitionNames()) {
            BeanDefinition definition = beanFactory.getBeanDefinition(name);
            String maker = definition.getFactoryBeanName();
            ServiceDefinition service = maker == null ? null : catalog.local(maker);
            if (service != null
                    && service.lifetime() == Lifetime.SCOPED
                    && definition.isSingleton()
                    && !catalog.isReady(name)) {
                String type = Names.simple(service.type());
                report.accept(
                        null,
                        Finding.invalid(
                                        service.type().getName() + "." + definition.getFactoryMethodName() + "()",
                                        "This @Bean method makes a singleton, but needs an instance of " + type
                                                + ", which is " + service.describeLifetime()
                                                + " and is reached only within a scope.",
                                        "make the method static, or move it to a @Configuration class.")
                                // A lazy one does work if its first use is in a scope.
                                .as(definition.isLazyInit() ? Severity.WARNING : Severity.ERROR));
            }
        }
    }
}
