package dev.autoinject.internal.registration;

import dev.autoinject.Inject;
import dev.autoinject.ServiceModule;
import dev.autoinject.WiringException;
import dev.autoinject.internal.problem.Finding;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.env.Environment;

/** Creates a module while the context cannot create beans yet, in a scratch factory that has only the environment. */
final class ModuleLoader {
    private ModuleLoader() {}

    static ServiceModule load(DefaultListableBeanFactory beanFactory, Environment environment, String name) {
        if (beanFactory.getSingleton(name) instanceof ServiceModule existing) {
            return existing;
        }
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.setBeanClassLoader(beanFactory.getBeanClassLoader());
        scratch.setAutowireCandidateResolver(new ContextAnnotationAutowireCandidateResolver());
        scratch.setConversionService(ApplicationConversionService.getSharedInstance());
        scratch.setBeanExpressionResolver(beanFactory.getBeanExpressionResolver());
        scratch.addEmbeddedValueResolver(environment::resolveRequiredPlaceholders);
        scratch.registerSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, environment);
        AutowiredAnnotationBeanPostProcessor autowiring = new AutowiredAnnotationBeanPostProcessor();
        autowiring.setAutowiredAnnotationTypes(Set.of(Autowired.class, Value.class, Inject.class));
        autowiring.setBeanFactory(scratch);
        scratch.addBeanPostProcessor(autowiring);
        for (String next = name;
                next != null && beanFactory.containsBeanDefinition(next);
                next = beanFactory.getBeanDefinition(next).getFactoryBeanName()) {
            scratch.registerBeanDefinition(
                    next, ((AbstractBeanDefinition) beanFactory.getBeanDefinition(next)).cloneBeanDefinition());
        }
        try {
            return scratch.getBean(name, ServiceModule.class);
        } catch (UnsatisfiedDependencyException needsBeans) {
            WiringException failure = Finding.invalid(
                            "ServiceModule \"" + name + "\"",
                            "Modules run before any bean exists, but creating this one failed: "
                                    + needsBeans.getMostSpecificCause().getMessage(),
                            "make its @Bean method static, give it only the Environment or @Value properties, and look beans up in toFactory(injector -> ...).")
                    .toException(List.of());
            failure.addSuppressed(needsBeans);
            throw failure;
        }
    }
}
