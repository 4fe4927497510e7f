package dev.autoinject.internal.container;

import dev.autoinject.Injector;
import dev.autoinject.ScopedWorker;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.injection.CandidateFetcher;
import dev.autoinject.internal.injection.DeferredPoints;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.injection.StoredPoint;
import dev.autoinject.internal.lifetime.CachedLookup;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeValueTypes;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.proxy.SerializedProxy;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeValues;
import dev.autoinject.internal.validation.Validator;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.task.TaskDecorator;

/** The {@link Injector}: each call becomes an injection point, and takes the way that every other takes. */
@SuppressWarnings("serial") // It is written as a StoredInjector.
final class DefaultInjector implements Injector, SerializedProxy.Source, StoredPoint.Source, Serializable {
    private final Resolution resolution;
    private final PointResolver points;
    private final CandidateFetcher fetcher;
    private final MemberInjector members;
    private final RuntimeRegistry runtimes;
    private final PlanCache plans;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final Validator validator;
    private final Usage usage;
    private final Map<Class<?>, CachedLookup> byClass = new ConcurrentHashMap<>();
    private final Map<Request, CachedLookup> byRequest = new ConcurrentHashMap<>();

    private record Request(Type type, @Nullable String name, boolean required, boolean all) {
        InjectionPoint toPoint() {
            InjectionPoint point = InjectionPoint.lookup(
                    type instanceof Class<?> raw ? ResolvableType.forRawClass(raw) : ResolvableType.forType(type),
                    name,
                    required);
            return all ? point.asList() : point;
        }
    }

