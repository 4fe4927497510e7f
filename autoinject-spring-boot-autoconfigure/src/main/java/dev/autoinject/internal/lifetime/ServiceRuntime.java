package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.plan.PlannableService;
import dev.autoinject.internal.proxy.GeneratedClass;
import dev.autoinject.internal.proxy.InScopeRoutes;
import dev.autoinject.internal.proxy.ScopeProxyFactory;
import dev.autoinject.internal.proxy.View;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Revision;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeUnavailableException;
import dev.autoinject.internal.scope.ScopeValues;
import dev.autoinject.internal.scope.ScopedKey;
import dev.autoinject.internal.scope.ValueSet;
import dev.autoinject.internal.scope.ValueSets;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** One service's state at run time: its plan, its proxy and its decorators, each made when first needed. */
public final class ServiceRuntime extends PlannableService implements ScopedKey, ScopeProxyFactory.Target {
    private final Resolution resolution;
    private final InstanceFactory creator;
    private final InstanceOrProxy instanceOrProxy;
    private final ScopeManager scopes;
    private final ServiceDefinition definition;
    private final Class<?> type;
    private final int slot;
    private final boolean scoped;
    private final @Nullable ValueSets valueSets;
    final RequestInference inference;
    final Subject subject;
    final List<Decorator> decorators;
    final List<InjectionPoint> assisted;

    volatile DestroyCallbacks.@Nullable Methods disposalMethods;
    volatile @Nullable DecoratorLayers layers;

    /** A class that is no bean gets a private definition, since Spring's pipeline needs one. */
    final AtomicReference<@Nullable RootBeanDefinition> ownDefinition = new AtomicReference<>();

    private final SingletonSupplier<Object> proxy = SingletonSupplier.of(this::createProxy);
    private final SingletonSupplier<View> view = SingletonSupplier.of(this::createView);
    private final SingletonSupplier<Disposal.Reach> reach;
    private final SingletonSupplier<Boolean> holdsValues;

