package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Revision;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Makes one service's plan, or says why it has to stay on Spring's path. When in doubt, it refuses. */
final class PlanCompiler {
    private final PlanDraft draft = new PlanDraft();
    private final PlanCache.Toolkit toolkit;
    private final PlanCache plans;
    private final PlannableService service;
    private final PlanCache.Trial trial;
    private final Revision revision;
    private final DefaultListableBeanFactory beanFactory;
    private @Nullable String refusal;

    PlanCompiler(
            PlanCache.Toolkit toolkit,
            PlanCache plans,
            PlannableService service,
            PlanCache.Trial trial,
            Revision revision) {
        this.toolkit = toolkit;
        this.plans = plans;
        this.service = service;
        this.trial = trial;
        this.revision = revision;
        this.beanFactory = toolkit.resolution().beanFactory();
    }

    /** Returns the plan, or {@code null} if there is a {@link #refusal()}. */
    @Nullable
    Plan plan() {
        refusal = obstacle();
        try {
            return refusal == null ? compose() : null;
        } catch (IllegalAccessException inaccessible) {
            refusal = "it cannot be reached by a method handle: " + inaccessible.getMessage();
            return null;
        }
    }

    String refusal() {
        return Objects.requireNonNull(refusal);
    }

    private @Nullable String obstacle() {
        if (!Reliance.PLANS.isAvailable()) {
            return "this version of Spring lacks a step that plans call";
        }
        ServiceDefinition definition = service.definition();
        RootBeanDefinition bean = trial.definition();
        if (trial.constructed() != definition.type()
                || !toolkit.resolution().dependencies().isConstructedByLibrary(Candidate.of(definition))
                || FactoryBean.class.isAssignableFrom(definition.type())) {
            return "a factory, or Spring itself, constructs it";
        }
        if (bean.isSynthetic()
                || bean.getResolvedAutowireMode() != AbstractBeanDefinition.AUTOWIRE_NO
                || bean.getDependencyCheck() != AbstractBeanDefinition.DEPENDENCY_CHECK_NONE
                || !dependsOn().stream().allMatch(beanFactory::containsSingleton)) {
            return "its bean definition adds steps of its own";
        }
        boolean annotated = !bean.getExternallyManagedInitMethods().isEmpty()
                || !bean.getExternallyManagedConfigMembers().isEmpty();
        return annotated && toolkit.hasStandIns().getAsBoolean()
                ? "Spring AOT has generated no code for its annotations"
                : null;
    }

    private List<String> dependsOn() {
        return List.of(Objects.requireNonNullElse(trial.definition().getDependsOn(), new String[0]));
    }

    private Plan compose() throws IllegalAccessException {
        ServiceDefinition definition = service.definition();
        dependsOn().forEach(plans::watch);
        draft.assumptions.add(this::hasSameDefinition);
        PointHandles points = new PointHandles(toolkit, plans, definition, revision, draft);
        InjectionSteps injection = new InjectionSteps(toolkit, definition, points, draft);
        Interests interests = new Interests(beanFactory, definition.type(), trial);
        MethodHandle construct = injection.constructor(trial.definition());
        PopulationSteps population = new PopulationSteps(toolkit, definition, trial, interests, injection, draft);
        MethodHandle populate = population.compose();
        MethodHandle initialize = new InitializationSteps(
                        toolkit,
                        definition,
                        trial,
                        interests,
                        () -> Advisors.of(toolkit.resolution(), plans, draft),
                        draft)
                .compose();

        List<BeanPostProcessor> destroyers = trial.processors().stream()
                .filter(each -> interests.mayDestroy(each, population.leavesMembersToSpring()))
                .toList();
        destroyers.forEach(draft::calls);
        draft.notesRequest |= !destroyers.isEmpty();
        if (trial.injectedByOthers()) {
            draft.needsNotedRequest("a post-processor injects members of its own");
        }
        if (service.hasDisposalMethods()) {
            draft.needsNotedRequest(InitializationSteps.CALLBACKS);
        }
        if (service.isDecorated() || definition.kind() == ServiceDefinition.Kind.DECORATOR) {
            draft.needsNotedRequest("it is decorated, or a decorator");
        }
        MethodHandle finish =
                MethodHandles.foldArguments(MethodHandles.dropArguments(initialize, 1, Handles.CONTEXT), populate);
        return new Plan(definition.name(), revision, construct, finish, destroyers, draft);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean hasSameDefinition() {
        return service.beanDefinition() == trial.definition();
    }
}
