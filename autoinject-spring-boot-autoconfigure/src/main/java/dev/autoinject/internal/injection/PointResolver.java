package dev.autoinject.internal.injection;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringException;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.FactoryInternals;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Selection.Outcome;
import dev.autoinject.internal.scope.ScopeManager;
import java.io.NotSerializableException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Turns an injection point into its value. */
public final class PointResolver {

    private final DefaultListableBeanFactory beanFactory;
    private final CandidateResolver resolver;
    private final Diagnoses diagnoses;
    private final ScopeManager scopes;
    private final RequestInference inference;
    final ServiceInstances services;
    private final FactoryBeans factoryBeans;
    private final Set<String> products = ConcurrentHashMap.newKeySet();
    private final Map<StoredPoint.Member, InjectionPoint> restored = new ConcurrentHashMap<>();

    /** Creates a context's values. */
    public PointResolver(
            DefaultListableBeanFactory beanFactory,
            CandidateResolver resolver,
            Diagnoses diagnoses,
            ScopeManager scopes,
            RequestInference inference,
            ServiceInstances services) {
        this.inference = inference;
        this.beanFactory = beanFactory;
        this.resolver = resolver;
        this.diagnoses = diagnoses;
        this.scopes = scopes;
        this.services = services;
        this.factoryBeans = new FactoryBeans(beanFactory, inference);
    }

    /** Returns what looks up on behalf of factory beans. */
    public FactoryBeans factoryBeans() {
        return factoryBeans;
    }

    /** Returns the value for a member that keeps it, or {@code null} if an optional service is missing. */
    public @Nullable Object forMember(InjectionPoint point, ServiceRequest request) {
        return resolve(point, request);
    }

