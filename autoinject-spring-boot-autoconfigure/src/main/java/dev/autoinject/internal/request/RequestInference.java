package dev.autoinject.internal.request;

import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.SingletonWatch;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Works out a {@link ServiceRequest} where we are called without being told for whom. No other class guesses.
 *
 * <p><b>The problem.</b> Inside the library the request is a parameter. But the parameter is lost whenever a call passes
 * through other code: Spring asks a scope for a bean by name alone, and a constructor calls {@code Injector.get}. If a lazy
 * singleton's constructor were taken for the HTTP request that happens to trigger it, the singleton would keep that user's
 * instances and serve them to everyone.
 *
 * <p><b>The approach.</b> Whoever is about to run such code notes its request on the thread, with one of the {@code begin}
 * methods. The {@code of} methods, one for each way of being called, read the notes back, together with:
 *
 * <ul>
 *   <li>the current scope, when no creation is under way or a scope has been entered since the last one began;
 *   <li>Spring's singleton lock, since Spring calls no hook before a {@code FactoryBean} makes its product. One hold more
 *       than the notes account for means that a product is being made;
 *   <li>the call stack, for the two callers of {@code getBean} that may have an instance ({@link GetBeanCall}).
 * </ul>
 *
 * <p><b>The invariant.</b> A consumer counts as ending with the scope only on proof: it is the very bean that a note names,
 * or it looks something up while the scope's own work is the innermost thing on the thread. Any doubt gives
 * {@link Lifespan#UNKNOWN} or {@link Lifespan#LASTING}, whose injection points get proxies.
 */
@SuppressWarnings("ReferenceEquality")
public final class RequestInference implements SingletonWatch {
    private final Map<String, ServiceRequest> factoryBeans = new ConcurrentHashMap<>();
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final Owner untilShutdown;

    /** {@code untilShutdown} owns what is made for a lasting consumer whose name is not known. */
    public RequestInference(DefaultListableBeanFactory beanFactory, ScopeManager scopes, Owner untilShutdown) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.untilShutdown = untilShutdown;
    }

    // Noting requests

    public ActiveRequest begin(ServiceRequest request) {
        return ActiveRequest.begin(scopes, request, scopes.singletonLockHolds());
    }

    public ActiveRequest begin(ServiceRequest request, PendingInstance instance) {
        ActiveRequest active = begin(request);
        active.instance = instance;
        return active;
    }

    /** Begins a singleton, or anything else whose tasks must not inherit the current scope. */
    public ActiveRequest beginSingleton(ServiceRequest request) {
        return begin(request).asSingleton();
    }

    /** Begins a singleton for which Spring is about to take its lock. That hold is no sign of a product. */
    public ActiveRequest beginSpringSingleton(ServiceRequest request) {
        return ActiveRequest.begin(scopes, request, scopes.singletonLockHolds() + 1)
                .asSingleton();
    }

    /** Notes a call of {@code createBean}, if the class is one that a framework will keep. */
    public void beginCreateBean(Class<?> type) {
        ActiveRequest earlier = ActiveRequest.innermost();
        if (earlier != null && earlier.kept != null && !earlier.kept.enclosesThisCall()) {
            // That call failed, and this one has taken its place on the stack.
            earlier.end();
        }
        if (KeptObject.isApplications(type) && pendingInstance(type.getName()) == null) {
            ServiceRequest caller = ofUnknownCaller(null);
            Subject subject = Subject.of(type.getName() + "#kept", type);
            beginSingleton(ServiceRequest.lasting(untilShutdown, caller.chain()).forDependenciesOf(subject)).kept =
                    new KeptObject(type, caller.lifespan());
        }
    }

    /** Ends what {@link #beginCreateBean} began, if that was for the named bean. */
    public void endCreateBean(String beanName) {
        ActiveRequest active = caller();
        if (active != null
                && active.kept != null
                && active.kept.type().getName().equals(beanName)) {
            active.end();
        }
    }

    /** Notes that Spring works on a bean. {@code createBean} and {@code autowireBean} show in no other way. */
    public void noteSpringWorksOn(String beanName) {
        PendingInstance pending = pendingInstance();
        if (pending != null && !pending.service().name().equals(beanName)) {
            pending.noteOtherObject();
        }
    }

    /**
     * Notes that a consumer is given a way to look services up, and returns whether it is a {@code FactoryBean}. Its product
     * is made when first needed and may keep what was looked up, so all its later look-ups count as lasting.
     */
    public boolean noteIfFactoryBean(ServiceRequest request) {
        String name = request.consumer();
        if (name == null || request.lookup()) {
            return name != null && factoryBeans.containsKey(name);
        }
        boolean factory = request.lifespan() != Lifespan.SCOPE
                && beanFactory.containsBeanDefinition(name)
                && beanFactory.isFactoryBean(name);
        if (factory) {
            factoryBeans.put(name, request.withChain(CreationChain.EMPTY));
        }
        return factory;
    }

    // Inferring requests

    /** Returns the request of code that calls the injector, a factory or a provider, which the named bean may hold. */
    public ServiceRequest ofLookup(@Nullable String consumer) {
        ServiceRequest here = ofRunningCode(consumer);
        ServiceRequest factoryBean = consumer == null ? null : factoryBeans.get(consumer);
        if (factoryBean == null) {
            return here;
        }
        boolean forProduct = factoryBean.isLasting() && here.owner() == untilShutdown;
        return new ServiceRequest(
                Lifespan.LASTING, true, consumer, forProduct ? factoryBean.owner() : here.owner(), here.chain());
    }

    /** Returns the request of a look-up by a {@code FactoryBean} of which Spring has told only the class. */
    public ServiceRequest ofLookupByUnnamedFactoryBean() {
        ServiceRequest here = ofRunningCode(null);
        return new ServiceRequest(Lifespan.LASTING, true, null, here.owner(), here.chain());
    }

    /** Returns the request of a caller that may keep what it gets, whatever this thread is doing. */
    public ServiceRequest ofUnknownCaller(@Nullable String consumer) {
        ServiceRequest here = ofRunningCode(consumer);
        return new ServiceRequest(
                here.isLasting() ? Lifespan.LASTING : Lifespan.UNKNOWN, false, consumer, here.owner(), here.chain());
    }

    /** Returns the request of the bean that Spring is injecting, or {@code null} if its creation was not noted. */
    public @Nullable ServiceRequest ofNotedBean(String name) {
        ActiveRequest active = caller();
        return active != null && active.request.chain().endsWith(name) ? active.request.injectedInto(name) : null;
    }

    /** Returns the request of the bean that Spring is injecting. */
    public ServiceRequest ofBean(String name, Class<?> type) {
        ServiceRequest noted = ofNotedBean(name);
        return noted != null ? noted : ofUnmanagedObject(type, name);
    }

    /** Returns the request of an object that is made or injected without a bean definition. */
    public ServiceRequest ofUnmanagedObject(Class<?> type, @Nullable String name) {
        ActiveRequest active = caller();
        if (active != null && active.kept != null) {
            return new ServiceRequest(active.kept.lifespan(), false, name, untilShutdown, active.request.chain());
        }
        ServiceRequest unknown = ofUnknownCaller(name);
        return KeptObject.isKept(type)
                ? new ServiceRequest(unknown.lifespan(), false, name, untilShutdown, unknown.chain())
                : unknown;
    }

    /** Returns the request behind a point that Spring resolves, naming the bean if it knows it. */
    public ServiceRequest ofSpringsPoint(DependencyDescriptor point, @Nullable String beanName) {
        return beanName == null ? ofUnknownCaller(null) : ofBean(beanName, classOf(beanName, point));
    }

    /** Returns the request behind the content of an {@code Optional}, for which Spring names no bean. */
    public ServiceRequest ofSpringsOptional(DependencyDescriptor point) {
        PendingInstance pending = pendingInstance();
        Class<?> declaring = point.getMember().getDeclaringClass();
        return pending != null && pending.isAlone() && hasMember(pending, point.getMember())
                ? ofBean(pending.service().name(), declaring)
                : ofUnmanagedObject(declaring, null);
    }

    /**
     * Returns the request behind a call of {@code getBean}. Its callers often keep what they get, so only two are trusted:
     * a service's own {@code @Resource} member, and a dispatcher that fetches a scoped controller for one call.
     */
    public ServiceRequest ofGetBean(boolean scopedController) {
        ActiveRequest active = caller();
        boolean mayBeResource = active != null && active.instance != null && active.instance.isAlone();
        Scope scope = scopedController ? scopes.current() : null;
        GetBeanCall.Kind kind =
                mayBeResource || scope != null ? GetBeanCall.current().kind() : null;
        if (active != null && mayBeResource && kind == GetBeanCall.Kind.RESOURCE) {
            return active.request.injectedInto(null);
        }
        return scope != null && kind == GetBeanCall.Kind.DISPATCH
                ? ServiceRequest.scoped(scope, chain())
                : ofUnknownCaller(null);
    }

    /**
     * Returns the scope whose values the running code may see. A singleton that is being created sees none, since it would keep
     * what it derives from its first caller's. A scoped service that it has created on the way is still that scope's own.
     */
    public @Nullable Scope scopeWithValues() {
        Scope scope = scopes.current();
        return scope == null || !singletonCreationStartedSince(scope.openedAt())
                ? scope
                : ofRunningCode(null).scope();
    }

    /** Returns who is calling {@code getBean} and how. It reads the call stack, so it is slow. */
    public GetBeanCall getBeanCall() {
        return GetBeanCall.current();
    }

    /** Returns the instance whose creation is the caller, if the library is creating one. */
    public @Nullable PendingInstance pendingInstance() {
        ActiveRequest active = caller();
        return active == null ? null : active.instance;
    }

    /** Returns the same, if it is an instance of the named bean. */
    public @Nullable PendingInstance pendingInstance(String beanName) {
        PendingInstance pending = pendingInstance();
        return pending != null && pending.service().name().equals(beanName) ? pending : null;
    }

    /** Returns the creations that are under way on this thread, in any context. */
    public static CreationChain chain() {
        ActiveRequest active = ActiveRequest.innermost();
        if (active == null) {
            return CreationChain.EMPTY;
        }
        return active.isCaller()
                ? active.request.chain()
                : active.request.chain().afterBreak();
    }

    /** Returns whether this thread is creating or injecting anything, in any context. */
    public static boolean isServingRequest() {
        return ActiveRequest.innermost() != null;
    }

    /** Returns the context whose bean or scope this thread is working for. */
    static @Nullable ScopeManager currentContext() {
        ActiveRequest active = ActiveRequest.innermost();
        if (active != null && CurrentScope.isUnchangedSince(active.entry)) {
            return active.scopes;
        }
        ScopeEntry entry = CurrentScope.top();
        return entry == null ? null : entry.scopes();
    }

    @Override
    public Mark mark() {
        ActiveRequest singleton = innermostSingleton();
        int holds = scopes.singletonLockHolds();
        return singleton == null && holds == 0 ? Mark.NONE : new Mark(singleton, Thread.currentThread(), holds);
    }

    @Override
    public boolean singletonCreationStartedSince(Mark mark) {
        ActiveRequest singleton = innermostSingleton();
        if (singleton != null && singleton != mark.singleton()) {
            return true;
        }
        int holds = scopes.singletonLockHolds();
        // The mark's holds excuse only those of the very work that it was taken in, and not a task's on another thread.
        return holds > 0
                && (holds > mark.lockHolds()
                        || singleton != mark.singleton()
                        || mark.thread() != Thread.currentThread());
    }

    private static @Nullable ActiveRequest innermostSingleton() {
        ActiveRequest active = ActiveRequest.innermost();
        return active == null ? null : active.singleton;
    }

    private @Nullable ActiveRequest caller() {
        ActiveRequest active = ActiveRequest.firstOf(scopes, ActiveRequest.innermost());
        return active != null && active.isCaller() ? active : null;
    }

    /** Returns a look-up on behalf of the innermost work on this thread. */
    private ServiceRequest ofRunningCode(@Nullable String consumer) {
        ActiveRequest active = ActiveRequest.firstOf(scopes, ActiveRequest.innermost());
        CreationChain chain = active == null ? CreationChain.EMPTY : chain();
        if (active == null || !active.isCaller()) {
            ScopeEntry entry = CurrentScope.entry(scopes);
            Scope scope = entry == null ? null : entry.scope();
            // Entering a scope again does not hide that a singleton is being created in it.
            if (!singletonCreationStartedSince(scope == null ? Mark.NONE : scope.openedAt())) {
                return entry != null && entry.ownsLookups()
                        ? new ServiceRequest(Lifespan.SCOPE, true, consumer, scope, chain)
                        : new ServiceRequest(Lifespan.CALLER, true, consumer, null, chain);
            }
        }
        if (active == null || scopes.singletonLockHolds() > active.lockHolds) {
            return new ServiceRequest(Lifespan.LASTING, true, consumer, untilShutdown, chain);
        }
        Lifespan lifespan = active.isCaller() ? active.request.lifespan() : Lifespan.LASTING;
        return new ServiceRequest(
                lifespan == Lifespan.UNKNOWN ? Lifespan.CALLER : lifespan,
                true,
                consumer,
                active.request.owner(),
                chain);
    }

    private boolean hasMember(PendingInstance pending, Member member) {
        Object raw = pending.raw();
        Class<?> type = raw != null ? raw.getClass() : pending.service().type();
        if (member instanceof Constructor) {
            return member.getDeclaringClass() == type;
        }
        RootBeanDefinition definition =
                Beans.definitionOf(beanFactory, pending.service().name());
        return member.getDeclaringClass().isAssignableFrom(type)
                || (definition != null && member.equals(definition.getResolvedFactoryMethod()));
    }

    /** Spring names an object without a definition after its class, which may have inherited the point. */
    private Class<?> classOf(String beanName, DependencyDescriptor point) {
        Class<?> declaring = point.getMember().getDeclaringClass();
        ClassLoader loader = beanFactory.getBeanClassLoader();
        boolean isClassName = beanName.contains(".")
                && !beanName.contains("#")
                && !beanName.equals(declaring.getName())
                && !beanFactory.containsBeanDefinition(beanName)
                && ClassUtils.isPresent(beanName, loader);
        return isClassName ? ClassUtils.resolveClassName(beanName, loader) : declaring;
    }
}
