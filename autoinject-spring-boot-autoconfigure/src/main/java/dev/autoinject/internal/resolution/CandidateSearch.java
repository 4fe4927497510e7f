package dev.autoinject.internal.resolution;

import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.CandidateResolver.Knowledge;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;

/** One search for what serves a point that is single or plural. */
final class CandidateSearch {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final TypeIndex types;
    private final InjectionPoint point;
    private final @Nullable String consumer;
    private final Knowledge knowledge;
    private final BeanMatcher candidates;
    private final Tiebreak tiebreak;
    private final Defaults defaults;
    private final OpenSearch opens;

    CandidateSearch(
            DefaultListableBeanFactory beanFactory,
            Catalog catalog,
            TypeIndex types,
            InjectionPoint point,
            @Nullable String consumer,
            Knowledge knowledge) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.types = types;
        this.point = point;
        this.consumer = consumer;
        this.knowledge = knowledge;
        this.candidates = new BeanMatcher(beanFactory, catalog, types, point, consumer);
        this.tiebreak = new Tiebreak(beanFactory, knowledge == Knowledge.EVERYTHING);
        this.opens = new OpenSearch(beanFactory, catalog, point, consumer);
        this.defaults = new Defaults(beanFactory, catalog, () -> types.namesOf(ServiceSource.class));
    }

    Selection run() {
        if (point.shape() == Shape.KEYED_MAP) {
            return opens.explain(keyed());
        }
        return opens.explain(point.shape().isPlural() ? plural() : single());
    }

    private Selection keyed() {
        Selection whole = new CandidateSearch(beanFactory, catalog, types, point.asWhole(), consumer, knowledge).run();
        if (!whole.chosen().isEmpty()) {
            return whole;
        }
        SortedCandidates elements = elements();
        elements.fitting.removeIf(each -> each.name().equals(consumer));
        return new KeyedSearch(beanFactory, types, point, knowledge == Knowledge.EVERYTHING).select(elements);
    }

    private SortedCandidates elements() {
        Class<?> wanted = point.wanted().toClass();
        Collection<String> names =
                knowledge == Knowledge.EVERYTHING ? candidates.knownToSpring(wanted) : types.namesOf(wanted);
        SortedCandidates matches = opens.hasCandidates()
                ? candidates.exact(point.wanted(), names)
                : candidates.match(point.wanted(), names);
        opens.addForms(matches);
        opens.addNearMisses(matches);
        return matches;
    }

    private Selection single() {
        Class<?> wanted = point.wanted().toClass();
        if (opens.hasCandidates()
                && candidates
                        .exact(point.wanted(), types.namesOf(wanted))
                        .fitting
                        .isEmpty()) {
            return opens.single(tiebreak);
        }
        SortedCandidates matches = matchSingle(wanted);
        opens.addNearMisses(matches);
        if (!matches.fitting.isEmpty()) {
            return lazyIfResolverSays(choose(matches, point.wanted()));
        }
        if (isCollectedBySpring(wanted) && point.site().origin() != Site.Origin.LOOKUP) {
            return Selection.BY_SPRING;
        }
        if (defaults.find(point, knowledge, matches, this::serviceOfClass)) {
            return matches.toSelection(Outcome.ONE, matches.fitting);
        }
        if (point.fallback() != null) {
            return matches.toSelection(Outcome.FALLBACK, List.of(fallback(point.fallback())));
        }
        return matches.toSelection(mayAppear(wanted) ? Outcome.UNKNOWN : Outcome.NONE, List.of());
    }

    private SortedCandidates matchSingle(Class<?> wanted) {
        if (knowledge != Knowledge.EVERYTHING) {
            return candidates.match(point.wanted(), types.namesOf(wanted));
        }
        SortedCandidates matches = candidates.match(point.wanted(), candidates.confirmed(wanted));
        if (matches.fitting.isEmpty()) {
            matches = candidates.match(point.wanted(), candidates.knownToSpring(wanted));
        }
        if (matches.fitting.isEmpty() && point.required()) {
            // Injecting a bean whose class is hidden by advice fails with a message that says so.
            SortedCandidates advised = candidates.match(point.wanted(), types.namesOf(wanted));
            return advised.fitting.isEmpty() ? matches : advised;
        }
        return matches;
    }

    private boolean isCollectedBySpring(Class<?> wanted) {
        return wanted.isArray()
                ? !types.namesOf(wanted.componentType()).isEmpty()
                : SpringSupplied.isOtherCollection(wanted);
    }

    private boolean mayAppear(Class<?> wanted) {
        if (knowledge == Knowledge.EVERYTHING) {
            return false;
        }
        return types.mayAppear(wanted)
                || SpringSupplied.isRegisteredLate(wanted)
                || (knowledge == Knowledge.DEFINITIONS
                        && !types.namesOf(ServiceSource.class).isEmpty())
                // The class of a @Bean method's result may carry the qualifier.
                || (types.namesOf(wanted).stream().anyMatch(types::mayNarrow)
                        && resolver().hasQualifier(new PointDescriptor(point, point.wanted())));
    }

    private Selection plural() {
        // A bean may itself be the collection. As in Spring, it wins by name, or when there are no elements.
        List<String> wholes = point.shape() == Shape.BROADCAST
                        || point.isAllOfAnother()
                        || (point.site().origin() == Site.Origin.LOOKUP && point.name() == null)
                ? List.of()
                : types.namesOf(point.type().toClass());
        Selection named = wholes.isEmpty() ? null : wholeByName(wholes);
        if (named != null) {
            return named;
        }
        SortedCandidates matches = elements();
        if (matches.fitting.isEmpty()) {
            SortedCandidates whole = candidates.match(point.type(), wholes);
            if (!whole.fitting.isEmpty()) {
                return choose(whole, point.type());
            }
            if (!defaults.find(point, knowledge, matches, this::serviceOfClass) && point.fallback() != null) {
                matches.fitting.add(fallback(point.fallback()));
            }
        }
        matches.fitting.removeIf(each -> each.name().equals(consumer));
        return matches.toSelection(Outcome.MANY, matches.fitting);
    }

    private @Nullable Selection wholeByName(List<String> wholes) {
        SortedCandidates whole = candidates.match(point.type(), wholes);
        String suggested = resolver().getSuggestedName(new PointDescriptor(point, point.type()));
        return whole.fitting.stream()
                .filter(each -> point.name() != null
                        || candidates.isNamed(each.name(), point.site().name())
                        || candidates.isNamed(each.name(), suggested))
                .findFirst()
                .map(each -> whole.toSelection(Outcome.ONE, List.of(each)))
                .orElse(null);
    }

    private Selection choose(SortedCandidates matches, ResolvableType type) {
        DependencyDescriptor descriptor = new PointDescriptor(point, type);
        Candidate chosen = tiebreak.choose(matches.fitting, descriptor);
        if (chosen != null) {
            return matches.toSelection(Outcome.ONE, List.of(chosen));
        }
        // The class of a @Bean method's result may have a priority, and the bean of the point's name may yet fit.
        boolean open = knowledge != Knowledge.EVERYTHING
                && Stream.concat(
                                matches.fitting.stream().map(Candidate::name),
                                Stream.ofNullable(point.site().name()).map(beanFactory::canonicalName))
                        .anyMatch(types::mayNarrow)
                && !tiebreak.isConflict(matches.fitting, descriptor);
        return open
                ? matches.toSelection(Outcome.UNKNOWN, matches.fitting)
                : matches.toSelection(Outcome.AMBIGUOUS, matches.fitting);
    }

    /** A resolver may make a point lazy that has no {@code @Lazy}, as Spring Data's does for its repositories. */
    @SuppressWarnings("serial")
    private Selection lazyIfResolverSays(Selection selection) {
        Candidate chosen =
                selection.outcome() == Outcome.ONE ? selection.chosen().get(0) : null;
        if (chosen == null
                || chosen.service() != null
                || point.isWrapped()
                || point.site().descriptor() == null) {
            return selection;
        }
        DependencyDescriptor descriptor = new PointDescriptor(point, point.type()) {
            @Override
            public Object resolveShortcut(BeanFactory factory) {
                if (consumer != null) {
                    beanFactory.registerDependentBean(chosen.name(), consumer);
                }
                return factory.getBean(chosen.name());
            }
        };
        Object proxy = resolver().getLazyResolutionProxyIfNecessary(descriptor, consumer);
        return proxy == null
                ? selection
                : new Selection(
                        Outcome.ONE,
                        List.of(new Candidate(chosen.name(), chosen.type(), null, () -> proxy)),
                        selection.hidden(),
                        selection.invisible());
    }

    private AutowireCandidateResolver resolver() {
        return beanFactory.getAutowireCandidateResolver();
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
}
