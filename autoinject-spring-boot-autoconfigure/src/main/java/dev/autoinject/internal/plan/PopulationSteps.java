package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.request.ServiceRequest;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Composes the step in which Spring populates an instance: each post-processor in its place, then the property values. */
final class PopulationSteps {
    private static final Set<String> AUTOWIRED = Set.of(
            Autowired.class.getName(),
            org.springframework.beans.factory.annotation.Value.class.getName(),
            "jakarta.inject.Inject");
    private static final Set<String> SUPPLIED = Set.of(
            "jakarta.annotation.Resource",
            "jakarta.ejb.EJB",
            "jakarta.persistence.PersistenceContext",
            "jakarta.persistence.PersistenceUnit");

    /** The type of what remains to be done, given the property values so far. */
    private static final MethodType REST = InjectionSteps.STEP.insertParameterTypes(0, Object.class);

    private final SpringSteps steps;
    private final ServiceDefinition service;
    private final PlanCache.Trial trial;
    private final Interests interests;
    private final InjectionSteps injection;
    private final PlanDraft draft;

    /** The members that post-processors have said they inject, in the order in which they do. */
    private final List<Member> managed;

    private final List<Member> autowired;

    PopulationSteps(
            PlanCache.Toolkit toolkit,
            ServiceDefinition service,
            PlanCache.Trial trial,
            Interests interests,
            InjectionSteps injection,
            PlanDraft draft) {
        List<Member> mixed = toolkit.resolution().models().of(service).mixed();
        this.steps = toolkit.steps();
        this.service = service;
        this.trial = trial;
        this.interests = interests;
        this.injection = injection;
        this.draft = draft;
        this.managed = trial.definition().getExternallyManagedConfigMembers().stream()
                .filter(member -> !mixed.contains(member))
                .toList();
        this.autowired = managed.stream()
                .filter(member -> has(member, AUTOWIRED) && !has(member, SUPPLIED))
                .toList();
    }

    private static boolean has(Member member, Set<String> annotations) {
        return SpringAnnotations.has((AnnotatedElement) member, annotations);
    }

    /** Returns whether it has members such as a {@code @Resource}. */
    boolean leavesMembersToSpring() {
        return managed.size() > autowired.size();
    }

    /** Returns a step of the type {@link InjectionSteps#STEP}. */
    MethodHandle compose() throws IllegalAccessException {
        if (service.type().isRecord()) {
            return MethodHandles.empty(InjectionSteps.STEP);
        }
        List<InstantiationAwareBeanPostProcessor> processors = trial.processors().stream()
                .filter(InstantiationAwareBeanPostProcessor.class::isInstance)
                .map(InstantiationAwareBeanPostProcessor.class::cast)
                .toList();
        MethodHandle populate = MethodHandles.insertArguments(
                properties(processors), 0, trial.definition().getPropertyValues());
        String name = service.name();
        for (int i = processors.size() - 1; i >= 0; i--) {
            InstantiationAwareBeanPostProcessor processor = processors.get(i);
            if (interests.takesPart(processor, Interests.Step.AFTER_INSTANTIATION)) {
                note(processor);
                MethodHandle goesOn = Handles.test(
                        (bean, unused) -> processor.postProcessAfterInstantiation(Objects.requireNonNull(bean), name));
                populate = MethodHandles.guardWithTest(
                        goesOn.asType(MethodType.methodType(boolean.class, Object.class, ServiceRequest.class)),
                        populate,
                        MethodHandles.empty(InjectionSteps.STEP));
            }
        }
        return populate;
    }

    private MethodHandle properties(List<InstantiationAwareBeanPostProcessor> processors)
            throws IllegalAccessException {
        List<UnaryOperator<MethodHandle>> stages = new ArrayList<>();
        boolean mayHaveValues = trial.definition().hasPropertyValues();
        if (mayHaveValues) {
            draft.needsNotedRequest("its definition sets properties");
        }
        for (InstantiationAwareBeanPostProcessor processor : processors) {
            List<MethodHandle> direct = null;
            if (processor instanceof PlanCache.PartOfPlan) {
                direct = Interests.Step.PROPERTIES.isOverriddenBy(processor) ? injection.ownMembers() : List.of();
            } else if (processor.getClass() == AutowiredAnnotationBeanPostProcessor.class
                    && !interests.isUnknown(processor)) {
                direct = inPlaceOf(processor, mayHaveValues);
            } else if (interests.suppliesMembers(processor)
                    ? !leavesMembersToSpring()
                    : !interests.takesPart(processor, Interests.Step.PROPERTIES)) {
                direct = List.of();
            } else {
                mayHaveValues |= !interests.suppliesMembers(processor);
            }
            if (direct == null) {
                note(processor);
                stages.add(rest -> calling(processor, rest));
            } else {
                direct.forEach(step -> stages.add(rest -> MethodHandles.foldArguments(rest, 1, step)));
            }
        }
        MethodHandle rest = mayHaveValues ? applyValues() : MethodHandles.empty(REST);
        for (int i = stages.size() - 1; i >= 0; i--) {
            rest = stages.get(i).apply(rest);
        }
        return rest;
    }

    /** Returns the steps that do the work of {@code @Autowired}'s post-processor, unless there is any doubt what that is. */
    private @Nullable List<MethodHandle> inPlaceOf(BeanPostProcessor processor, boolean mayHaveValues)
            throws IllegalAccessException {
        if (managed.stream().allMatch(member -> has(member, SUPPLIED) && !has(member, AUTOWIRED))) {
            return List.of();
        }
        boolean understood = managed.stream().allMatch(member -> has(member, SUPPLIED) != has(member, AUTOWIRED));
        // A property value replaces the call of its setter.
        if (!understood
                || interests.mayShareMembers(processor)
                || (mayHaveValues && autowired.stream().anyMatch(Method.class::isInstance))) {
            return null;
        }
        List<MethodHandle> direct = new ArrayList<>();
        for (Member member : autowired) {
            MethodHandle step = injection.springsMember(member);
            if (step == null) {
                return null;
            }
            direct.add(step);
        }
        return direct;
    }

    /** A post-processor may resolve injection points, for which the request must have been noted on the thread. */
    private void note(BeanPostProcessor processor) {
        if (interests.isUnknown(processor)) {
            draft.needsNotedRequest(
                    "the post-processor " + processor.getClass().getName() + " takes part in instantiation");
        } else {
            draft.notesRequest = true;
            draft.calls(processor);
        }
    }

    /** A result of {@code null} ends the population. */
    private MethodHandle calling(InstantiationAwareBeanPostProcessor processor, MethodHandle rest) {
        String name = service.name();
        MethodHandle call =
                Handles.of((values, bean) -> processor.postProcessProperties((PropertyValues) values, bean, name));
        MethodHandle goOn = MethodHandles.guardWithTest(
                Handles.test((values, bean) -> values != null), rest, MethodHandles.empty(REST));
        return MethodHandles.foldArguments(MethodHandles.dropArguments(goOn, 1, Object.class), call);
    }

    private MethodHandle applyValues() {
        SpringSteps spring = steps;
        String name = service.name();
        RootBeanDefinition definition = trial.definition();
        MethodHandle apply = Handles.of((values, bean) -> {
            if (!((PropertyValues) values).isEmpty()) {
                spring.applyPropertyValues(name, definition, bean, (PropertyValues) values);
            }
            return null;
        });
        return MethodHandles.dropArguments(apply, 2, Handles.CONTEXT).asType(REST);
    }
}
