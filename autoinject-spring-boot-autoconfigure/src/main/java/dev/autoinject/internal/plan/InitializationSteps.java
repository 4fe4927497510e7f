package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.ServiceDefinition;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.annotation.CommonAnnotationBeanPostProcessor;

/**
 * Composes the step in which Spring initialises an instance. Post-processors are left out only for the object that was
 * constructed: once one of them returns another, every later one is called.
 */
final class InitializationSteps {
    static final String CALLBACKS = "it has lifecycle callbacks";

    private final DefaultListableBeanFactory beanFactory;
    private final Class<?> type;
    private final boolean proxied;
    private final Interests interests;
    private final Supplier<Advisors> advisors;
    private final PlanDraft draft;
    private final Unabridged all;

    /** Spring's own way, from a post-processor on. */
    private record Unabridged(
            SpringSteps steps, String name, RootBeanDefinition definition, List<BeanPostProcessor> processors) {
        Object before(int from, Object bean) {
            Object current = bean;
            for (BeanPostProcessor processor : processors.subList(from, processors.size())) {
                Object next = processor.postProcessBeforeInitialization(current, name);
                if (next == null) {
                    break;
                }
                current = next;
            }
            steps.invokeInitMethods(name, definition, current);
            return after(0, current);
        }

        Object after(int from, Object bean) {
            return AdviceReplay.callEach(processors.subList(from, processors.size()), bean, name);
        }
    }

    InitializationSteps(
            PlanCache.Toolkit toolkit,
            ServiceDefinition service,
            PlanCache.Trial trial,
            Interests interests,
            Supplier<Advisors> advisors,
            PlanDraft draft) {
        this.beanFactory = toolkit.resolution().beanFactory();
        this.type = service.type();
        this.proxied = trial.proxied();
        this.interests = interests;
        this.advisors = advisors;
        this.draft = draft;
        this.all = new Unabridged(toolkit.steps(), service.name(), trial.definition(), trial.processors());
    }

    /** Returns an {@code (Object) -> Object}. */
    MethodHandle compose() {
        List<UnaryOperator<MethodHandle>> stages = new ArrayList<>();
        addAware(stages);
        addBefore(stages);
        addInitMethods(stages);
        addAfter(stages);
        MethodHandle rest = MethodHandles.identity(Object.class);
        for (int i = stages.size() - 1; i >= 0; i--) {
            rest = stages.get(i).apply(rest);
        }
        return rest;
    }

    private void addAware(List<UnaryOperator<MethodHandle>> stages) {
        if (!Aware.class.isAssignableFrom(type)) {
            return;
        }
        draft.costs.add("it has Aware callbacks");
        draft.notesRequest |=
                BeanFactoryAware.class.isAssignableFrom(type) || ApplicationContextAware.class.isAssignableFrom(type);
        DefaultListableBeanFactory factory = beanFactory;
        String name = all.name();
        stages.add(then(bean -> {
            if (bean instanceof BeanNameAware aware) {
                aware.setBeanName(name);
            }
            ClassLoader loader = factory.getBeanClassLoader();
            if (bean instanceof BeanClassLoaderAware aware && loader != null) {
                aware.setBeanClassLoader(loader);
            }
            if (bean instanceof BeanFactoryAware aware) {
                aware.setBeanFactory(factory);
            }
            return bean;
        }));
    }

    private void addBefore(List<UnaryOperator<MethodHandle>> stages) {
        Unabridged spring = all;
        String name = all.name();
        int count = all.processors().size();
        for (int i = 0; i < count; i++) {
            BeanPostProcessor processor = all.processors().get(i);
            int next = i + 1;
            if (interests.takesPart(processor, Interests.Step.BEFORE_INITIALIZATION)) {
                note(processor);
                stages.add(unlessReplaced(
                        bean -> processor.postProcessBeforeInitialization(bean, name),
                        (result, bean) -> result == null ? spring.before(count, bean) : spring.before(next, result)));
            }
        }
    }

    private void addInitMethods(List<UnaryOperator<MethodHandle>> stages) {
        Unabridged spring = all;
        boolean calledAlready = all.definition().getExternallyManagedInitMethods().stream()
                .anyMatch(method -> method.equals("afterPropertiesSet") || method.endsWith(".afterPropertiesSet"));
        if (all.definition().getInitMethodNames() != null) {
            draft.costs.add(CALLBACKS);
            stages.add(then(bean -> {
                spring.steps().invokeInitMethods(spring.name(), spring.definition(), bean);
                return bean;
            }));
        } else if (InitializingBean.class.isAssignableFrom(type) && !calledAlready) {
            draft.costs.add(CALLBACKS);
            stages.add(then(bean -> {
                ((InitializingBean) bean).afterPropertiesSet();
                return bean;
            }));
        }
    }

    /** Advising post-processors with nobody between them are replayed as one. */
    private void addAfter(List<UnaryOperator<MethodHandle>> stages) {
        Unabridged spring = all;
        String name = all.name();
        List<BeanPostProcessor> advising = new ArrayList<>();
        for (int i = 0; i < all.processors().size(); i++) {
            BeanPostProcessor processor = all.processors().get(i);
            int next = i + 1;
            if (!interests.takesPart(processor, Interests.Step.AFTER_INITIALIZATION)) {
                continue;
            }
            if (interests.isAdvising(processor)) {
                advising.add(processor);
                draft.notesRequest |= processor instanceof Selective;
            } else {
                addAdvice(stages, advising);
                note(processor);
                stages.add(unlessReplaced(
                        bean -> processor.postProcessAfterInitialization(bean, name),
                        (result, bean) -> result == null ? bean : spring.after(next, result)));
            }
        }
        addAdvice(stages, advising);
    }

    private void addAdvice(List<UnaryOperator<MethodHandle>> stages, List<BeanPostProcessor> advising) {
        if (!advising.isEmpty()) {
            if (proxied) {
                draft.costs.add("each instance gets a proxy");
            }
            List<BeanPostProcessor> group = List.copyOf(advising);
            String name = all.name();
            Class<?> advised = type;
            Advisors known = advisors.get();
            AdviceReplay replay = new AdviceReplay(group, name);
            stages.add(then(bean ->
                    known.areAsUsualFor(advised) ? replay.apply(bean) : AdviceReplay.callEach(group, bean, name)));
            advising.clear();
        }
    }

    private void note(BeanPostProcessor processor) {
        draft.notesRequest |= processor instanceof Selective;
        if (processor.getClass() == CommonAnnotationBeanPostProcessor.class) {
            draft.costs.add(CALLBACKS);
        } else {
            draft.calls(processor);
        }
    }

    private static UnaryOperator<MethodHandle> then(Handles.Unary step) {
        return rest -> MethodHandles.filterReturnValue(Handles.of(step), rest);
    }

    /** What to do with a result, perhaps {@code null}, that is not the object that was passed. */
    private interface Detour {
        Object take(@Nullable Object result, Object bean);
    }

    private static UnaryOperator<MethodHandle> unlessReplaced(Handles.Unary hook, Detour detour) {
        return rest -> MethodHandles.foldArguments(
                MethodHandles.guardWithTest(
                        Handles.SAME, MethodHandles.dropArguments(rest, 0, Object.class), Handles.of((Handles.Binary)
                                detour::take)),
                Handles.of(hook));
    }
}
