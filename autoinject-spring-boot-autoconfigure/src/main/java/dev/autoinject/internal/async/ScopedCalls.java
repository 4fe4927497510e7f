package dev.autoinject.internal.async;

import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.Work;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

/**
 * Makes calls whose scope lasts until their result is complete.
 *
 * <p>A method that returns a future or a publisher, or that suspends, has not finished its work when it returns. So
 * each such result takes a {@link Lease} on the scope, and lets go when it completes or is cancelled. {@link Stages},
 * {@link Publishers} and {@link Coroutines} do that for the three kinds; the last two are loaded only where their
 * library is.
 */
public final class ScopedCalls {
    private static final boolean REACTOR = isPresent("reactor.core.publisher.Flux");
    static final boolean COROUTINES = isPresent("kotlinx.coroutines.ThreadContextElement");

    private ScopedCalls() {}

    /** A call of a method. It is made again for each further subscription to its result. */
    @FunctionalInterface
    public interface Call {
        /** Makes the call in a scope, which is current. */
        @Nullable
        Object in(Scope scope, Object[] arguments) throws Throwable;
    }

    private static boolean isPresent(String name) {
        return ClassUtils.isPresent(name, ScopedCalls.class.getClassLoader());
    }

    /** Makes a call in a fresh scope, which is the one that an entry point has just opened for it, if there is one. */
    public static @Nullable Object inFresh(ScopeManager scopes, Method method, Object[] arguments, Call call)
            throws Throwable {
        ScopeEntry entry = isScheduledPublisher(method) ? null : CurrentScope.entry(scopes);
        Scope reserved = entry != null && entry.takeReservation(method) ? entry.scope() : null;
        if (reserved != null) {
            CallValues.putInto(reserved, method, arguments);
        }
        CallValues values = CallValues.of(scopes, method, arguments);
        if (reserved != null && reserved.tryHold()) {
            return runAndRelease(reserved, values, method, arguments, call);
        }
        Work<Object, Throwable> afresh = () -> runAndRelease(values.open(), values, method, arguments, call);
        return isScheduledPublisher(method) ? Publishers.deferred(method.getReturnType(), afresh) : afresh.run();
    }

    /** Makes a call in the current scope, or in a fresh one if there is none. */
    public static @Nullable Object inCurrentOrFresh(ScopeManager scopes, Method method, Object[] arguments, Call call)
            throws Throwable {
        Work<Object, Throwable> now = () -> {
            Scope current = scopes.current();
            return current != null
                    ? inCurrent(current, method, arguments, call)
                    : inFresh(scopes, method, arguments, call);
        };
        return isScheduledPublisher(method) ? Publishers.deferred(method.getReturnType(), now) : now.run();
    }

    /** The scheduler asks for such a publisher once, at start-up, and each of its subscriptions is a run. */
    private static boolean isScheduledPublisher(Method method) {
        return REACTOR && Publishers.canStandIn(method.getReturnType()) && ScopeNeed.isScheduled(method);
    }

    public static @Nullable Object inCurrent(Scope scope, Method method, Object[] arguments, Call call)
            throws Throwable {
        return keep(scope, method, make(scope, method, arguments, call), null);
    }

    /**
     * Adds a hold on a delivery's scope until a listener's result is complete or cancelled. Returns the result to hand
     * on, whose callbacks run in that scope.
     */
    public static @Nullable Object keepForDelivery(Scope scope, @Nullable Object result) {
        if (result instanceof CompletionStage<?> stage) {
            return Stages.deliver(scope, stage);
        }
        return REACTOR && result != null ? Publishers.deliver(scope, result) : result;
    }

    /** Returns whether a method suspends, or declares that it returns a future or a publisher. */
    public static boolean answersLater(Method method) {
        Class<?> declared = method.getReturnType();
        return CompletionStage.class.isAssignableFrom(declared)
                || (REACTOR && suspends(method))
                || (REACTOR && declared != void.class && Publishers.canStandIn(declared));
    }

    /** Returns a publisher that calls a suspending event listener in the current scope, or {@code null} if there is none. */
    public static @Nullable Object startForEvent(
            ScopeManager scopes, Method listener, Object bean, Object[] arguments) {
        Scope scope = scopes.inheritable();
        return scope == null
                ? null
                : Coroutines.start(ScopeEntry.detached(scope, ownsLookups(scopes)), listener, bean, arguments);
    }

    private static boolean ownsLookups(ScopeManager scopes) {
        return Objects.requireNonNull(CurrentScope.entry(scopes)).ownsLookups();
    }

    /** Keeps the current scope, if there is one, for an event listener's result and for the events that it yields. */
    public static Object keepForEvent(ScopeManager scopes, Method listener, Object result) {
        Scope scope = scopes.inheritable();
        if (scope == null) {
            return result;
        }
        // Where the scope owns what the listener looks up, it also owns what the listener's operators do.
        Object owned = ownsLookups(scopes) ? keep(scope, listener, result, null) : result;
        return Objects.requireNonNull(keepForDelivery(scope, owned));
    }

    private static @Nullable Object runAndRelease(
            Scope scope, CallValues values, Method method, Object[] arguments, Call call) throws Throwable {
        ScopeEntry entry = scope.enterForWork();
        try {
            return keep(
                    scope,
                    method,
                    make(scope, method, arguments, call),
                    () -> runAndRelease(values.open(), values, method, arguments, call));
        } finally {
            entry.close();
            scope.release();
        }
    }

    private static @Nullable Object make(Scope scope, Method method, Object[] arguments, Call call) throws Throwable {
        return suspends(method) ? Coroutines.call(scope, arguments, call) : call.in(scope, arguments);
    }

    private static @Nullable Object keep(
            Scope scope, Method method, @Nullable Object result, @Nullable Work<Object, Throwable> again) {
        if (result instanceof CompletionStage<?> stage) {
            Stages.hold(scope, stage);
            return result;
        }
        if (!REACTOR || result == null) {
            return result;
        }
        if (suspends(method)) {
            // Spring's advice sees a suspending function as a publisher. Only a flow is subscribed to more than once.
            return Publishers.holdIfPublisher(scope, result, Coroutines.returnsFlow(method) ? again : null);
        }
        Class<?> declared = method.getReturnType();
        return Publishers.canStandIn(declared) ? Publishers.hold(scope, declared, result, again) : result;
    }

    /**
     * Runs the caller's continuation in the caller's scope. This thread may still be in the call's scope, which it must
     * not see.
     */
    static void outside(Scope scope, @Nullable Scope callers, Runnable code) {
        if (!scope.equals(scope.scopes().current())) {
            code.run();
            return;
        }
        ScopeEntry entry = callers == null ? CurrentScope.hide(scope.scopes()) : callers.enterForWork();
        try {
            code.run();
        } finally {
            entry.close();
        }
    }

    public static boolean suspends(Method method) {
        return COROUTINES && KotlinDetector.isSuspendingFunction(method);
    }
}
