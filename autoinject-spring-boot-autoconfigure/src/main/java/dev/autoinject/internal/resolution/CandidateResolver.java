package dev.autoinject.internal.resolution;

import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;

/**
 * The one place that decides what serves an injection point. It creates nothing, so start-up validation and creation
 * both ask here and cannot disagree. {@link CandidateSearch} finds an answer, which is then kept until a bean of its
 * type changes.
 */
public final class CandidateResolver {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final SpringSupplied springSupplied;
    private final LiveIndex index;
    private final Map<Request, Answer> answers = new ConcurrentHashMap<>();

    private record Request(InjectionPoint point, @Nullable String consumer) {}

    /** A selection, and when it was last found right. It is {@code complete} if Spring's factory beans were asked. */
    private record Answer(Selection selection, Basis basis, Revision revision, boolean complete) {}

    /** The index's lists of the beans that a search for a point considers. */
    private record Basis(TypeIndex types, List<String> wanted, List<String> declared, List<String> sources) {
        static Basis of(TypeIndex types, InjectionPoint point) {
            return new Basis(
                    types,
                    types.namesOf(point.wanted().toClass()),
                    types.namesOf(point.type().toClass()),
                    types.namesOf(ServiceSource.class));
        }

        @SuppressWarnings("ReferenceEquality")
        boolean isSameAs(Basis other) {
            return types == other.types
                    && wanted == other.wanted
                    && declared == other.declared
                    && sources == other.sources;
        }
    }

    /** How much a search may rely on. */
    public enum Knowledge {
        /** Only definitions; no bean may be created. */
        DEFINITIONS,
        /** Definitions and the service sources, which are created if need be. */
        SOURCES,
        /** Whatever Spring knows now. */
        EVERYTHING
    }

    public CandidateResolver(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.springSupplied = new SpringSupplied(beanFactory);
        this.index = new LiveIndex(beanFactory, catalog);
    }

    /** Returns what serves a point at run time. {@code consumer} is the name of the bean being injected. */
    public Selection select(InjectionPoint point, @Nullable String consumer) {
        return select(point, consumer, Knowledge.EVERYTHING);
    }

    /** Returns what serves a point, as far as can be known. */
    @SuppressWarnings("ReferenceEquality")
    public Selection select(InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
        InjectionPoint core = point.core();
        LiveIndex.Known now = index.current();
        Request request = new Request(core, consumer);
        Answer answer = answers.get(request);
        boolean everything = knowledge == Knowledge.EVERYTHING;
        if (answer != null && answer.revision() == now.revision() && (answer.complete() || !everything)) {
            return answer.selection();
        }
        if (everything) {
            now.types().askFactories(core.wanted().toClass());
            now = index.current();
        }
        Basis basis = Basis.of(now.types(), core);
        if (answer != null && answer.basis().isSameAs(basis)) {
            if (everything && now.settled()) {
                answers.put(request, new Answer(answer.selection(), basis, now.revision(), true));
            }
            return answer.selection();
        }
        Selection selection = search(now.types(), core, consumer, knowledge);
        if (isFirm(selection)
                || (everything && now.settled() && selection.refusal() == null && staysTrue(selection, core))) {
            answers.put(request, new Answer(selection, basis, now.revision(), everything));
        }
        return selection;
    }

    /** Until start-up ends, a bean that does not exist yet may still fill a gap or join a collection. */
    private static boolean isFirm(Selection selection) {
        if (selection.outcome() != Outcome.ONE) {
            return selection.outcome() == Outcome.BY_SPRING || selection.outcome() == Outcome.SCOPE_VALUE;
        }
        Candidate chosen = selection.chosen().get(0);
        return chosen.external() == null
                && (chosen.service() == null || chosen.service().kind().isBean());
    }

    /** Nothing tells of a new alias, or of what another container has gained. */
    private boolean staysTrue(Selection selection, InjectionPoint point) {
        return selection.outcome() == Outcome.ONE
                || (point.name() == null && !(point.site().origin() == Site.Origin.LOOKUP && hasSources()));
    }

    private Selection search(TypeIndex types, InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
        Class<?> valueType = point.valueType();
        if (valueType != null) {
            return Selection.ofScopeValue(valueType);
        }
        if (point.name() == null && springSupplied.covers(point)) {
            return Selection.BY_SPRING;
        }
        return new CandidateSearch(beanFactory, catalog, types, point, consumer, knowledge).run();
    }

    /** Registers the closed forms that a point needs which Spring is about to resolve, and throws if one is refused. */
    public void closeFor(DependencyDescriptor descriptor) {
        if (!catalog.hasOpens() || descriptor instanceof PointDescriptor) {
            return;
        }
        InjectionPoint read = InjectionPoint.read(new Site(descriptor, Site.Origin.SPRING), null)
                .core();
        // Asking for the elements of a provider's stream looks like asking for one bean.
        InjectionPoint point = Reliance.PROVIDER_STREAMS.require().isOfListedClass(descriptor) ? read.asList() : read;
        Class<?> wanted = point.wanted().toClass();
        if (catalog.opensOf(wanted).isEmpty()) {
            return;
        }
        Selection selection = search(index.current().types(), point, null, Knowledge.DEFINITIONS);
        Finding refusal = selection.refusal();
        if (refusal != null) {
            throw refusal.toException(List.of());
        }
        // A thread that lists a type while another registers a form can leave Spring's cache without that form.
        List<String> listed = List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beanFactory, wanted));
        if (selection.injected().stream()
                .anyMatch(each -> catalog.isClosedForm(each.name()) && !listed.contains(each.name()))) {
            beanFactory.clearMetadataCache();
        }
    }

    /** Returns whether a type is the factory of a service. */
    public boolean isFactory(Class<?> type) {
        return catalog.productOf(type) != null;
    }

    /** Notes that start-up is over, and lets go of the answers that only it needed. */
    public void settle() {
        answers.clear();
        index.settle();
    }

    /** Returns whether any {@code ServiceSource} is defined. */
    public boolean hasSources() {
        return !index.current().types().namesOf(ServiceSource.class).isEmpty();
    }

    /** Returns whether a selection is ambiguous because several candidates claim to come first. */
    public boolean isConflict(InjectionPoint point, Selection selection) {
        return selection.outcome() == Outcome.AMBIGUOUS
                && new Tiebreak(beanFactory, true)
                        .isConflict(selection.chosen(), new PointDescriptor(point.core(), point.wanted()));
    }

    /** Returns the candidates for a plural point whatever their qualifiers, those that are none by default included. */
    public List<Candidate> unqualified(InjectionPoint point) {
        List<Candidate> beans =
                new BeanMatcher(beanFactory, catalog, index.current().types(), point, null).unqualified().fitting;
        Stream<Candidate> unlisted = select(point, null).injected().stream()
                .filter(each -> beans.isEmpty()
                        ? each.service() != null || each.external() != null
                        : catalog.isClosedForm(each.name()));
        return Stream.concat(beans.stream(), unlisted).toList();
    }

    /** Returns the beans whose class fits a type, whatever they are exposed as. */
    public List<Candidate> assignableTo(Class<?> type) {
        TypeIndex types = index.current().types();
        InjectionPoint point = InjectionPoint.lookup(ResolvableType.forRawClass(type), null, false);
        return types.namesOf(type).stream()
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .map(new BeanMatcher(beanFactory, catalog, types, point, null)::named)
                .toList();
    }
}
