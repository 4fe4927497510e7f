package dev.autoinject.internal.injection;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.scope.ScopeManager;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.ScopeNotActiveException;

/** The provider at an {@code @Inject} point. Each call is a look-up on behalf of the bean that holds it. */
@SuppressWarnings("serial") // It is written as a Stored.
class ServiceProvider implements ObjectProvider<Object>, Serializable {
    private static final Log logger = LogFactory.getLog(ServiceProvider.class);

    private final InjectionPoint point;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final PointResolver points;
    private final CandidateFetcher fetcher;
    private final Diagnoses diagnoses;
    private final CandidateResolver resolver;
    private final DefaultListableBeanFactory beanFactory;
    private final @Nullable String consumer;

    ServiceProvider(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            PointResolver points,
            CandidateFetcher fetcher,
            InjectionPoint point,
            @Nullable String consumer) {
        this.resolver = resolution.resolver();
        this.diagnoses = resolution.diagnoses();
        this.beanFactory = resolution.beanFactory();
        this.scopes = scopes;
        this.inference = inference;
        this.points = points;
        this.fetcher = fetcher;
        this.point = point;
        this.consumer = consumer;
    }

    ServiceProvider(ServiceProvider other) {
        this.resolver = other.resolver;
        this.diagnoses = other.diagnoses;
        this.beanFactory = other.beanFactory;
        this.scopes = other.scopes;
        this.inference = other.inference;
        this.points = other.points;
        this.fetcher = other.fetcher;
        this.point = other.point;
        this.consumer = other.consumer;
    }

    @Override
    public Object getObject() {
        return required(points.lookUp(point, consumer));
    }

    @Override
    public Object getObject(@Nullable Object... arguments) {
        Selection selection = selection();
        if (selection.outcome() != Selection.Outcome.ONE) {
            return getObject();
        }
        return required(fetcher.withArguments(selection.chosen().get(0), inference.ofLookup(consumer), arguments));
    }

    /** Returns the value as {@code jakarta.inject.Provider} does: {@code null} if an optional service is missing. */
    @Nullable
    Object get() {
        return points.lookUp(point, consumer);
    }

    @Override
    public @Nullable Object getIfAvailable() {
        try {
            return get();
        } catch (ScopeNotActiveException inactive) {
            return null;
        }
    }

    @Override
    public @Nullable Object getIfUnique() {
        Selection selection = selection();
        // As in Spring, two primary beans are a mistake even here.
        return selection.outcome() == Selection.Outcome.AMBIGUOUS && !resolver.isConflict(point, selection)
                ? null
                : getIfAvailable();
    }

    @Override
    public void ifAvailable(Consumer<Object> action) {
        whileActive(getIfAvailable(), action);
    }

    @Override
    public void ifUnique(Consumer<Object> action) {
        whileActive(getIfUnique(), action);
    }

    /** The proxy of one of Spring's scopes tells that the scope is inactive only when it is called. */
    private static void whileActive(@Nullable Object value, Consumer<Object> action) {
        try {
            if (value != null) {
                action.accept(value);
            }
        } catch (ScopeNotActiveException inactive) {
            logger.trace("The bean's scope is not active, so it counts as unavailable", inactive);
        }
    }

    @Override
    public Stream<Object> stream() {
        return hasElements() ? oneByOne(elements().stream()) : Stream.ofNullable(get());
    }

    @Override
    public Stream<Object> orderedStream() {
        return hasElements() ? instancesOf(elements()) : Stream.ofNullable(get());
    }

    @Override
    public Stream<Object> stream(Predicate<Class<?>> filter, boolean includeNonSingletons) {
        return oneByOne(filtered(filter, includeNonSingletons));
    }

    @Override
    public Stream<Object> orderedStream(Predicate<Class<?>> filter, boolean includeNonSingletons) {
        return instancesOf(filtered(filter, includeNonSingletons).toList());
    }

    private boolean hasElements() {
        return (point.shape() == Shape.SINGLE || (point.shape().isPlural() && point.shape() != Shape.BROADCAST))
                && selection().outcome() != Selection.Outcome.BY_SPRING;
    }

    private List<Candidate> elements() {
        return resolver.select(point.asList(), consumer).chosen();
    }

    private Stream<Candidate> filtered(Predicate<Class<?>> filter, boolean includeNonSingletons) {
        return resolver.unqualified(point.asList()).stream()
                .filter(each -> (includeNonSingletons || isSingleton(each)) && filter.test(typeOf(each)));
    }

    private Class<?> typeOf(Candidate candidate) {
        return candidate.service() != null || candidate.external() != null
                ? candidate.type()
                : Objects.requireNonNullElse(beanFactory.getType(candidate.name()), candidate.type());
    }

    private boolean isSingleton(Candidate candidate) {
        return candidate.service() != null
                ? candidate.is(Lifetime.SINGLETON)
                : candidate.external() == null && beanFactory.isSingleton(candidate.name());
    }

    /** Creates each element only when the stream reaches it. */
    private Stream<Object> oneByOne(Stream<Candidate> candidates) {
        return candidates
                .map(each -> instancesOf(List.of(each)).findFirst())
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    private Stream<Object> instancesOf(List<Candidate> candidates) {
        return Failures.unwrapping(() -> fetcher.byName(candidates, point.asList(), inference.ofLookup(consumer)))
                .values()
                .stream();
    }

    private Object required(@Nullable Object value) {
        if (value == null) {
            throw RequestInference.chain().failure(diagnoses.explain(point.core(), selection()));
        }
        return value;
    }

    private Selection selection() {
        return resolver.select(point, consumer);
    }

    Object writeReplace() throws ObjectStreamException {
        return new Stored(StoredPoint.of(point, scopes.injector()), consumer);
    }

    /** Stored sessions hold this record, so its name and components must stay. */
    private record Stored(StoredPoint point, @Nullable String consumer) implements Serializable {
        private Object readResolve() throws ObjectStreamException {
            return point.deferred().provider(point.restore(), consumer);
        }
    }
}
