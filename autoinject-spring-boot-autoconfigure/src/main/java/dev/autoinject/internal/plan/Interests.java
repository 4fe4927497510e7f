package dev.autoinject.internal.plan;

import dev.autoinject.Service;
import dev.autoinject.internal.model.Hierarchy;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;

/**
 * Which post-processors may have an interest in a class. Only Spring's own, each known by its exact class, are ever
 * left out; a subclass or any other is called for every instance. Classes go by simple name, since Boot 4 moved many.
 */
final class Interests {
    /** These look only at definitions, at singletons, or at {@code Aware} classes, which take Spring's path anyway. */
    private static final Set<String> INDIFFERENT = Set.of(
            "ApplicationContextAwareProcessor",
            "BeanPostProcessorChecker",
            "ImportAwareBeanPostProcessor",
            "LoadTimeWeaverAwareProcessor",
            "ServletContextAwareProcessor",
            "WebApplicationContextServletContextAwareProcessor",
            "ApplicationListenerDetector",
            "WrapEarlyBeanPostProcessor");

    /** These act on annotations. */
    private static final Set<String> BY_ANNOTATION = Set.of(
            "AutowiredAnnotationBeanPostProcessor",
            "CommonAnnotationBeanPostProcessor",
            "PersistenceAnnotationBeanPostProcessor",
            "ConfigurationPropertiesBindingPostProcessor",
            "ScheduledAnnotationBeanPostProcessor",
            "JmsListenerAnnotationBeanPostProcessor",
            "MockitoPostProcessor");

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

    private static final Set<String> INERT_ANNOTATIONS = Set.of(
            "Nullable",
            "NonNull",
            "NullMarked",
            "Qualifier",
            "Named",
            "Order",
            "Primary",
            "Fallback",
            "Lazy",
            "Profile",
            "Deprecated",
            "SafeVarargs",
            "Metadata");

    private final Class<?> type;
    private final boolean replaced;
    private final boolean othersAnnotations;

    Interests(Class<?> type, boolean replaced) {
        this.type = type;
        this.replaced = replaced;
        this.othersAnnotations = Hierarchy.supertypes(type).stream()
                .filter(each -> !Hierarchy.isPlatform(each))
                .flatMap(each -> Stream.<AnnotatedElement[]>of(
                        new AnnotatedElement[] {each}, each.getDeclaredFields(), each.getDeclaredMethods()))
                .flatMap(Arrays::stream)
                .flatMap(element -> Arrays.stream(element.getDeclaredAnnotations()))
                .anyMatch(annotation -> !isInert(annotation.annotationType()));
    }

    /** Returns whether a post-processor can change how an instance is made, which only Spring's pipeline allows for. */
    static boolean needsSpring(BeanPostProcessor processor) {
        String name = springName(processor);
        return processor instanceof InstantiationAwareBeanPostProcessor
                && !(processor instanceof Plans.PartOfPlan || processor instanceof Selective)
                && !INDIFFERENT.contains(name)
                && !BY_ANNOTATION.contains(name)
                && !ADVISING.contains(name);
    }

    static boolean isAdvising(BeanPostProcessor processor) {
        return ADVISING.contains(springName(processor));
    }

    /** Returns whether it is one of Spring's that is known not to depend on the advising ones. */
    static boolean isKnown(BeanPostProcessor processor) {
        String name = springName(processor);
        return ADVISING.contains(name) || BY_ANNOTATION.contains(name) || BY_TYPE.containsKey(name);
    }

    boolean hasOthersAnnotations() {
        return othersAnnotations;
    }

    boolean mayHaveInterest(BeanPostProcessor processor) {
        if (processor instanceof Selective selective) {
            return selective.hasInterestIn(type);
        }
        String name = springName(processor);
        if (processor instanceof Plans.PartOfPlan || INDIFFERENT.contains(name)) {
            return false;
        }
        if (BY_ANNOTATION.contains(name)) {
            return othersAnnotations;
        }
        if (ADVISING.contains(name)) {
            return replaced;
        }
        String watched = BY_TYPE.get(name);
        return watched == null
                || Hierarchy.supertypes(type).stream()
                        .anyMatch(each -> each.getSimpleName().equals(watched));
    }

    private static String springName(BeanPostProcessor processor) {
        Class<?> named = processor.getClass().isAnonymousClass()
                ? processor.getClass().getEnclosingClass()
                : processor.getClass();
        return named != null && named.getName().startsWith("org.springframework.") ? named.getSimpleName() : "";
    }

    private static boolean isInert(Class<? extends Annotation> annotation) {
        String name = annotation.getName();
        return annotation.getPackageName().equals(Service.class.getPackageName())
                || (INERT_ANNOTATIONS.contains(annotation.getSimpleName())
                        && Stream.of("java.", "jakarta.", "kotlin.", "org.jspecify.", "org.springframework.")
                                .anyMatch(name::startsWith));
    }
}
