package dev.autoinject.internal.plan;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.CandidateFetcher;
import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.resolution.ChangeDetector;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Revision;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * The fast path: decides when a service may skip Spring's pipeline, and keeps the {@link Plan} that replaces it.
 *
 * <p><b>The problem.</b> Spring's pipeline asks every post-processor about every instance, and matches every advisor
 * again. That suits a singleton, but costs a scoped service tens of microseconds in each request. Yet no step may be
 * lost: a skipped post-processor could be a skipped security check.
 *
 * <p><b>The approach.</b> A service's first instance after start-up takes the whole pipeline, and {@link #observe}
 * records what happened to it, as a {@code Trial}. From that, {@link PlanCompiler} composes one method handle of only
 * the steps that the service needs: the constructor and members ({@link InjectionSteps}, {@link PopulationSteps}), then
 * callbacks and advice ({@link InitializationSteps}). Singletons that it uses become constants, and small transients
 * are inlined.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>A post-processor is left out only if it is one of Spring's own, known by its exact class to have no interest in
 *       the service ({@link Interests}). Any other is called for every instance, in its place.
 *   <li>A plan is used only in the {@link Revision} of the bean factory in which it was last found valid. After any
 *       change its assumptions are checked again, and after a change of the post-processors it needs a new trial.
 *   <li>In any doubt the compiler refuses, and the service stays on Spring's path. Threads that race to compile only
 *       repeat each other's work.
 * </ul>
 */
@SuppressWarnings("ReferenceEquality")
public final class PlanCache {
    /** The attribute of a merged definition that the post-processors have seen. */
    public static final String PROCESSED = PlanCache.class.getName() + ".processed";

    private static final String INVALIDATOR = "autoInjectPlans:";

    private final Toolkit toolkit;
    private final ChangeDetector changes;
    private final DefaultListableBeanFactory beanFactory;
    private final boolean enabled;
    private final Map<String, WeakReference<Object>> destroyed = new ConcurrentHashMap<>();
    private volatile boolean started;

    /** Marks the library's post-processors and editors, whose work a plan does itself or has no need of. */
    public interface PartOfPlan {}

    /**
     * What plans are made with.
     *
     * @param resolution what is known without creating anything
     * @param services gives a service's state
     * @param points serves the points that a plan cannot serve itself
     * @param fetcher gets the singletons that a plan holds
     * @param members injects the members that a plan cannot inject itself
     * @param steps Spring's own steps
     * @param hasStandIns tells whether Spring AOT has replaced the annotation processors
     */
    public record Toolkit(
            Resolution resolution,
            Function<ServiceDefinition, PlannableService> services,
            PointResolver points,
            CandidateFetcher fetcher,
            MemberInjector members,
            SpringSteps steps,
            BooleanSupplier hasStandIns) {}

    /** What an instance sent through Spring's pipeline showed, and why it stays there if it must. */
    record Trial(
            List<BeanPostProcessor> processors,
            RootBeanDefinition definition,
            @Nullable Class<?> constructed,
            boolean replaced,
            boolean proxied,
            boolean injectedByOthers,
            @Nullable String refusal) {

        Trial refused(String reason) {
            return new Trial(processors, definition, constructed, replaced, proxied, injectedByOthers, reason);
        }
    }

    /**
     * How a service's instances are created.
     *
     * @param path {@code compiled}; {@code planned} if the plan does more than construct and inject; or {@code spring}
     * @param reason what costs it time
     */
    public record Route(String path, String reason) {}

    public PlanCache(Toolkit toolkit, boolean enabled) {
        this.toolkit = toolkit;
        this.changes = toolkit.resolution().catalog().changes();
        this.beanFactory = toolkit.resolution().beanFactory();

        this.enabled = enabled;
    }

    /** Allows plans from now on. */
    public void start() {
        changes.notePlansDiscarded();
        started = true;
    }

    /** Returns the bean factory's present revision, for which plans are asked. */
    public Revision current() {
        return changes.current();
    }

    /** Notes what an instance that took Spring's pipeline showed. */
    public void observe(PlannableService service, Revision seenIn, PendingInstance pending, Object instance) {
        if (!enabled || !started || trialOf(service, seenIn) != null) {
            return;
        }
        Object raw = pending.raw();
        RootBeanDefinition definition = service.beanDefinition();
        if (definition != null && (raw == null || definition.hasAttribute(PROCESSED))) {
            service.trial = new Trial(
                    seenIn.processors(),
                    definition,
                    raw == null ? null : raw.getClass(),
                    raw != instance,
                    AopUtils.isAopProxy(instance),
                    !definition.getExternallyManagedConfigMembers().containsAll(pending.resolved()),
                    null);
        }
    }

    private static @Nullable Trial trialOf(PlannableService service, Revision now) {
        Trial trial = service.trial;
        return trial != null && trial.processors() == now.processors() && trial.definition() == service.beanDefinition()
                ? trial
                : null;
    }

    /** Returns a service's plan, if it can have one now. */
    public @Nullable Plan planFor(PlannableService service, Revision now) {
        Plan plan = service.plan;
        return plan != null && plan.revision == now ? plan : review(service, plan, now);
    }

    /** A new bean rarely concerns a plan, and keeping the plan keeps the JIT's work. */
    private @Nullable Plan review(PlannableService service, @Nullable Plan old, Revision now) {
        Trial trial = trialOf(service, now);
        if (trial == null || trial.refusal() != null) {
            return null;
        }
        if (old != null && old.revision.processors() == now.processors() && old.stillHolds()) {
            old.revision = now;
            return old;
        }
        PlanCompiler planner = new PlanCompiler(toolkit, this, service, trial, now);
        Plan plan = planner.plan();
        if (plan == null) {
            service.trial = trial.refused(planner.refusal());
        }
        service.plan = plan;
        return plan;
    }

    /**
     * Has Spring discard the plans when it destroys a singleton, and returns whether a plan may hold that. Spring tells
     * before it runs the singleton's callbacks, and hands it out until they are done.
     */
    boolean watch(String singleton) {
        beanFactory.registerDisposableBean(INVALIDATOR + singleton, () -> {
            destroyed.put(singleton, new WeakReference<>(beanFactory.getSingleton(singleton)));
            changes.notePlansDiscarded();
        });
        beanFactory.registerDependentBean(singleton, INVALIDATOR + singleton);
        WeakReference<Object> last = destroyed.get(singleton);
        return last == null || last.get() != beanFactory.getSingleton(singleton);
    }

    /** Returns which path a service's next instance takes, and why. */
    public Route routeOf(ServiceDefinition definition) {
        if (definition.lifetime() == Lifetime.SINGLETON) {
            return new Route("spring", "it is a singleton, which is created once");
        }
        if (!enabled) {
            return new Route("spring", "autoinject.fast-path is false");
        }
        PlannableService service = toolkit.services().apply(definition);
        Plan plan = planFor(service, current());
        if (plan != null) {
            return plan.costs.isEmpty()
                    ? new Route("compiled", "no post-processor has an interest in it")
                    : new Route("planned", String.join("; ", plan.costs));
        }
        Trial trial = service.trial;
        return new Route(
                "spring",
                trial != null && trial.refusal() != null
                        ? trial.refusal()
                        : "its first instance after start-up is yet to be created");
    }
}
