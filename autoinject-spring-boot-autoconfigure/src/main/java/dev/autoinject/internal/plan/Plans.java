package dev.autoinject.internal.plan;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Resolution;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Decides when a service may leave Spring's pipeline. Its first instance always takes it, which shows whether advice
 * applies. A plan then holds only while the post-processors, the definitions and the singletons it uses stay the same.
 */
public final class Plans {
    private static final String INVALIDATOR = "autoInjectPlans";

    private final Resolution resolution;
    private final Function<ServiceDefinition, Planned> services;
    private final BooleanSupplier hasStandIns;
    private final DefaultListableBeanFactory beanFactory;
    private final List<BeanPostProcessor> processors;
    private final boolean enabled;
    private volatile boolean started;
    private volatile Generation generation = new Generation(List.of(), -1);

    /** Marks the library's post-processors, whose work a plan does itself. */
    public interface PartOfPlan {}

    /** A state of the bean factory, compared by identity. */
    public static final class Generation {
        final List<BeanPostProcessor> processors;
        private final int count;
        private final @Nullable BeanPostProcessor last;
        private final int definitions;

        private Generation(List<BeanPostProcessor> processors, int definitions) {
            this.processors = processors;
            this.count = processors.size();
            this.last = processors.isEmpty() ? null : processors.get(count - 1);
            this.definitions = definitions;
        }
    }

    /** What an instance sent through Spring's pipeline showed, and why it stays there if it must. */
    record Trial(
            Generation generation,
            @Nullable Class<?> constructed,
            boolean replaced,
            @Nullable String refusal) {}

    /**
     * How a service's instances are created.
     *
     * @param path {@code compiled}, {@code planned} or {@code spring}
     * @param reason why
     */
    public record Route(String path, String reason) {}

    /** Creates a context's plans. */
    public Plans(
            Resolution resolution,
            Function<ServiceDefinition, Planned> services,
            BooleanSupplier hasStandIns,
            boolean enabled) {
        this.resolution = resolution;
        this.services = services;
        this.hasStandIns = hasStandIns;
        this.beanFactory = resolution.beanFactory();
        this.processors = beanFactory.getBeanPostProcessors();
        this.enabled = enabled;
    }

    /** Allows plans from now on. */
    public void start() {
        invalidate();
        started = true;
    }

    /** Discards every plan. */
    public void invalidate() {
        generation = new Generation(List.of(), -1);
    }

    /** Returns the present state. Spring only ever appends a post-processor, so the count and the last one tell. */
    public Generation current() {
        Generation known = generation;
        if (known.count == processors.size()
                && known.definitions == beanFactory.getBeanDefinitionCount()
                && processors.lastIndexOf(known.last) == known.count - 1) {
            return known;
        }
        Generation renewed = new Generation(List.copyOf(processors), beanFactory.getBeanDefinitionCount());
        generation = renewed;
        return renewed;
    }

    /** Notes what an instance that took Spring's pipeline showed. */
    public void observe(Planned service, Generation seenIn, @Nullable Object raw, Object instance) {
        Trial known = service.trial;
        if (enabled && started && (known == null || !known.generation().equals(seenIn))) {
            service.trial = new Trial(seenIn, raw == null ? null : raw.getClass(), raw != instance, null);
        }
    }

    /** Returns a service's plan, if it can have one now. */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Plan planFor(Planned service, Generation now) {
        Plan plan = service.plan;
        return plan != null && plan.generation() == now ? plan : compile(service, now);
    }

    private @Nullable Plan compile(Planned service, Generation now) {
        Trial trial = service.trial;
        if (trial == null || trial.refusal() != null || !trial.generation().equals(now)) {
            return null;
        }
        Planner planner = new Planner(resolution, service, trial, hasStandIns.getAsBoolean());
        String refusal = planner.refusal();
        if (refusal != null) {
            service.trial = new Trial(now, trial.constructed(), trial.replaced(), refusal);
            return null;
        }
        Plan plan = planner.plan(new HandleComposer(resolution, this, services, service.definition(), now));
        service.plan = plan;
        return plan;
    }

    /** Has Spring discard the plans when it destroys a singleton that one of them holds. */
    void watch(String singleton) {
        beanFactory.registerDisposableBean(INVALIDATOR, this::invalidate);
        beanFactory.registerDependentBean(singleton, INVALIDATOR);
    }

    /** Returns which path a service's next instance takes, and why. */
    public Route routeOf(ServiceDefinition definition) {
        if (definition.lifetime() == Lifetime.SINGLETON) {
            return new Route("spring", "it is a singleton, which is created once");
        }
        if (!enabled) {
            return new Route("spring", "autoinject.fast-path is false");
        }
        Planned service = services.apply(definition);
        Plan plan = planFor(service, current());
        if (plan != null) {
            return new Route(plan.handle() != null ? "compiled" : "planned", plan.reason());
        }
        Trial trial = service.trial;
        return new Route(
                "spring",
                trial != null && trial.refusal() != null
                        ? trial.refusal()
                        : "its first instance after start-up is yet to be created");
    }
}
