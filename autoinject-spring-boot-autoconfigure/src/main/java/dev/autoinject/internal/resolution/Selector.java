package dev.autoinject.internal.resolution;

import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

/** The one place that decides what serves an injection point. */
public final class Selector {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final Tiebreak tiebreak;
    private final SpringSupplied springSupplied;
    private final Defaults defaults;
    private final Map<Request, Selection> selections = new ConcurrentHashMap<>();
    private volatile @Nullable TypeIndex index;
    private volatile boolean settled;

    private record Request(InjectionPoint point, @Nullable String consumer) {}

    /** How much a search may rely on. */
    public enum Knowledge {
        /** Only definitions; no bean may be created. */
        DEFINITIONS,
        /** Definitions and the service sources, which are created if need be. */
        SOURCES,
        /** Whatever Spring knows now. */
        EVERYTHING
    }

    /** Creates a context's selector. */
    public Selector(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.tiebreak = new Tiebreak(beanFactory);
        this.springSupplied = new SpringSupplied(beanFactory);
        this.defaults = new Defaults(beanFactory, catalog, () -> index().namesOf(ServiceSource.class));
    }

    /** Returns what serves a point at run time. {@code consumer} is the name of the bean being injected. */
    public Selection select(InjectionPoint point, @Nullable String consumer) {
        return select(point, consumer, Knowledge.EVERYTHING);
    }

    /** Returns what serves a point, as far as can be known. */
    public Selection select(InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
        TypeIndex types = index();
        Request request = new Request(point.core(), consumer);
        Selection selection = selections.get(request);
        if (selection == null) {
            selection = search(types, point.core(), consumer, knowledge);
            // Until start-up ends, a bean that does not exist yet may still fill a gap or join a collection.
            boolean firm = selection.outcome() == Outcome.BY_SPRING
                    || (selection.outcome() == Outcome.ONE
                            && isBean(selection.chosen().get(0)));
            // A look-up, like getBean, also sees the singletons that are registered by hand after that.
            if (firm
                    || (settled
                            && (selection.outcome() == Outcome.ONE
                                    || point.site().origin() != Site.Origin.LOOKUP))) {
                selections.put(request, selection);
            }
        }
        return selection;
    }

    private static boolean isBean(Candidate candidate) {
        return candidate.external() == null
                && (candidate.service() == null || candidate.service().kind().isBean());
    }

    /** Notes that start-up is over, and lets go of the answers that only it needed. */
    public void settle() {
        selections.clear();
        settled = true;
    }

    /** Returns whether any {@code ServiceSource} is defined. */
    public boolean hasSources() {
        return !index().namesOf(ServiceSource.class).isEmpty();
    }

    /** Returns the beans whose class fits a type, whatever they are exposed as. */
    public List<Candidate> assignableTo(Class<?> type) {
        TypeIndex types = index();
        return types.namesOf(type).stream()
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .map(name -> candidate(types, name))
                .toList();
    }

    private TypeIndex index() {
        TypeIndex current = index;
        if (current == null || current.definitionCount() != beanFactory.getBeanDefinitionCount()) {
            current = new TypeIndex(beanFactory, catalog);
            index = current;
            selections.clear();
        }
        return current;
    }

    private Selection search(TypeIndex types, InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
        boolean plural = point.shape().isPlural();
        if (point.name() == null
                && springSupplied.covers(new PointDescriptor(point, plural ? point.type() : point.wanted()))) {
            return Selection.BY_SPRING;
        }
        Search search = new Search(types, point, consumer, knowledge);
        return plural ? search.plural() : search.single();
    }

    private Candidate candidate(TypeIndex types, String name) {
        Class<?> type = types.typeOf(name);
        return new Candidate(
                name,
                type != null ? type : Objects.requireNonNullElse(beanFactory.getType(name), Object.class),
                catalog.find(name),
                null);
    }

    private final class Search {
        private final TypeIndex types;
        private final InjectionPoint point;
        private final @Nullable String consumer;
        private final Knowledge knowledge;

        Search(TypeIndex types, InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
            this.types = types;
            this.point = point;
            this.consumer = consumer;
            this.knowledge = knowledge;
        }

        Selection single() {
            Class<?> wanted = point.wanted().toClass();
            Matches matches = match(point.wanted(), types.namesOf(wanted), true);
            if (matches.fitting.isEmpty() && knowledge == Knowledge.EVERYTHING) {
                matches = match(point.wanted(), knownToSpring(wanted), true);
            }
            if (!matches.fitting.isEmpty()) {
                return choose(matches, point.wanted());
            }
            if (SpringSupplied.isOtherCollection(wanted) && point.site().origin() != Site.Origin.LOOKUP) {
                return Selection.BY_SPRING;
            }
            if (defaults.find(point, knowledge, matches, this::serviceOfClass)) {
                return matches.toSelection(Outcome.ONE, matches.fitting);
            }
            if (point.fallback() != null) {
                return matches.toSelection(Outcome.FALLBACK, List.of(fallback(point.fallback())));
            }
            boolean mayAppear = (knowledge != Knowledge.EVERYTHING
                            && (types.mayAppear(wanted) || SpringSupplied.isRegisteredLate(wanted)))
                    || (knowledge == Knowledge.DEFINITIONS && hasSources());
            return matches.toSelection(mayAppear ? Outcome.UNKNOWN : Outcome.NONE, List.of());
        }

