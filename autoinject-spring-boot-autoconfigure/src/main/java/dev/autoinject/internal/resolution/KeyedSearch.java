package dev.autoinject.internal.resolution;

import dev.autoinject.ServiceSource;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.MapKeys;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypeWording;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/** Keeps those of a map's possible elements that have a key for it. */
public final class KeyedSearch {
    private static final Log logger = LogFactory.getLog(KeyedSearch.class);

    private final DefaultListableBeanFactory beanFactory;
    private final TypeIndex types;
    private final InjectionPoint point;
    private final boolean mayCreate;

    KeyedSearch(DefaultListableBeanFactory beanFactory, TypeIndex types, InjectionPoint point, boolean mayCreate) {
        this.beanFactory = beanFactory;
        this.types = types;
        this.point = point;
        this.mayCreate = mayCreate;
    }

    /** Returns where a bean's keys may be written, in the order in which they count. */
    public static List<AnnotatedElement> bearersOf(BeanFactory beanFactory, Candidate candidate) {
        List<AnnotatedElement> bearers = new ArrayList<>();
        RootBeanDefinition definition = Beans.definitionOf(beanFactory, candidate.name());
        if (definition != null && definition.getDecoratedDefinition() != null) {
            definition = Beans.definitionOf(
                    beanFactory, definition.getDecoratedDefinition().getBeanName());
        }
        if (definition != null && definition.getResolvedFactoryMethod() != null) {
            bearers.add(definition.getResolvedFactoryMethod());
        }
        bearers.add(ClassUtils.getUserClass(candidate.type()));
        // Advice can hide a bean's class behind its interfaces.
        if (definition != null && definition.getTargetType() != null) {
            bearers.add(ClassUtils.getUserClass(definition.getTargetType()));
        }
        return bearers;
    }

    Selection select(SortedCandidates elements) {
        Map<String, List<Object>> keys = new LinkedHashMap<>();
        SortedCandidates keyed = new SortedCandidates();
        boolean undecided = false;
        for (Candidate candidate : elements.fitting) {
            List<Object> own = keysOf(candidate);
            if (own.isEmpty() && isMeantForKeys() && types.mayNarrow(candidate.name())) {
                undecided = !mayCreate;
                own = mayCreate ? keysOfInstance(candidate) : own;
            }
            if (!own.isEmpty()) {
                keys.put(candidate.name(), own);
                keyed.fitting.add(candidate);
            }
        }
        elements.hidden.stream().filter(each -> !keysOf(each).isEmpty()).forEach(keyed.hidden::add);
        Finding twice = usedTwice(keys);
        if (twice != null) {
            return keyed.toSelection(Outcome.AMBIGUOUS, keyed.fitting).because(twice);
        }
        undecided |= keys.isEmpty() && isOfJdkValues() && mayGetWholeMap();
        if (keys.isEmpty() && !undecided && (!point.required() || isOfJdkValues())) {
            return keyed.toSelection(Outcome.NONE, List.of()).because(point.required() ? noSuchMap() : null);
        }
        return new Selection(
                undecided ? Outcome.UNKNOWN : Outcome.MANY,
                List.copyOf(keyed.fitting),
                List.copyOf(keyed.hidden),
                List.of(),
                keys,
                null);
    }

    private boolean isOfJdkValues() {
        return Hierarchy.isPlatform(point.wanted().toClass());
    }

    /** A cache or an optional map of objects is no reason to create every bean in order to see its class. */
    private boolean isMeantForKeys() {
        return point.site().origin() != Site.Origin.IMPLICIT && (point.required() || !isOfJdkValues());
    }

    private boolean mayGetWholeMap() {
        return !mayCreate
                && (types.mayAppear(Map.class)
                        || !types.namesOf(ServiceSource.class).isEmpty());
    }

    private List<Object> keysOf(Candidate candidate) {
        return bearersOf(beanFactory, candidate).stream()
                .map(bearer -> MapKeys.of(bearer, point.type().getGeneric(0)))
                .filter(keys -> !keys.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Otherwise the key on the class of a bean method's result would count only if that bean happened to come first. */
    private List<Object> keysOfInstance(Candidate candidate) {
        RootBeanDefinition definition = Beans.definitionOf(beanFactory, candidate.name());
        if (definition == null || !definition.isSingleton() || beanFactory.isCurrentlyInCreation(candidate.name())) {
            return List.of();
        }
        try {
            Class<?> type = AopProxyUtils.ultimateTargetClass(beanFactory.getBean(candidate.name()));
            return MapKeys.of(type, point.type().getGeneric(0));
        } catch (BeansException failure) {
            if (!isCycle(failure)) {
                throw failure;
            }
            // It needs the map's holder, as a router over the map does. Spring's getBeansOfType skips those too.
            logger.debug("The bean '" + candidate.name() + "' cannot exist yet, so it has no key", failure);
            return List.of();
        }
    }

    private static boolean isCycle(BeansException failure) {
        return failure.contains(BeanCurrentlyInCreationException.class)
                || (failure.getMostSpecificCause() instanceof WiringException wiring
                        && wiring.getProblems().stream().anyMatch(each -> each.code() == WiringProblem.Code.CYCLE));
    }

    private @Nullable Finding usedTwice(Map<String, List<Object>> keys) {
        Map<Object, List<String>> users = new LinkedHashMap<>();
        keys.forEach((name, own) -> own.forEach(
                key -> users.computeIfAbsent(key, any -> new ArrayList<>()).add(name)));
        users.values().removeIf(names -> names.size() == 1);
        if (users.isEmpty()) {
            return null;
        }
        List<String> details = new ArrayList<>();
        users.forEach((key, names) -> names.forEach(name -> details.add("Candidate for " + MapKeys.describe(key) + ": "
                + ClassUtils.getUserClass(Objects.requireNonNullElse(types.typeOf(name), Object.class))
                        .getName() + " (name \"" + name + "\")")));
        return TypeWording.keysUsedTwice(
                        point.site().location(),
                        users.keySet().stream().map(MapKeys::describe).toList())
                .with(details);
    }

    /** A map of strings or lists is far more likely to be a missing bean than an empty map of services. */
    private Finding noSuchMap() {
        String map = Names.simple(point.type());
        return Finding.error(
                WiringProblem.Code.MISSING_SERVICE,
                point.site().location(),
                "No service is exposed as " + map + ", and no " + Names.simple(point.wanted()) + " has a key for it.",
                "define a @Bean of type " + map + ", or give its values an annotation that is marked @MapKey.");
    }
}