    DefaultInjector(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            PointResolver points,
            CandidateFetcher fetcher,
            MemberInjector members,
            RuntimeRegistry runtimes,
            PlanCache plans,
            Validator validator,
            Usage usage) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.points = points;
        this.fetcher = fetcher;
        this.members = members;
        this.runtimes = runtimes;
        this.plans = plans;
        this.validator = validator;
        this.usage = usage;
    }

    @Override
    @SuppressWarnings("unchecked") // Resolution has checked the type, which may be a primitive one.
    public <T> T get(Class<T> type) {
        CachedLookup lookup = byClass.get(type);
        if (lookup == null || scopes.isShutDown()) {
            lookup = lookupOf(new Request(type, null, true, false));
            byClass.put(type, lookup);
        }
        return (T) Objects.requireNonNull(lookup.get());
    }

    @Override
    public <T> T get(Class<T> type, String name) {
        return required(new Request(type, Objects.requireNonNull(name, "name"), true, false));
    }

    @Override
    public <T> T get(ParameterizedTypeReference<T> type) {
        return required(new Request(type.getType(), null, true, false));
    }

    @Override
    public <T> Optional<T> find(Class<T> type) {
        return Optional.ofNullable(lookUp(new Request(type, null, false, false)))
                .map(type::cast);
    }

    @Override
    public <T> List<T> getAll(Class<T> type) {
        return required(new Request(type, null, false, true));
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private <T> T required(Request request) {
        return (T) Objects.requireNonNull(lookUp(request));
    }

    private @Nullable Object lookUp(Request request) {
        return lookupOf(request).get();
    }

    private CachedLookup lookupOf(Request request) {
        requireOpen();
        CachedLookup known = byRequest.get(request);
        if (known != null) {
            return known;
        }
        CachedLookup lookup = new CachedLookup(resolution, points, runtimes, plans, request.toPoint());
        // Names and type arguments may come from anywhere, so only those that exist are remembered.
        if ((request.name() == null && request.type() instanceof Class) || lookup.isResolvable()) {
            byRequest.putIfAbsent(request, lookup);
        }
        return lookup;
    }

    @Override
    public <T> List<T> getAssignable(Class<T> type) {
        requireOpen();
        List<Candidate> candidates = resolution.resolver().assignableTo(type).stream()
                .filter(each -> !BeanFactoryUtils.isFactoryDereference(each.name()) && !isHiddenByDecorator(each, type))
                .toList();
        if (candidates.isEmpty()) {
            return getAll(type);
        }
        InjectionPoint point = InjectionPoint.lookup(ResolvableType.forRawClass(type), null, false);
        return Failures.unwrapping(() -> fetcher.byName(candidates, point, inference.ofLookup(null))).values().stream()
                .map(type::cast)
                .toList();
    }

    /** A decorated service is its outermost decorator to everyone, and that may not have the type. */
    private boolean isHiddenByDecorator(Candidate candidate, Class<?> type) {
        ServiceDefinition service = candidate.service();
        List<Decorator> decorators =
                service == null ? List.of() : resolution.catalog().decoratorsOf(service);
        return service != null
                && !decorators.isEmpty()
                && !Decorator.needView(service, decorators, resolution.models())
                && !type.isAssignableFrom(
                        decorators.get(decorators.size() - 1).layer().type());
    }

    @Override
    public <T> T create(Class<T> type) {
        requireOpen();
        ServiceRuntime service = runtimes.of(resolution.catalog().unregistered(type, ServiceDefinition.Kind.UNOWNED));
        return type.cast(Failures.unwrapping(() -> service.create(inference.ofUnknownCaller(null))));
    }

    @Override
    public <T> T create(Class<T> type, @Nullable Object @Nullable ... arguments) {
        requireOpen();
        @Nullable Object[] given = Arguments.ofVarargs(arguments);
        InjectedMember constructor = resolution.models().constructorOf(type);
        if (constructor == null || given.length == 0) {
            return create(type);
        }
        SortedMap<Integer, @Nullable Object> placed = Arguments.byType(constructor, given);
        ServiceRuntime service = runtimes.of(resolution.catalog().supplied(type, List.copyOf(placed.keySet())));
        return type.cast(Failures.unwrapping(() ->
                service.create(inference.ofUnknownCaller(null), placed.values().toArray())));
    }

    @Override
    public <T> T injectInto(T target) {
        requireOpen();
        Objects.requireNonNull(target, "target");
        return Failures.unwrapping(() -> {
            members.injectForeign(target, null, false);
            return target;
        });
    }

    @Override
    public @Nullable Object invoke(@Nullable Object target, Method method) {
        requireOpen();
        if (!Modifier.isStatic(method.getModifiers())
                && !method.getDeclaringClass().isInstance(target)) {
            throw new IllegalArgumentException("Cannot call " + Names.of(method) + " on "
                    + (target == null ? "null" : "a " + target.getClass().getName()) + "; pass an instance of "
                    + method.getDeclaringClass().getName() + ".");
        }
        return members.invoke(target, method);
    }

    @Override
    public ServiceScope openScope() {
        requireOpen();
        ScopeValues inherited = scopes.inheritableValues();
        return scopes.openForApplication(inherited, inherited);
    }

    @Override
    public ServiceScope openScope(Object... values) {
        requireOpen();
        ScopeValues inherited = scopes.inheritableValues();
        return scopes.openForApplication(inherited, inherited.replacing(values));
    }

    @Override
    public ServiceScope detachedScope(Object... values) {
        requireOpen();
        return scopes.openDetached(ScopeValues.NONE.replacing(values));
    }

    @Override
    public void put(Object value) {
        requireOpen();
        Class<?> type = ScopeValueTypes.ofValue(value);
        Scope scope = inference.scopeWithValues();
        if (scope == null) {
            throw new IllegalStateException("Cannot give the scope value " + type.getName() + " on thread '"
                    + Thread.currentThread().getName()
                    + "': no scope is open, or a singleton is being created, which has no part in its caller's. Fix: open a scope with"
                    + " Injector.openScope(value). In WebFlux, set spring.reactor.context-propagation=auto.");
        }
        scope.put(value);
    }

    @Override
    public void evict(Object value) {
        scopes.evict(value);
    }

    @Override
    public TaskDecorator taskDecorator() {
        usage.note();
        return task -> scopes.capture().wrap(Objects.requireNonNull(task, "task"));
    }

    @Override
    public Optional<ServiceScope> currentScope() {
        return Optional.ofNullable(scopes.current());
    }

    @Override
    public Executor propagating(Executor executor) {
        usage.note();
        return scopes.propagating(Objects.requireNonNull(executor, "executor"));
    }

    @Override
    public <S, I, R> ScopedWorker<I, R> worker(Class<S> entry, BiFunction<S, I, R> work) {
        Objects.requireNonNull(work, "work");
        lookupOf(new Request(entry, null, true, false)).requireResolvable();
        return new DefaultWorker<>(scopes, applicationExecutor(), item -> work.apply(get(entry), item));
    }

    private Executor applicationExecutor() {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        return Stream.of("applicationTaskExecutor", "taskExecutor")
                .filter(name -> beanFactory.containsBean(name) && beanFactory.isTypeMatch(name, Executor.class))
                .findFirst()
                .map(name -> beanFactory.getBean(name, Executor.class))
                .orElseGet(() -> beanFactory.getBeanProvider(Executor.class).getIfUnique(ForkJoinPool::commonPool));
    }

    @Override
    public List<WiringProblem> problems() {
        return validator.problems();
    }

    private void requireOpen() {
        usage.note();
        if (scopes.isShutDown()) {
            throw new IllegalStateException("This Injector cannot be used: its application context is closed.");
        }
    }

    @Override
    public @Nullable Object proxyFor(SerializedProxy written) {
        Class<?> askedAs = written.askedAs();
        Stream<ServiceDefinition> known = askedAs == null
                ? Stream.ofNullable(resolution.catalog().local(written.name()))
                : resolution
                        .resolver()
                        .select(new Request(askedAs, null, true, false).toPoint(), null)
                        .chosen()
                        .stream()
                        .map(Candidate::service);
        return known.filter(written::isOf)
                .findFirst()
                .map(service -> runtimes.of(service).proxy())
                .orElse(null);
    }

    @Override
    public DeferredPoints deferred() {
        return points.deferred();
    }

    StoredInjector stored() {
        return new StoredInjector(
                System.identityHashCode(this), resolution.beanFactory().getSerializationId());
    }

    private Object writeReplace() {
        return stored();
    }
}