        Selection plural() {
            // A bean may itself be the collection. As in Spring, it wins by name, or when there are no elements.
            Matches whole = point.shape() == Shape.BROADCAST
                    ? new Matches()
                    : match(point.type(), types.namesOf(point.type().toClass()), false);
            if (point.site().origin() == Site.Origin.LOOKUP) {
                whole.fitting.removeIf(each -> point.name() == null);
            }
            String suggested = beanFactory
                    .getAutowireCandidateResolver()
                    .getSuggestedName(new PointDescriptor(point, point.type()));
            for (Candidate candidate : whole.fitting) {
                if (point.name() != null
                        || tiebreak.isNamed(candidate.name(), point.site().name())
                        || tiebreak.isNamed(candidate.name(), suggested)) {
                    return whole.toSelection(Outcome.ONE, List.of(candidate));
                }
            }
            Class<?> wanted = point.wanted().toClass();
            Matches matches = match(
                    point.wanted(),
                    knowledge == Knowledge.EVERYTHING ? knownToSpring(wanted) : types.namesOf(wanted),
                    false);
            // Without its name, a raw collection such as the system properties is no match.
            whole.fitting.removeIf(each -> !isCandidate(each.name(), new PointDescriptor(point, point.type())));
            if (matches.fitting.isEmpty() && !whole.fitting.isEmpty()) {
                return choose(whole, point.type());
            }
            if (matches.fitting.isEmpty()
                    && !defaults.find(point, knowledge, matches, this::serviceOfClass)
                    && point.fallback() != null) {
                matches.fitting.add(fallback(point.fallback()));
            }
            matches.fitting.removeIf(each -> each.name().equals(consumer));
            return matches.toSelection(Outcome.MANY, matches.fitting);
        }

        private Candidate fallback(Class<?> type) {
            return Candidate.of(catalog.unregistered(type, ServiceDefinition.Kind.FALLBACK));
        }

        private @Nullable ServiceDefinition serviceOfClass(Class<?> type) {
            return types.namesOf(type).stream()
                    .map(catalog::find)
                    .filter(each -> each != null && each.type() == type)
                    .findFirst()
                    .orElse(null);
        }

        /** Adds what Spring learnt since the index was made: late singletons, and the real classes of instances. */
        private Collection<String> knownToSpring(Class<?> type) {
            Set<String> names = new LinkedHashSet<>(
                    Arrays.asList(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beanFactory, type)));
            types.namesOf(type).stream()
                    .filter(name -> catalog.find(name) != null)
                    .forEach(names::add);
            return names;
        }

        private Selection choose(Matches matches, ResolvableType type) {
            Candidate chosen = tiebreak.choose(matches.fitting, new PointDescriptor(point, type));
            return chosen == null
                    ? matches.toSelection(Outcome.AMBIGUOUS, matches.fitting)
                    : matches.toSelection(Outcome.ONE, List.of(chosen));
        }

        /** Takes Spring's three rounds: exact type arguments, then unresolved ones, then the bean itself. */
        private Matches match(ResolvableType type, Collection<String> names, boolean selfAllowed) {
            Matches matches = new Matches();
            DependencyDescriptor strict = new PointDescriptor(point, type);
            collect(matches, names, strict, false);
            if (matches.fitting.isEmpty() && !names.isEmpty()) {
                matches = new Matches();
                collect(matches, names, strict.forFallbackMatch(), false);
                if (matches.fitting.isEmpty() && selfAllowed && point.site().origin() != Site.Origin.IMPLICIT) {
                    collect(matches, names, strict.forFallbackMatch(), true);
                }
            }
            return matches;
        }

        private void collect(Matches matches, Collection<String> names, DependencyDescriptor descriptor, boolean self) {
            Class<?> wanted = descriptor.getDependencyType();
            for (String name : names) {
                if (isSelf(name) == self
                        && (point.name() == null || tiebreak.isNamed(name, point.name()))
                        && isCandidate(name, descriptor)) {
                    matches.add(candidate(types, name), wanted, point.site());
                }
            }
        }

        private boolean isCandidate(String name, DependencyDescriptor descriptor) {
            if (point.name() != null) {
                // A name qualifies, so it also reaches the beans that are not candidates by default.
                RootBeanDefinition definition = Beans.definitionOf(beanFactory, name);
                if (definition != null && !definition.isDefaultCandidate()) {
                    return descriptor.getResolvableType().isAssignableFromResolvedPart(definition.getResolvableType());
                }
            }
            return beanFactory.isAutowireCandidate(name, descriptor);
        }

        private boolean isSelf(String name) {
            return consumer != null
                    && (consumer.equals(name)
                            || (beanFactory.containsBeanDefinition(name)
                                    && consumer.equals(
                                            beanFactory.getBeanDefinition(name).getFactoryBeanName())));
        }
    }
}
