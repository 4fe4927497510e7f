package dev.autoinject.internal.spring;

import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.lifetime.SpringPipeline;
import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.PriorityOrdered;

/**
 * Injects the {@code @Inject} members of every bean, just after {@code @Autowired}. Spring moves the post-processors
 * that see merged definitions to the end, so this has to be one as well.
 */
public final class InjectionPostProcessor
        implements InstantiationAwareBeanPostProcessor,
                MergedBeanDefinitionPostProcessor,
                PriorityOrdered,
                PlanCache.PartOfPlan {

    private final DefaultListableBeanFactory beanFactory;
    private final RequestInference inference;
    private final MemberInjector members;
    private final SpringPipeline pipeline;
    private final DefinitionPostProcessor definitions;

    public InjectionPostProcessor(
            DefaultListableBeanFactory beanFactory,
            RequestInference inference,
            MemberInjector members,
            SpringPipeline pipeline,
            DefinitionPostProcessor definitions) {
        this.beanFactory = beanFactory;
        this.inference = inference;
        this.members = members;
        this.pipeline = pipeline;
        this.definitions = definitions;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE - 1;
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> beanType, String beanName) {
        // DefinitionPostProcessor does this step, ahead of Spring's.
    }

    @Override
    public PropertyValues postProcessProperties(PropertyValues properties, Object bean, String beanName) {
        noteConstructed(bean, beanName);
        for (BeanPostProcessor standIn : pipeline.standInsFor(beanName)) {
            ((InstantiationAwareBeanPostProcessor) standIn).postProcessProperties(properties, bean, beanName);
        }
        if (!Infrastructure.has(bean.getClass())) {
            inject(bean, beanName);
        }
        return properties;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        // Spring does not populate records, so this is the first sight of one that a factory made.
        if (bean instanceof Record) {
            noteConstructed(bean, beanName);
        }
        pipeline.standInsFor(beanName).forEach(standIn -> standIn.postProcessBeforeInitialization(bean, beanName));
        return bean;
    }

    private void noteConstructed(Object bean, String beanName) {
        PendingInstance pending = inference.pendingInstance(beanName);
        if (pending != null) {
            pending.constructed(bean);
        }
    }

    private void inject(Object bean, String beanName) {
        ClassModel model = members.modelOf(bean.getClass(), beanName);
        if (!model.usesInject()) {
            return;
        }
        definitions.noteUse();
        // With autowireBean there is no definition to tell Spring through, so it has injected the mixed members itself.
        boolean skipMixed = !model.mixed().isEmpty() && !definitions.hasClaimedMixed(beanName);
        ServiceRequest noted = inference.ofNotedBean(beanName);
        if (noted != null) {
            members.inject(bean, noted, skipMixed);
        } else {
            members.injectForeign(bean, beanFactory.containsBeanDefinition(beanName) ? beanName : null, skipMixed);
        }
    }
}
