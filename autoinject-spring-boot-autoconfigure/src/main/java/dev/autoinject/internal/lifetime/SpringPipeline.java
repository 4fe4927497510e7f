package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.SpringSteps;
import dev.autoinject.internal.request.RequestInference;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.context.annotation.CommonAnnotationBeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Sends an instance through all of Spring's creation steps, also when its class has no bean definition. */
public final class SpringPipeline {
    /** The class of the processor of {@code @PersistenceContext}, which is optional. */
    public static final String PERSISTENCE =
            "org.springframework.orm.jpa.support.PersistenceAnnotationBeanPostProcessor";

    private final SingletonSupplier<List<BeanPostProcessor>> standIns = SingletonSupplier.of(this::createStandIns);

    private final DefaultListableBeanFactory beanFactory;
    private final MemberInjector members;
    private final RequestInference inference;
    private final SpringSteps steps;

    /** Creates a context's pipeline. */
    public SpringPipeline(
            DefaultListableBeanFactory beanFactory,
            MemberInjector members,
            RequestInference inference,
            SpringSteps steps) {
        this.steps = steps;
        this.beanFactory = beanFactory;
        this.members = members;
        this.inference = inference;
    }

    Object create(ServiceRuntime runtime) {
        ServiceDefinition service = runtime.definition();
        if (service.kind().isBean()) {
            // getBean would take a product that makes another of its kind for a cycle.
            return !runtime.assisted.isEmpty() && beanFactory.isActuallyInCreation(service.name())
                    ? steps.createBean(service.name(), Objects.requireNonNull(runtime.beanDefinition()))
                    : beanFactory.getBean(service.name());
        }
        // It is kept, so that post-processors see it once, as they do a bean's, and what they add to it lasts.
        RootBeanDefinition definition =
                runtime.ownDefinition.updateAndGet(known -> known != null ? known : definitionOf(service));
        return steps.createBean(service.name(), Objects.requireNonNull(definition));
    }

    private RootBeanDefinition definitionOf(ServiceDefinition service) {
        RootBeanDefinition definition = new RootBeanDefinition(service.type());
        definition.setScope(BeanDefinition.SCOPE_PROTOTYPE);
        definition.setInstanceSupplier(() -> members.construct(service.type(), service.name()));
        return definition;
    }

    /**
     * Returns the annotation processors that a bean would otherwise go without. Spring AOT replaces them by generated
     * code, which covers only the bean definitions that it saw.
     */
    public List<BeanPostProcessor> standInsFor(String beanName) {
        List<BeanPostProcessor> processors = standIns.obtain();
        if (processors.isEmpty()) {
            return processors;
        }

        boolean unseen = beanFactory.containsBeanDefinition(beanName)
                ? beanFactory
                        .getBeanDefinition(beanName)
                        .hasAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE)
                : inference.pendingInstance(beanName) != null;
        return unseen ? processors : List.of();
    }

    /** Returns the processors that an instance went through. JPA's keeps it until it is told of its disposal. */
    List<BeanPostProcessor> processors() {
        return hasStandIns()
                ? Stream.concat(standIns.obtain().stream(), beanFactory.getBeanPostProcessors().stream())
                        .toList()
                : beanFactory.getBeanPostProcessors();
    }

    /** Returns whether Spring AOT has replaced the annotation processors. */
    public boolean hasStandIns() {
        return !standIns.obtain().isEmpty();
    }

    private List<BeanPostProcessor> createStandIns() {
        if (beanFactory.containsBeanDefinition(AnnotationConfigUtils.AUTOWIRED_ANNOTATION_PROCESSOR_BEAN_NAME)) {
            return List.of();
        }
        CommonAnnotationBeanPostProcessor common = new CommonAnnotationBeanPostProcessor();
        common.setBeanFactory(beanFactory);
        AutowiredAnnotationBeanPostProcessor autowired = new AutowiredAnnotationBeanPostProcessor();
        autowired.setBeanFactory(beanFactory);
        ClassLoader loader = beanFactory.getBeanClassLoader();
        if (!ClassUtils.isPresent(PERSISTENCE, loader)
                || !ClassUtils.isPresent("jakarta.persistence.EntityManagerFactory", loader)) {
            return List.of(common, autowired);
        }
        Object persistence = BeanUtils.instantiateClass(ClassUtils.resolveClassName(PERSISTENCE, loader));
        ((BeanFactoryAware) persistence).setBeanFactory(beanFactory);
        return List.of((BeanPostProcessor) persistence, common, autowired);
    }
}
