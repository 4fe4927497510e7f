package dev.autoinject.internal.resolution;

import dev.autoinject.ServiceSource;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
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

/** The one place that decides what serves an injection point. */
public final class CandidateResolver {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final SpringSupplied springSupplied;
    private final LiveIndex index;
    private final Map<Request, Answer> answers = new ConcurrentHashMap<>();

    private record Request(InjectionPoint point, @Nullable String consumer) {}

    /** A selection, and what it was made from. It is {@code complete} if Spring's factory beans were asked. */
    private record Answer(Selection selection, TypeIndex types, int revision, boolean complete) {}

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
    public CandidateResolver(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.springSupplied = new SpringSupplied(beanFactory);
        this.index = new LiveIndex(beanFactory, catalog);
    }

    /**
     * Returns a number that changes when an earlier answer may be stale: a definition was added, removed or replaced, or
     * a singleton registered or destroyed, here or in an ancestor. It reads a few fields and allocates nothing.
     */
    public int revision() {
        index.current();
        return index.revision();
    }

    /** Drops every answer, in this context and its descendants. */
    public void invalidate() {
        catalog.noteReset();
    }

    /** Returns what serves a point at run time. {@code consumer} is the name of the bean being injected. */
    public Selection select(InjectionPoint point, @Nullable String consumer) {
        return select(point, consumer, Knowledge.EVERYTHING);
    }

    /** Returns what serves a point, as far as can be known. */
    public Selection select(InjectionPoint point, @Nullable String consumer, Knowledge knowledge) {
        InjectionPoint core = point.core();
        TypeIndex types = index.current();
        Request request = new Request(core, consumer);
        Answer answer = answers.get(request);
        boolean everything = knowledge == Knowledge.EVERYTHING;
        if (everything && (answer == null || !answer.complete() || answer.revision() != index.revision())) {
            types.askFactories(core.wanted().toClass());
            types = index.current();
        }
        int revision = index.revision();
        if (answer != null && holds(answer, core, types, revision)) {
            if (everything && index.isSettled() && answer.revision() != revision) {
                answers.put(request, new Answer(answer.selection(), types, revision, true));
            }
            return answer.selection();
        }
        Selection selection = search(types, core, consumer, knowledge);
        if (isFirm(selection)
                || (everything && index.isSettled() && selection.refusal() == null && staysTrue(selection, core))) {
            answers.put(request, new Answer(selection, types, revision, everything));
        }
        return selection;
    }

    private static boolean holds(Answer answer, InjectionPoint point, TypeIndex types, int revision) {
        return answer.types().equals(types)
                && (answer.revision() == revision
                        || !(types.hasChangedSince(
                                        answer.revision(), point.wanted().toClass())
                                || types.hasChangedSince(
                                        answer.revision(), point.type().toClass())
                                || types.hasChangedSince(answer.revision(), ServiceSource.class)));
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
        InjectionPoint point = FactoryInternals.isForStream(descriptor) ? read.asList() : read;
        Class<?> wanted = point.wanted().toClass();
        if (catalog.opensOf(wanted).isEmpty()) {
            return;
        }
        Selection selection = search(index.current(), point, null, Knowledge.DEFINITIONS);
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
        return !index.current().namesOf(ServiceSource.class).isEmpty();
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
                new BeanMatcher(beanFactory, catalog, index.current(), point, null).unqualified().fitting;
        Stream<Candidate> unlisted = select(point, null).injected().stream()
                .filter(each -> beans.isEmpty()
                        ? each.service() != null || each.external() != null
                        : catalog.isClosedForm(each.name()));
        return Stream.concat(beans.stream(), unlisted).toList();
    }

    /** Returns the beans whose class fits a type, whatever they are exposed as. */
    public List<Candidate> assignableTo(Class<?> type) {
        TypeIndex types = index.current();
        InjectionPoint point = InjectionPoint.lookup(ResolvableType.forRawClass(type), null, false);
        return types.namesOf(type).stream()
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .map(new BeanMatcher(beanFactory, catalog, types, point, null)::named)
                .toList();
    }
}