    /** Returns the value for a caller that uses it at once, or {@code null} if an optional service is missing. */
    public @Nullable Object forLookup(InjectionPoint point, @Nullable String consumer) {
        try {
            return resolve(point, inference.ofLookup(consumer));
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    /** Returns what a provider gives for arguments, or {@code null} if that is a bean of no value. */
    @Nullable
    Object withArguments(Candidate candidate, @Nullable String consumer, @Nullable Object @Nullable [] arguments) {
        ServiceDefinition service = candidate.service();
        if (service == null || !services.takesArguments(service)) {
            Object bean = beanFactory.getBean(candidate.name(), arguments);
            return FactoryInternals.isNullBean(bean) ? null : bean;
        }
        try {
            return services.create(service, inference.ofLookup(consumer), Arguments.ofVarargs(arguments));
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    /** Returns what one of a point's candidates gives it, or {@code null} if that is a bean of no value. */
    public @Nullable Object forCandidate(Candidate candidate, InjectionPoint point, ServiceRequest request) {
        return obtain(candidate, point, point.element().toClass(), request);
    }

    /** Returns the instances of some candidates, in {@code @Order}. */
    public List<Object> instancesOf(List<Candidate> candidates, InjectionPoint point, @Nullable String consumer) {
        return List.copyOf(
                instances(candidates, point, inference.ofLookup(consumer)).values());
    }

    private @Nullable Object resolve(InjectionPoint point, ServiceRequest request) {
        if (point.constant() != null) {
            return point.constant();
        }
        String consumer = request.consumer();
        if (point.isDeferred()) {
            inference.noteIfFactoryBean(request);
        }
        return switch (point.shape()) {
            case OPTIONAL ->
                isEmptyCollection(point.inner(), consumer)
                        ? Optional.empty()
                        : Optional.ofNullable(resolve(point.inner(), request));
            case OBJECT_PROVIDER -> provider(point.inner(), consumer);
            case JAKARTA_PROVIDER -> JakartaProviders.of(provider(point.inner(), consumer));
            case LAZY ->
                !point.required()
                                && isUnmatched(point.inner(), consumer)
                                && !point.inner().shape().isPlural()
                        ? null
                        : lazyTarget(point.inner(), request).proxy();
            case SINGLE, ARRAY, LIST, SET, MAP, KEYED_MAP, BROADCAST -> selected(point, request);
        };
    }

    ServiceProvider provider(InjectionPoint point, @Nullable String consumer) {
        return new ServiceProvider(this, resolver, beanFactory, point, consumer);
    }

    LazyTarget lazyTarget(InjectionPoint point, ServiceRequest request) {
        return new LazyTarget(this, resolver, beanFactory, scopes, inference, point, request);
    }

    StoredPoint store(InjectionPoint point) throws NotSerializableException {
        return StoredPoint.of(point, scopes.injector());
    }

    /** Answers are cached by point, so a session that is read for each request must not bring new ones. */
    InjectionPoint pointOf(StoredPoint.Member member) {
        return restored.computeIfAbsent(member, StoredPoint.Member::read);
    }

    private boolean isEmptyCollection(InjectionPoint point, @Nullable String consumer) {
        return point.shape().isPlural() && isUnmatched(point, consumer);
    }

    boolean isUnmatched(InjectionPoint point, @Nullable String consumer) {
        Selection selection = resolver.select(point, consumer);
        return selection.chosen().isEmpty() && selection.outcome() != Outcome.BY_SPRING && selection.refusal() == null;
    }

    private @Nullable Object selected(InjectionPoint point, ServiceRequest request) {
        String consumer = request.consumer();
        Selection selection = resolver.select(point, consumer);
        if (selection.refusal() != null) {
            throw unresolved(point, selection);
        }
        Object value = switch (selection.outcome()) {
            case ONE, FALLBACK ->
                obtain(selection.chosen().get(0), point, point.type().toClass(), request);
            case MANY ->
                point.shape() == Shape.KEYED_MAP
                        ? keyed(point, selection, request)
                        : Plurals.of(point, instances(selection.chosen(), point, request));
            case BY_SPRING -> beanFactory.doResolveDependency(descriptorForSpring(point), consumer, null, null);
            case AMBIGUOUS -> throw unresolved(point, selection);
            case NONE, UNKNOWN -> null;
        };
        if (value == null && point.required() && !isProperty(point)) {
            throw unresolved(point, selection);
        }
        return value;
    }

    private Map<Object, Object> keyed(InjectionPoint point, Selection selection, ServiceRequest request) {
        Map<String, Object> values =
                point.isDeferred() ? new LinkedHashMap<>() : instances(selection.chosen(), point, request);
        for (Candidate candidate : selection.chosen()) {
            InjectionPoint provider = point.providerOf(candidate.name());
            if (provider != null) {
                values.put(candidate.name(), Objects.requireNonNull(resolve(provider, request)));
            }
        }
        Map<Object, Object> byKey = new LinkedHashMap<>();
        values.forEach(
                (name, value) -> selection.keys().getOrDefault(name, List.of()).forEach(key -> byKey.put(key, value)));
        return byKey;
    }

    /** A {@code @Value} may evaluate to null. */
    private boolean isProperty(InjectionPoint point) {
        return beanFactory.getAutowireCandidateResolver().getSuggestedValue(new PointDescriptor(point, point.type()))
                != null;
    }

    /** Spring finds a collection's elements by nesting into the member's own descriptor. */
    private static DependencyDescriptor descriptorForSpring(InjectionPoint point) {
        DependencyDescriptor own = point.site().descriptor();
        boolean unwrapped = own != null && own.getResolvableType().equals(point.type());
        if (own == null || !unwrapped) {
            return new PointDescriptor(point, point.type());
        }
        @SuppressWarnings("serial")
        DependencyDescriptor descriptor = new DependencyDescriptor(own) {
            @Override
            public boolean isRequired() {
                return false;
            }
        };
        return descriptor;
    }

    /** Returns the error for a point that nothing, or too much, serves. */
    public WiringException unresolved(InjectionPoint point, Selection selection) {
        Finding misfit = selection.outcome() == Outcome.AMBIGUOUS ? null : Diagnoses.misfitDefault(point);
        return RequestInference.chain().failure(misfit != null ? misfit : diagnoses.unresolved(point, selection));
    }

    private Map<String, Object> instances(List<Candidate> candidates, InjectionPoint point, ServiceRequest request) {
        Map<Candidate, Object> instances = new LinkedHashMap<>();
        for (Candidate candidate : candidates) {
            Object instance = obtain(candidate, point, point.element().toClass(), request);
            if (instance != null) {
                instances.put(candidate, instance);
            }
        }
        return Plurals.inOrder(instances, beanFactory);
    }

    private @Nullable Object obtain(
            Candidate candidate, InjectionPoint point, Class<?> assigned, ServiceRequest request) {
        Object value = fetch(candidate, point, request);
        if (value != null && !ClassUtils.isAssignableValue(assigned, value)) {
            throw request.chain()
                    .failure(
                            Finding.invalid(
                                    point.site().location(),
                                    "The service \"" + candidate.name() + "\" is a "
                                            + value.getClass().getName() + ", which is no " + Names.simple(assigned)
                                            + ".",
                                    "declare the member as an interface of the service; advice and decorators can hide its class."));
        }
        noteDependency(candidate, request);
        return value == null ? null : factoryBeans.heldBy(request, value);
    }

    /** Spring orders shutdown by these edges. A plan's were recorded with the first instance. */
    private void noteDependency(Candidate candidate, ServiceRequest request) {
        if (candidate.external() != null || candidate.is(Lifetime.SCOPED)) {
            return;
        }
        PendingInstance pending = inference.pendingInstance();
        // What a service looks up while it is created, as a module's factory does, it probably keeps.
        String consumer = !request.lookup()
                ? request.consumer()
                : pending == null ? null : pending.service().name();
        if (consumer != null && (pending == null || !pending.isPlanned())) {
            beanFactory.registerDependentBean(candidate.name(), consumer);
        }
    }

    private @Nullable Object fetch(Candidate candidate, InjectionPoint point, ServiceRequest request) {
        ServiceDefinition service = candidate.service();
        if (candidate.external() != null) {
            return candidate.external().get();
        }
        try {
            if (service == null || (service.kind().isBean() && service.lifetime() == Lifetime.SINGLETON)) {
                return bean(candidate, point);
            }
            return services.instanceOf(service, point, request);
        } catch (BeanCurrentlyInCreationException cycle) {
            if (!request.chain().contains(candidate.name())) {
                throw cycle;
            }
            throw request.chain().cycle(candidate.name(), candidate.type());
        }
    }

    private boolean isLazyFactory(String name) {
        return beanFactory.containsBeanDefinition(name)
                && beanFactory.getMergedBeanDefinition(name).isSingleton()
                && beanFactory.isFactoryBean(name);
    }

    private Object product(String name) {
        Object product = scopes.singletonLock().call(() -> beanFactory.getBean(name));
        products.add(name);
        return product;
    }

    @SuppressWarnings("serial")
    private @Nullable Object bean(Candidate candidate, InjectionPoint point) {

        Object bean;
        if (candidate.service() != null) {
            bean = beanFactory.getBean(candidate.name());
        } else if (beanFactory.containsSingleton(candidate.name())) {
            // Spring takes its lock for a factory bean's product, and calls no hook first.
            bean = beanFactory.getSingleton(candidate.name()) instanceof FactoryBean<?> factory
                            && factory.isSingleton()
                            && (factory instanceof SmartFactoryBean || !products.contains(candidate.name()))
                    ? product(candidate.name())
                    : beanFactory.getBean(candidate.name());
            if (!point.type().toClass().isInstance(bean) && beanFactory.isFactoryBean(candidate.name())) {
                // Since Spring 7 a factory bean may have a product of each of several types.
                bean = new PointDescriptor(point, point.wanted())
                        .resolveCandidate(candidate.name(), point.wanted().toClass(), beanFactory);
            }
        } else {
            // This way a @Bean method can ask Spring which InjectionPoint it is serving.
            bean = beanFactory.doResolveDependency(
                    new PointDescriptor(point, point.wanted()) {
                        @Override
                        public Object resolveShortcut(BeanFactory factory) {
                            return isLazyFactory(candidate.name())
                                    ? product(candidate.name())
                                    : factory.getBean(candidate.name());
                        }
                    },
                    null,
                    null,
                    null);
        }
        return bean == null || FactoryInternals.isNullBean(bean) ? null : bean;
    }
}
