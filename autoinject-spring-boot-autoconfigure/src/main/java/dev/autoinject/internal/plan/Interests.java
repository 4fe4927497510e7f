package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.Hierarchy;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.context.annotation.CommonAnnotationBeanPostProcessor;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Which post-processors may have an interest in a class. Only Spring's own, each known by its exact class, are ever
 * left out; a subclass or any other is called for every instance. Classes go by simple name, since Boot 4 moved many.
 */
final class Interests {
    /** These look only at definitions or at singletons; or, as for {@code @Autowired}, {@link PopulationSteps} knows their work. */
    private static final Set<String> INDIFFERENT = Set.of(
            "BeanPostProcessorChecker",
            "ApplicationListenerDetector",
            "WrapEarlyBeanPostProcessor",
            "AutowiredAnnotationBeanPostProcessor");

    private static final Set<String> BY_AWARE = Set.of(
            "ApplicationContextAwareProcessor",
            "ImportAwareBeanPostProcessor",
            "LoadTimeWeaverAwareProcessor",
            "ServletContextAwareProcessor",
            "WebApplicationContextServletContextAwareProcessor");

    private static final Set<String> SUPPLYING =
            Set.of("CommonAnnotationBeanPostProcessor", "PersistenceAnnotationBeanPostProcessor");

    /** These act on annotations: the key is the post-processor, the value how their names start. */
    private static final Map<String, String> BY_ANNOTATION = Map.of(
            "ConfigurationPropertiesBindingPostProcessor", "org.springframework.boot.context.properties.",
            "ScheduledAnnotationBeanPostProcessor", "org.springframework.scheduling.annotation.Schedule",
            "JmsListenerAnnotationBeanPostProcessor", "org.springframework.jms.annotation.",
            "MockitoPostProcessor", "org.springframework.boot.test.mock.");

    /** These wrap a bean or do nothing, and decide once per class or bean name. */
    private static final Set<String> ADVISING = Set.of(
            "InfrastructureAdvisorAutoProxyCreator",
            "AnnotationAwareAspectJAutoProxyCreator",
            "AspectJAwareAdvisorAutoProxyCreator",
            "AsyncAnnotationBeanPostProcessor",
            "MethodValidationPostProcessor",
            "FilteredMethodValidationPostProcessor",
            "PersistenceExceptionTranslationPostProcessor",
            "RetryAnnotationBeanPostProcessor",
            "ConcurrencyLimitBeanPostProcessor",
            "SpyPostProcessor");

    /** These configure one kind of infrastructure object: the key is the post-processor, the value that kind. */
    private static final Map<String, String> BY_TYPE = Map.ofEntries(
            Map.entry("WebServerFactoryCustomizerBeanPostProcessor", "WebServerFactory"),
            Map.entry("ErrorPageRegistrarBeanPostProcessor", "ErrorPageRegistry"),
            Map.entry("AsyncConfigurerWrapperConfiguration", "AsyncConfigurer"),
            Map.entry("MeterRegistryPostProcessor", "MeterRegistry"),
            Map.entry("ObservationRegistryPostProcessor", "ObservationRegistry"),
            Map.entry("HealthEndpointGroupsBeanPostProcessor", "HealthEndpointGroups"),
            Map.entry("HikariJdbcConnectionDetailsBeanPostProcessor", "DataSource"),
            Map.entry("ProjectingArgumentResolverBeanPostProcessor", "RequestMappingHandlerAdapter"),
            Map.entry("MetricsRepositoryMethodInvocationListenerBeanPostProcessor", "RepositoryFactoryBeanSupport"));

    /** The beans that mark, in a definition, the members that they will handle. The key is the class. */
    private static final Map<String, String> MARKING = Map.of(
            "AutowiredAnnotationBeanPostProcessor", AnnotationConfigUtils.AUTOWIRED_ANNOTATION_PROCESSOR_BEAN_NAME,
            "CommonAnnotationBeanPostProcessor", AnnotationConfigUtils.COMMON_ANNOTATION_PROCESSOR_BEAN_NAME,
            "PersistenceAnnotationBeanPostProcessor", AnnotationConfigUtils.PERSISTENCE_ANNOTATION_PROCESSOR_BEAN_NAME);

    private final SingletonBeanRegistry singletons;
    private final Class<?> type;
    private final PlanCache.Trial trial;
    private final Set<String> annotations;

    /** A method of a post-processor that Spring calls for each instance. */
    enum Step {
        AFTER_INSTANTIATION("postProcessAfterInstantiation", Object.class, String.class),
        PROPERTIES("postProcessProperties", PropertyValues.class, Object.class, String.class),
        BEFORE_INITIALIZATION("postProcessBeforeInitialization", Object.class, String.class),
        AFTER_INITIALIZATION("postProcessAfterInitialization", Object.class, String.class);

        private final String method;

        @SuppressWarnings("ImmutableEnumChecker")
        private final Class<?>[] parameters;

        Step(String method, Class<?>... parameters) {
            this.method = method;
            this.parameters = parameters;
        }

