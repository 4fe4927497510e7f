package dev.autoinject.internal.spring;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.internal.injection.StaticInjector;
import dev.autoinject.internal.lifetime.SpringPipeline;
import dev.autoinject.internal.model.ConstructorChoice;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Catalog;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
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
                PlanCache.PartOfPlan {
    private static final Log logger = LogFactory.getLog(DefinitionPostProcessor.class);

    private final Set<String> claimedMixed = ConcurrentHashMap.newKeySet();

    private final Catalog catalog;
    private final ModelCache models;
    private final RequestInference inference;
    private final StaticInjector statics;
    private final SpringPipeline pipeline;
    private final Hooks hooks;
    private final Runnable noteUse;

    public DefinitionPostProcessor(
            Catalog catalog,
            ModelCache models,
            RequestInference inference,
            StaticInjector statics,
            SpringPipeline pipeline,
            Hooks hooks,
            Runnable noteUse) {
        this.catalog = catalog;
        this.models = models;
        this.inference = inference;
        this.statics = statics;
        this.pipeline = pipeline;
        this.hooks = hooks;
        this.noteUse = noteUse;
    }

    /** Brings the library into use, if it was not. */
    void noteUse() {
        noteUse.run();
    }

    /** Returns whether Spring has been told to leave the doubly annotated members of a bean. */
    boolean hasClaimedMixed(String beanName) {
        return claimedMixed.contains(beanName);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> beanClass, String beanName) {
        if (!hooks.areInstalled()) {
            noteUseBy(beanClass);
            noteUseBy(hooks.factoryMethodOf(beanName));
        }
        hooks.keep();
        inference.noteSpringWorksOn(beanName);
        if (Infrastructure.has(beanClass)) {
            return null;
        }
        if (catalog.local(beanName) != null || models.of(beanClass).usesInject()) {
            RequestInference.chain().requireDepth(0, beanClass);
        }
        statics.inject(models.of(beanClass));
        if (isFromCreateBean(beanClass, beanName)) {
            inference.beginCreateBean(beanClass);
        }
        return null;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        inference.endCreateBean(beanName);
        if (!hooks.areInstalled()) {
            noteUseBy(AopUtils.getTargetClass(bean));
        }
        return bean;
    }

    /** Notes a use that no definition showed at start-up: the bean came later, or its definition names a supertype. */
    private void noteUseBy(Class<?> beanClass) {
        if (!Infrastructure.has(beanClass) && models.of(beanClass).usesInject()) {
            noteUse.run();
        }
    }

    private void noteUseBy(@Nullable Method factory) {
        if (factory != null
                && !Infrastructure.has(factory.getDeclaringClass())
                && Arrays.stream(factory.getParameters()).anyMatch(each -> each.isAnnotationPresent(Inject.class))) {
            noteUse.run();
        }
    }

    private boolean isFromCreateBean(Class<?> beanClass, String beanName) {
        return beanName.equals(beanClass.getName()) && hooks.misses(beanName);
    }

    @Override
    public boolean postProcessAfterInstantiation(Object bean, String beanName) {
        inference.noteSpringWorksOn(beanName);
        return true;
    }

    @Override
    public Constructor<?> @Nullable [] determineCandidateConstructors(Class<?> beanClass, String beanName) {
        if (Infrastructure.has(beanClass)) {
            return null;
        }

        ConstructorChoice choice = models.of(beanClass).constructor();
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
        List<Member> mixed = Infrastructure.has(beanType)
                ? List.of()
                : catalog.modelOf(beanType, beanName, models).mixed();
        if (!mixed.isEmpty()) {
            mixed.forEach(definition::registerExternallyManagedConfigMember);
            claimedMixed.add(beanName);
        }
        if (inference.pendingInstance(beanName) != null) {
            definition.setAttribute(PlanCache.PROCESSED, true);
        }
        ServiceDefinition service = catalog.local(beanName);
        if (service == null && definition.isSingleton() && !Infrastructure.has(beanType)) {
            checkNotAService(definition, beanType, beanName);
        } else if (service != null
                && definition.getFactoryMethodName() == null
                && beanType == service.type()
                && !service.isClosedForm()
                && !catalog.decoratorsOf(service).isEmpty()) {
            // Spring would otherwise read the type arguments from the decorator's class.
            definition.setTargetType(beanType);
        }
        for (BeanPostProcessor standIn : pipeline.standInsFor(beanName)) {
            ((MergedBeanDefinitionPostProcessor) standIn)
                    .postProcessMergedBeanDefinition(definition, beanType, beanName);
        }
    }

    @Override
    public void resetBeanDefinition(String beanName) {
        catalog.changes().noteDefinitionReset();
    }

    /** A service that registration could not see must not silently become a singleton. */
    private void checkNotAService(RootBeanDefinition definition, Class<?> beanType, String beanName) {
        MergedAnnotation<Service> annotation = ServiceDefinition.annotationOf(beanType);
        if (!annotation.isPresent()
                || (annotation.getEnum("lifetime", Lifetime.class) == Lifetime.SINGLETON
                        && ServiceDefinition.perIn(annotation) == null)) {
            return;
        }
        Method factory = definition.getResolvedFactoryMethod();
        if (factory == null && definition.hasBeanClass() && definition.getBeanClass() == beanType) {
            throw RequestInference.chain()
                    .failure(Finding.invalid(
                            beanType.getName(),
                            "It was registered too late to get its lifetime, and would be a singleton.",
                            "register it before the context is refreshed, or call Injector.create("
                                    + Names.simple(beanType) + ".class)."));
        }
        if (factory == null
                || !AnnotatedElementUtils.hasAnnotation(factory, org.springframework.context.annotation.Scope.class)) {
            logger.warn("The bean '" + beanName + "' is a singleton although " + beanType.getName()
                    + " is a @Service with another lifetime." + " Declare " + Names.simple(beanType)
                    + " as the bean's type, or say @Scope(\"singleton\") on its @Bean method.");
        }
    }
}
