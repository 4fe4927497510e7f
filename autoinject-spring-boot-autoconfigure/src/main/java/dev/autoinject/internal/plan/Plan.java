package dev.autoinject.internal.plan;

import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Revision;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** How to create a service without Spring's pipeline: all its steps as method handles, which the JIT inlines whole. */
public final class Plan implements CreationPath {
    /** The last revision in which the plan was found valid. */
    volatile Revision revision;

    /** Both halves as one {@code (ServiceRequest, Object[]) -> Object}. */
    final MethodHandle whole;

    final int size;
    final boolean usesRequest;
    final List<String> costs;

    private final String name;
    private final MethodHandle construct;
    private final MethodHandle finish;
    private final boolean notesRequest;
    private final List<BeanPostProcessor> destroyers;
    private final List<BooleanSupplier> assumptions;

    /** {@code construct} is an {@code (ServiceRequest, Object[]) -> Object}, and {@code finish} takes its result first. */
    Plan(
            String name,
            Revision revision,
            MethodHandle construct,
            MethodHandle finish,
            List<BeanPostProcessor> destroyers,
            PlanDraft draft) {
        this.name = name;
        this.revision = revision;
        this.construct = construct;
        this.finish = finish;
        this.whole = MethodHandles.foldArguments(finish, construct);
        this.destroyers = destroyers;
        this.size = draft.size;
        this.notesRequest = draft.notesRequest;
        this.usesRequest = draft.usesRequest || draft.notesRequest;
        this.costs = draft.allCosts();
        this.assumptions = List.copyOf(draft.assumptions);
    }

    /** Returns whether the plan needs an {@code ActiveRequest} on the thread. If not, its instances have nothing to dispose or decorate. */
    public boolean needsNotedRequest() {
        return notesRequest;
    }

    /** Returns whether the instances depend on the {@link ServiceRequest} for which they are made. */
    public boolean usesRequest() {
        return usesRequest;
    }

    @Override
    public List<BeanPostProcessor> destroyers() {
        return destroyers;
    }

    /** Creates an instance without noting a request on the thread. */
    public Object run(@Nullable ServiceRequest request, @Nullable Object @Nullable [] arguments) {
        try {
            return (Object) whole.invokeExact(request, arguments);
        } catch (Throwable failure) {
            throw Failures.creationFailed(name, failure);
        }
    }

    @Override
    public Object create(PendingInstance pending, ServiceRequest request) {
        @Nullable Object[] arguments = pending.arguments();
        pending.beginInPlan();
        try {
            Object raw = (Object) construct.invokeExact(request, arguments);
            pending.constructed(raw);
            return (Object) finish.invokeExact(raw, request, arguments);
        } catch (Throwable failure) {
            throw Failures.creationFailed(name, failure);
        }
    }

    boolean stillHolds() {
        return assumptions.stream().allMatch(BooleanSupplier::getAsBoolean);
    }
}