        /** Spring's default does nothing, whoever inherits it. */
        boolean isOverriddenBy(BeanPostProcessor processor) {
            try {
                Class<?> declaring =
                        processor.getClass().getMethod(method, parameters).getDeclaringClass();
                return declaring != BeanPostProcessor.class && declaring != InstantiationAwareBeanPostProcessor.class;
            } catch (NoSuchMethodException | LinkageError unreadable) {
                return true;
            }
        }
    }

    Interests(SingletonBeanRegistry singletons, Class<?> type, PlanCache.Trial trial) {
        this.singletons = singletons;
        this.type = type;
        this.trial = trial;
        this.annotations = Hierarchy.supertypes(type).stream()
                .filter(each -> !Hierarchy.isPlatform(each))
                .flatMap(each -> Stream.<AnnotatedElement[]>of(
                        new AnnotatedElement[] {each}, each.getDeclaredFields(), each.getDeclaredMethods()))
                .flatMap(Arrays::stream)
                .flatMap(element -> MergedAnnotations.from(element).stream())
                .map(annotation -> annotation.getType().getName())
                .collect(Collectors.toSet());
    }

    /** Returns whether a post-processor has to be called in a step. */
    boolean takesPart(BeanPostProcessor processor, Step step) {
        if (processor.getClass() == CommonAnnotationBeanPostProcessor.class && !isUnknown(processor)) {
            return step == Step.BEFORE_INITIALIZATION
                    && !trial.definition().getExternallyManagedInitMethods().isEmpty();
        }
        if (isAdvising(processor) && step != Step.AFTER_INITIALIZATION) {
            return false;
        }
        return mayHaveInterest(processor) && step.isOverriddenBy(processor);
    }

    /** Returns whether a post-processor may want to see an instance destroyed. */
    boolean mayDestroy(BeanPostProcessor processor, boolean hasSuppliedMembers) {
        return processor instanceof DestructionAwareBeanPostProcessor
                && (suppliesMembers(processor) ? hasSuppliedMembers : mayHaveInterest(processor));
    }

    /** Returns whether another post-processor may have claimed members that this one seems to inject. */
    @SuppressWarnings("ReferenceEquality")
    boolean mayShareMembers(BeanPostProcessor autowiring) {
        List<BeanPostProcessor> all = trial.processors();
        return all.stream().anyMatch(each -> each != autowiring && each instanceof AutowiredAnnotationBeanPostProcessor)
                || all.subList(0, all.indexOf(autowiring)).stream()
                        .anyMatch(each -> each instanceof MergedBeanDefinitionPostProcessor && isUnknown(each));
    }

    /** Returns whether it is one of Spring's that inject {@code @Resource} and the like, and list those members in the definition. */
    boolean suppliesMembers(BeanPostProcessor processor) {
        return SUPPLYING.contains(springName(processor));
    }

    boolean isAdvising(BeanPostProcessor processor) {
        return ADVISING.contains(springName(processor))
                || (processor instanceof Selective && processor instanceof AbstractAdvisingBeanPostProcessor);
    }

    boolean isUnknown(BeanPostProcessor processor) {
        String name = springName(processor);
        return !(processor instanceof PlanCache.PartOfPlan || processor instanceof Selective)
                && Stream.of(INDIFFERENT, BY_AWARE, SUPPLYING, ADVISING, BY_ANNOTATION.keySet(), BY_TYPE.keySet())
                        .noneMatch(known -> known.contains(name));
    }

    private boolean mayHaveInterest(BeanPostProcessor processor) {
        if (processor instanceof Selective selective) {
            return selective.hasInterestIn(type);
        }
        String name = springName(processor);
        if (BY_AWARE.contains(name)) {
            return Aware.class.isAssignableFrom(type);
        }
        if (ADVISING.contains(name)) {
            return trial.replaced() || mayHaveMissedTrial(processor);
        }
        String prefix = BY_ANNOTATION.get(name);
        if (prefix != null) {
            return annotations.stream().anyMatch(annotation -> annotation.startsWith(prefix));
        }
        String watched = BY_TYPE.get(name);
        return watched == null
                ? isUnknown(processor)
                : Hierarchy.supertypes(type).stream()
                        .anyMatch(each -> each.getSimpleName().equals(watched));
    }

    /** An earlier post-processor can end the step for one instance, by returning {@code null}. */
    private boolean mayHaveMissedTrial(BeanPostProcessor processor) {
        List<BeanPostProcessor> all = trial.processors();
        return all.subList(0, all.indexOf(processor)).stream()
                .anyMatch(each -> isUnknown(each) && Step.AFTER_INITIALIZATION.isOverriddenBy(each));
    }

    private String springName(BeanPostProcessor processor) {
        Class<?> named = processor.getClass().isAnonymousClass()
                ? processor.getClass().getEnclosingClass()
                : processor.getClass();
        String name = named != null && named.getName().startsWith("org.springframework.") ? named.getSimpleName() : "";
        // A further one may have come after the definition was marked, and then handles members that it does not list.
        String bean = MARKING.get(name);
        return bean == null || processor.equals(singletons.getSingleton(bean)) ? name : "";
    }
}
