package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

/** Finds the beans that qualify for one point, in the rounds that Spring takes. */
final class BeanMatcher {
    private static final Log logger = LogFactory.getLog(BeanMatcher.class);

    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final TypeIndex types;
    private final InjectionPoint point;
    private final @Nullable String consumer;

    BeanMatcher(
            DefaultListableBeanFactory beanFactory,
            Catalog catalog,
            TypeIndex types,
            InjectionPoint point,
            @Nullable String consumer) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.types = types;
        this.point = point;
        this.consumer = consumer;
    }

    Candidate named(String name) {
        Class<?> type = types.typeOf(name);
        return new Candidate(
                name,
                type != null ? type : Objects.requireNonNullElse(Beans.typeOf(beanFactory, name), Object.class),
                catalog.find(name),
                null);
    }

    /** Returns the indexed beans of a type, but for those that Spring says no longer are, such as an interface proxy. */
    List<String> confirmed(Class<?> type) {
        return types.namesOf(type).stream()
                .filter(name ->
                        catalog.find(name) != null || isUnmadeProduct(name) || beanFactory.isTypeMatch(name, type))
                .toList();
    }

    /** Spring would queue for its singleton lock to ask the factory, which a thread that creates a service must not. */
    private boolean isUnmadeProduct(String name) {
        return beanFactory.containsBeanDefinition(name)
                && !beanFactory.containsSingleton(name)
                && beanFactory.isFactoryBean(name);
    }

    /** Returns the beans of a type as Spring lists them, which tests every definition. */
    Collection<String> knownToSpring(Class<?> type) {
        Set<String> names = new LinkedHashSet<>(
                Arrays.asList(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beanFactory, type)));
        // Spring loses sight of a service whose class a decorator hides.
        types.namesOf(type).stream().filter(name -> catalog.find(name) != null).forEach(names::add);
        // Which closed forms exist depends on who has asked so far, so they are found through their open services.
        names.removeIf(catalog::isClosedForm);
        return names;
    }

    /** Takes Spring's three rounds: exact type arguments, then unresolved ones, then the consumer and what it makes. */
    SortedCandidates match(ResolvableType type, Collection<String> names) {
        SortedCandidates matches = exact(type, names);
        if (!matches.fitting.isEmpty() || names.isEmpty()) {
            return matches;
        }
        DependencyDescriptor lenient = new PointDescriptor(point, type).forFallbackMatch();
        // Without its name or a qualifier, a raw collection such as the system properties is no match.
        boolean collection = isCollection(type.toClass());
        boolean qualified = point.name() != null
                || beanFactory.getAutowireCandidateResolver().hasQualifier(lenient);
        SortedCandidates others = collect(
                names,
                lenient,
                name -> !isSelf(name)
                        && (!collection
                                || qualified
                                || isNamed(name, point.site().name())));
        if (others.fitting.isEmpty() && !collection && point.site().origin() != Site.Origin.IMPLICIT) {
            others.addAll(collect(
                    names, lenient, name -> isSelf(name) && !(point.shape().isPlural() && name.equals(consumer))));
        }
        return collection && others.fitting.isEmpty() ? matches : others;
    }

    /** Takes the first round only. */
    SortedCandidates exact(ResolvableType type, Collection<String> names) {
        return collect(names, new PointDescriptor(point, type), name -> !isSelf(name));
    }

    /** Returns the beans of the wanted type whatever their qualifiers, as a provider's filtered stream has them. */
    SortedCandidates unqualified() {
        ResolvableType wanted = point.wanted();
        SortedCandidates matches = new SortedCandidates();
        for (String name : knownToSpring(wanted.toClass())) {
            ServiceDefinition service = catalog.find(name);
            RootBeanDefinition definition = Beans.definitionOf(beanFactory, name);
            if (hasWantedName(name)
                    && (definition == null || definition.isAutowireCandidate())
                    && (beanFactory.isTypeMatch(name, wanted)
                            || (service != null
                                    && wanted.isAssignableFromResolvedPart(ResolvableType.forClass(service.type()))))) {
                matches.add(named(name), wanted.toClass(), point.site());
            }
        }
        return matches;
    }

    private SortedCandidates collect(
            Collection<String> names, DependencyDescriptor descriptor, Predicate<String> inRound) {
        SortedCandidates matches = new SortedCandidates();
        for (String name : names) {
            if (inRound.test(name) && hasWantedName(name) && !isNullElement(name) && qualifies(name, descriptor)) {
                matches.add(named(name), descriptor.getDependencyType(), point.site());
            }
        }
        return matches;
    }

    private boolean isNullElement(String name) {
        Object singleton = point.shape().isPlural() && !point.isAllOfAnother() && beanFactory.containsSingleton(name)
                ? beanFactory.getSingleton(name)
                : null;
        return singleton != null && Beans.isNullBean(singleton);
    }

    private boolean hasWantedName(String name) {
        return point.name() == null || isNamed(name, point.name());
    }

    boolean isNamed(String beanName, @Nullable String name) {
        return name != null
                && (name.equals(beanName)
                        || Arrays.asList(beanFactory.getAliases(beanName)).contains(name));
    }

    private boolean qualifies(String name, DependencyDescriptor descriptor) {
        try {
            // A name qualifies, so it also reaches the beans that are not candidates by default.
            RootBeanDefinition definition = point.name() == null ? null : Beans.definitionOf(beanFactory, name);
            return (definition != null && !definition.isDefaultCandidate())
                    ? descriptor.getResolvableType().isAssignableFromResolvedPart(definition.getResolvableType())
                    : isAutowireCandidate(name, descriptor);
        } catch (TypeNotPresentException | NoClassDefFoundError absent) {
            logger.debug(
                    "The bean '" + name + "' names an absent class, so it is no " + descriptor.getResolvableType(),
                    absent);
            return false;
        }
    }

    /** Spring remembers a factory bean as its product or as itself, whichever is asked for first, so it gets a copy. */
    private boolean isAutowireCandidate(String name, DependencyDescriptor descriptor) {
        String plain = BeanFactoryUtils.transformedBeanName(name);
        RootBeanDefinition factory = types.typeOf(BeanFactory.FACTORY_BEAN_PREFIX + plain) != null
                        && beanFactory.containsBeanDefinition(plain)
                ? Beans.definitionOf(beanFactory, plain)
                : null;
        return (factory == null || factory.getResolvedFactoryMethod() == null)
                ? beanFactory.isAutowireCandidate(name, descriptor)
                : beanFactory
                        .getAutowireCandidateResolver()
                        .isAutowireCandidate(
                                new BeanDefinitionHolder(
                                        factory.cloneBeanDefinition(), name, beanFactory.getAliases(plain)),
                                descriptor);
    }

    private boolean isSelf(String name) {
        return consumer != null
                && (consumer.equals(name)
                        || (beanFactory.containsBeanDefinition(name)
                                && consumer.equals(
                                        beanFactory.getBeanDefinition(name).getFactoryBeanName())));
    }

    private static boolean isCollection(Class<?> type) {
        return type.isArray()
                || (type.isInterface()
                        && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)));
    }
}
