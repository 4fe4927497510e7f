package dev.autoinject.internal.registration;

import dev.autoinject.Decorates;
import dev.autoinject.Service;
import java.util.HashSet;
import java.util.Set;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.context.annotation.ClassPathBeanDefinitionScanner;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.filter.AnnotationTypeFilter;

/** Registers services and decorators as a component scan would, conditions included, and nothing else. */
class ServiceScanner extends ClassPathBeanDefinitionScanner {
    private final Set<String> registered;

    ServiceScanner(BeanDefinitionRegistry registry, Environment environment, ResourceLoader resourceLoader) {
        super(registry, false, environment, resourceLoader);
        this.registered = new HashSet<>(Definitions.namesByClass(registry).keySet());
        setIncludeAnnotationConfig(false);
        addIncludeFilter(new AnnotationTypeFilter(Service.class));
        addIncludeFilter(new AnnotationTypeFilter(Decorates.class));
        // Test slices leave classes out through this filter.
        TypeExcludeFilter slices = new TypeExcludeFilter();
        slices.setBeanFactory((BeanFactory) registry);
        addExcludeFilter(slices);
    }

    @Override
    protected boolean isCandidateComponent(AnnotatedBeanDefinition definition) {
        return !definition.getMetadata().isAnnotation();
    }

    @Override
    protected boolean checkCandidate(String beanName, BeanDefinition definition) {
        return registered.add(String.valueOf(definition.getBeanClassName()))
                && super.checkCandidate(beanName, definition);
    }
}