    ServiceRuntime(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            InstanceFactory creator,
            InstanceOrProxy instanceOrProxy,
            ServiceDefinition definition,
            int slot) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.subject = Subject.of(definition);
        this.creator = creator;
        this.instanceOrProxy = instanceOrProxy;
        this.definition = definition;
        this.type = definition.type();
        this.slot = slot;
        this.scoped = definition.lifetime() == Lifetime.SCOPED;
        this.valueSets = definition.per() == null ? null : scopes.valueSets(definition.per());
        this.decorators = resolution.catalog().decoratorsOf(definition);
        this.assisted = resolution.dependencies().assistedOf(definition);
        this.holdsValues = SingletonSupplier.of(() -> resolution.dependencies().holdsValues(definition));
        this.reach = SingletonSupplier.of(() -> resolution.dependencies().reachOf(definition));
    }

    @Override
    public ServiceDefinition definition() {
        return definition;
    }

    @Override
    public boolean isPlannedBy(PlanCache plans) {
        return creator.plans().equals(plans);
    }

    @Override
    public boolean isDecorated() {
        return !decorators.isEmpty();
    }

    @Override
    public boolean hasDisposalMethods() {
        return !DestroyCallbacks.methodsOf(this, type).isEmpty();
    }

    @Override
    public @Nullable RootBeanDefinition beanDefinition() {
        return definition.kind().isBean()
                ? Beans.definitionOf(resolution.beanFactory(), definition.name())
                : ownDefinition.get();
    }

    Disposal.Reach reach() {
        return reach.obtain();
    }

    @Override
    public int slot() {
        return slot;
    }

    @Override
    public String label() {
        return type.getName();
    }

    @Override
    public ScopeManager scopes() {
        return scopes;
    }

    @Override
    public Object create(ServiceRequest request) {
        return creator.create(this, request, null);
    }

    /** Makes a transient with arguments that are known to fit its assisted parameters. */
    public Object create(ServiceRequest request, @Nullable Object[] arguments) {
        return creator.create(this, request, arguments);
    }

    /** Makes a transient for the caller of its factory, with arguments that are known to fit. */
    public Object createForCaller(@Nullable Object[] arguments) {
        return creator.createForCaller(this, creator.plans().current(), arguments);
    }

    Object createForCaller(Revision now) {
        return creator.createForCaller(this, now, null);
    }

    @Override
    public Object createIn(Scope scope) {
        if (valueSets == null) {
            return creator.create(this, ServiceRequest.scoped(scope, RequestInference.chain()), null);
        }
        ValueSet storing = valueSets.storedIn(scope);
        if (storing != null) {
            return storing.create(
                    member -> creator.create(this, ServiceRequest.perValue(member, RequestInference.chain()), null));
        }
        // The scope only remembers its set's instance, so that later calls cost what a scoped service's do.
        ValueSet set = valueSets.usedBy(scope, label());
        Object instance = valueSets.instance(set, this);
        if (isDecorated()) {
            InScopeRoutes.copyLayers(this, set.storage(), scope);
        }
        return instance;
    }

    @Override
    public RuntimeException cycle() {
        return RequestInference.chain().cycle(definition.name(), type);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Object instance() {
        if (!scoped) {
            return create(inference.ofLookup(null));
        }
        Class<?> per = definition.per();
        Scope scope = callersScope();
        if (scope == null) {
            throw per == null
                    ? ScopeUnavailableException.noneOpen(label())
                    : ScopeUnavailableException.noValue(per, "The per-value singleton " + label(), false);
        }
        // A singleton that is being created sees no values, so it must not get at them through a scoped service either.
        if (per == null
                && scope.values() != ScopeValues.NONE
                && holdsValues.obtain()
                && inference.scopeWithValues() == null) {
            throw ScopeUnavailableException.hiddenFromSingleton(label());
        }
        return scope.instance(this);
    }

    /** A per-value singleton is found by a value, so its caller needs a scope whose values it may see. */
    private @Nullable Scope callersScope() {
        return definition.per() == null ? scopes.current() : inference.scopeWithValues();
    }

    /** Returns the instance of the consumer's own scope, or of the current one if the consumer has none. */
    Object instanceFor(ServiceRequest request) {
        ValueSet set = request.valueSetOf(definition.per());
        Scope scope = set != null ? set.storage() : request.scope();
        return scope != null ? scope.instance(this) : instance();
    }

    @Override
    public boolean isReachable() {
        Class<?> per = definition.per();
        Scope scope = callersScope();
        return scope != null && (per == null || scope.values().get(per) != null);
    }

    @Override
    public ScopeNeed needOf(Method method) {
        RootBeanDefinition bean = beanDefinition();
        Method beanMethod = bean == null ? null : bean.getResolvedFactoryMethod();
        return beanMethod != null && ScopeNeed.isMarked(beanMethod) && !ReflectionUtils.isObjectMethod(method)
                ? ScopeNeed.FRESH
                : ScopeNeed.of(method, type);
    }

    @Override
    public Object dispatchTarget() {
        Object instance = instance();
        // Interface-based advice, or a post-processor, may have replaced the instance with one of another class.
        return instance.getClass() == type || type.isInstance(instance) || !hasClassProxy()
                ? instance
                : view().of(method -> instance);
    }

    @Override
    public Object scopedFor(InjectionPoint point, ServiceRequest request) {
        return instanceOrProxy.forPoint(this, point, request);
    }

    /** Returns the proxy that forwards to the current scope's instance, or to a new one if it is transient. */
    public Object proxy() {
        return proxy.obtain();
    }

    /** Returns whether the proxy is of the service's own class. */
    public boolean hasClassProxy() {
        return isSubclassable()
                && (decorators.isEmpty() || Decorator.needView(definition, decorators, resolution.models()));
    }

    public GeneratedClass proxyClass() {
        boolean subclass = hasClassProxy();
        return ScopeProxyFactory.generate(this, subclass, subclass ? List.of() : Catalog.interfacesOf(definition));
    }

    /** Returns the maker of objects that have the service's class and forward to other objects. */
    public View view() {
        return view.obtain();
    }

    private boolean isSubclassable() {
        return resolution.models().proxyOf(type).obstacle() == null;
    }

    private Object createProxy() {
        return ScopeProxyFactory.create(proxyClass(), type, this);
    }

    private View createView() {
        return new View(type, isSubclassable(), isSubclassable() ? List.of() : Catalog.interfacesOf(definition));
    }
}
