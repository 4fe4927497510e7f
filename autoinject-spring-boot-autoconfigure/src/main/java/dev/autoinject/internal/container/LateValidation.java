package dev.autoinject.internal.container;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.LooseBeans;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.validation.Validator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Decides a bean's undecided points just before it is created. If it cannot be served, start-up fails with the whole
 * report rather than with that one point.
 */
final class LateValidation implements InstantiationAwareBeanPostProcessor {
    private final DefaultListableBeanFactory beanFactory;
    private final Resolution resolution;
    private final CandidateResolver resolver;
    private final Validator validator;
    private final Map<String, List<InjectionPoint>> undecided;

    private LateValidation(Resolution resolution, Validator validator) {
        this.resolution = resolution;
        this.beanFactory = resolution.beanFactory();
        this.resolver = resolution.resolver();
        this.validator = validator;
        this.undecided = new ConcurrentHashMap<>(validator.openPoints());
    }

    /** Watches the beans that the last validation left undecided, if there are any. */
    static void start(Resolution resolution, Validator validator) {
        if (!validator.openPoints().isEmpty()) {
            resolution.beanFactory().addBeanPostProcessor(new LateValidation(resolution, validator));
        }
    }

    static void stop(DefaultListableBeanFactory beanFactory) {
        beanFactory.getBeanPostProcessors().removeIf(LateValidation.class::isInstance);
    }

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> beanClass, String beanName) {
        List<InjectionPoint> points = undecided.remove(beanName);
        if (points == null || points.stream().allMatch(point -> isServed(point, beanName))) {
            return null;
        }
        // What the bean needs anyway may create or register what it lacks.
        singletonsNeededBy(beanName, beanClass).forEach(this::create);
        if (!points.stream().allMatch(point -> serve(point, beanName))) {
            // Start-up is lost. The other points get their chance too, so that the report has no false entry.
            Map<String, List<InjectionPoint>> all = validator.openPoints();
            undecided.clear();
            all.forEach((name, others) -> others.forEach(point -> serveIfPossible(point, name)));
            validator.validate(CandidateResolver.Knowledge.EVERYTHING);
        }
        return null;
    }

    private List<String> singletonsNeededBy(String name, Class<?> type) {
        Candidate bean = new Candidate(name, type, resolution.catalog().local(name), null);
        return resolution.dependencies().read(bean, CandidateResolver.Knowledge.DEFINITIONS, point -> true).stream()
                .filter(Dependency::isEager)
                .flatMap(dependency -> dependency.selection().injected().stream())
                .filter(this::isSingleton)
                .map(Candidate::name)
                .toList();
    }

    private boolean isSingleton(Candidate candidate) {
        return candidate.external() == null
                && beanFactory.containsBeanDefinition(candidate.name())
                && beanFactory.getMergedBeanDefinition(candidate.name()).isSingleton();
    }

    private void serveIfPossible(InjectionPoint point, String consumer) {
        try {
            serve(point, consumer);
        } catch (BeanCreationException failure) {
            LogFactory.getLog(LateValidation.class)
                    .debug("Cannot tell whether a bean would serve " + consumer, failure);
        }
    }

    /** Creates the beans that may serve a point until one does, and returns whether one did. */
    private boolean serve(InjectionPoint point, String consumer) {
        if (isServed(point, consumer)) {
            return true;
        }
        Selection selection = resolver.select(point, consumer);
        // The class of a rival may have a priority.
        List<String> names = selection.outcome() == Selection.Outcome.AMBIGUOUS
                ? selection.chosen().stream()
                        .filter(this::isEagerSingleton)
                        .map(Candidate::name)
                        .toList()
                : new LooseBeans(beanFactory).thatMayBe(point.wanted().toClass());
        for (String name : names) {
            if (create(name) && isServed(point, consumer)) {
                return true;
            }
        }
        return false;
    }

    private boolean isServed(InjectionPoint point, String consumer) {
        Selection.Outcome outcome = resolver.select(point, consumer).outcome();
        return outcome != Selection.Outcome.NONE && outcome != Selection.Outcome.AMBIGUOUS;
    }

    private boolean isEagerSingleton(Candidate candidate) {
        return isSingleton(candidate)
                && !beanFactory.getMergedBeanDefinition(candidate.name()).isLazyInit();
    }

    private boolean create(String name) {
        if (beanFactory.isCurrentlyInCreation(name)) {
            return false;
        }
        try {
            beanFactory.getBean(name);
            return true;
        } catch (BeanCreationException failure) {
            // A bean that needs the one being created cannot be what that one needs.
            if (failure.contains(BeanCurrentlyInCreationException.class)) {
                return false;
            }
            throw failure;
        }
    }
}
