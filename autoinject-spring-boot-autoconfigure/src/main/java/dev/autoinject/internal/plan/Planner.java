package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.DependencyReader;
import dev.autoinject.internal.resolution.Resolution;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/** Makes one service's plan, or says why it has to stay on Spring's path. When in doubt, it refuses. */
final class Planner {
    private final Resolution resolution;
    private final boolean hasStandIns;
    private final Planned service;
    private final Plans.Trial trial;
    private final Class<?> type;
    private final Interests interests;

    Planner(Resolution resolution, Planned service, Plans.Trial trial, boolean hasStandIns) {
        this.resolution = resolution;
        this.hasStandIns = hasStandIns;
        this.service = service;
        this.trial = trial;
        this.type = service.definition().type();
        this.interests = new Interests(type, trial.replaced());
    }

    @Nullable
    String refusal() {
        ServiceDefinition definition = service.definition();
        if (trial.constructed() != type
                || !resolution.dependencies().isConstructedByLibrary(Candidate.of(definition))
                || FactoryBean.class.isAssignableFrom(type)) {
            return "a factory, or Spring itself, constructs it";
        }
        if (Aware.class.isAssignableFrom(type)) {
            return "it has Aware callbacks";
        }
        RootBeanDefinition bean =
                definition.kind().isBean() ? Beans.definitionOf(resolution.beanFactory(), definition.name()) : null;
        if (bean != null ? hasOwnSteps(bean) : hasStandIns && interests.hasOthersAnnotations()) {
            return "its bean definition, or Spring AOT, adds steps of its own";
        }
        if (InitializingBean.class.isAssignableFrom(type)
                && ClassUtils.getMethod(type, "afterPropertiesSet").getAnnotations().length > 0) {
            return "afterPropertiesSet() is annotated, and may be called as @PostConstruct";
        }
        return trial.generation().processors.stream()
                .filter(Interests::needsSpring)
                .findFirst()
                .map(processor ->
                        "the post-processor " + processor.getClass().getName() + " takes part in instantiation")
                .orElse(null);
    }

    private static boolean hasOwnSteps(RootBeanDefinition bean) {
        return bean.hasPropertyValues()
                || bean.getInitMethodNames() != null
                || bean.getDependsOn() != null
                || bean.isSynthetic()
                || bean.getResolvedAutowireMode() != AbstractBeanDefinition.AUTOWIRE_NO
                || !(bean.getInstanceSupplier() instanceof DependencyReader.Constructing supplier
                        && supplier.onlyConstructs());
    }

    Plan plan(HandleComposer composer) {
        List<BeanPostProcessor> hooks = trial.generation().processors.stream()
                .filter(interests::mayHaveInterest)
                .toList();
        String reason = reasonToInterpret(hooks);
        if (reason == null) {

            MethodHandle handle = composer.compose();
            if (handle != null) {
                return new Plan(
                        service,
                        trial.generation(),
                        hooks,
                        handle,
                        composer.size(),
                        "no post-processor has an interest in it");
            }
            reason = composer.obstacle();
        }
        return new Plan(service, trial.generation(), withAdviceReplayed(hooks), null, 0, reason);
    }

    /** Another's post-processor may rely on its place among the advising ones, so with one of those nothing changes. */
    private static List<BeanPostProcessor> withAdviceReplayed(List<BeanPostProcessor> hooks) {
        List<BeanPostProcessor> advising =
                hooks.stream().filter(Interests::isAdvising).toList();
        if (advising.isEmpty() || !hooks.stream().allMatch(Interests::isKnown)) {
            return hooks;
        }
        List<BeanPostProcessor> replayed = new ArrayList<>(hooks);
        replayed.set(hooks.indexOf(advising.get(0)), new AdviceReplay(advising));
        replayed.removeIf(Interests::isAdvising);
        return replayed;
    }

    private @Nullable String reasonToInterpret(List<BeanPostProcessor> hooks) {
        if (!hooks.isEmpty()) {
            return "each instance goes to "
                    + hooks.stream()
                            .map(hook -> ClassUtils.getShortName(hook.getClass()))
                            .collect(Collectors.joining(", "));
        }
        if (InitializingBean.class.isAssignableFrom(type) || service.hasDisposalMethods()) {
            return "it has lifecycle callbacks";
        }
        return service.isDecorated() || service.definition().kind() == ServiceDefinition.Kind.DECORATOR
                ? "it is decorated, or a decorator"
                : null;
    }
}
