package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.internal.model.ConstructorChoice;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.scope.Frame;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;

/** Prepares a bean before Spring's annotation processors see it. */
public final class DefinitionPostProcessor
        implements SmartInstantiationAwareBeanPostProcessor,
                MergedBeanDefinitionPostProcessor,
                PriorityOrdered,
                Plans.PartOfPlan {
    private static final Log logger = LogFactory.getLog(DefinitionPostProcessor.class);

    private final Engine engine;

    /** Creates a context's post-processor. */
    public DefinitionPostProcessor(Engine engine) {
        this.engine = engine;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> beanClass, String beanName) {
        if (engine.catalog.local(beanName) != null
                || engine.models.of(beanClass).usesInject()) {
            Failures.requireDepth(Frame.innermost(engine.scopes), 0, beanClass);
        }
        engine.statics.inject(engine.models.of(beanClass));
        return null;
    }

    @Override
    public Constructor<?> @Nullable [] determineCandidateConstructors(Class<?> beanClass, String beanName) {
        ConstructorChoice choice = engine.models.of(beanClass).constructor();
        Constructor<?> chosen = choice.chosen();
        if (chosen == null || !choice.annotated()) {
            return null;
        }
        return Arrays.stream(beanClass.getDeclaredConstructors())
                .filter(each -> Arrays.equals(each.getParameterTypes(), chosen.getParameterTypes()))
                .toArray(Constructor<?>[]::new);
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> beanType, String beanName) {
        List<Member> mixed = engine.models.of(beanType).mixed();
        if (!mixed.isEmpty()) {
            mixed.forEach(definition::registerExternallyManagedConfigMember);
            engine.claimedMixed.add(beanName);
        }
        ServiceDefinition service = engine.catalog.local(beanName);
        if (service == null && definition.isSingleton()) {
            checkNotAService(definition, beanType, beanName);
        } else if (service != null
                && definition.getFactoryMethodName() == null
                && beanType == service.type()
                && !engine.catalog.decoratorsOf(service).isEmpty()) {
            // Spring would otherwise read the type arguments from the decorator's class.
            definition.setTargetType(beanType);
        }
        for (BeanPostProcessor standIn : engine.pipeline.standInsFor(beanName)) {
            ((MergedBeanDefinitionPostProcessor) standIn)
                    .postProcessMergedBeanDefinition(definition, beanType, beanName);
        }
    }

    /** A service that registration could not see must not silently become a singleton. */
    private void checkNotAService(RootBeanDefinition definition, Class<?> beanType, String beanName) {
        MergedAnnotation<Service> annotation = ServiceDefinition.annotationOf(beanType);
        if (!annotation.isPresent() || annotation.getEnum("lifetime", Lifetime.class) == Lifetime.SINGLETON) {
            return;
        }
        Method factory = definition.getResolvedFactoryMethod();
        if (factory == null && definition.hasBeanClass() && definition.getBeanClass() == beanType) {
            throw Failures.of(Finding.invalid(
                    beanType.getName(),
                    "It was registered too late to get its lifetime, and would be a singleton.",
                    "register it before the context is refreshed, or call Injector.create(" + Names.simple(beanType)
                            + ".class)."));
        }
        if (factory == null
                || !AnnotatedElementUtils.hasAnnotation(factory, org.springframework.context.annotation.Scope.class)) {
            logger.warn("The bean '" + beanName + "' is a singleton although " + beanType.getName()
                    + " is a @Service with another lifetime." + " Declare " + Names.simple(beanType)
                    + " as the bean's type, or say @Scope(\"singleton\") on its @Bean method.");
        }
    }
}
