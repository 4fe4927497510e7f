package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import java.lang.reflect.Method;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.ContinuationInterceptor;
import kotlin.coroutines.CoroutineContext;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ThreadContextElement;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowKt;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.beans.BeanUtils;
import org.springframework.core.CoroutinesUtils;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Hooks;

/** Keeps scopes for Kotlin's suspending functions and flows. It needs kotlinx.coroutines. */
public final class Coroutines {
    private static final String SPRINGS_ELEMENT = "org.springframework.core.PropagationContextElement";

    private Coroutines() {}

    /** Returns whether Spring carries thread-locals into the coroutines that it starts, as it can from version 7 on. */
    public static boolean springPropagates() {
        return canSpringPropagate() && Hooks.isAutomaticContextPropagationEnabled();
    }

    /** Returns whether this Spring can carry thread-locals into the coroutines that it starts. */
    public static boolean canSpringPropagate() {
        return ClassUtils.isPresent(SPRINGS_ELEMENT, CoroutinesUtils.class.getClassLoader());
    }

    /** Returns a publisher that calls a suspending function without parameters as Spring would, but in a scope. */
    public static Publisher<?> start(Scope scope, Method method, Object bean) {
        return start(ScopeEntry.detached(scope, true), method, bean);
    }

    /**
     * Returns a publisher that calls a suspending function as Spring would, with an entry installed wherever it
     * resumes.
     */
    public static Publisher<?> start(ScopeEntry detached, Method method, Object bean, Object... arguments) {
        CoroutineContext context = Dispatchers.getUnconfined();
        if (springPropagates()) {
            Class<?> element = ClassUtils.resolveClassName(SPRINGS_ELEMENT, CoroutinesUtils.class.getClassLoader());
            context = context.plus(BeanUtils.instantiateClass(element, CoroutineContext.class));
        }
        return CoroutinesUtils.invokeSuspendingFunction(
                context.plus(new ScopeElement(detached)), method, bean, arguments);
    }

    /** Returns a context that makes a scope current on whichever thread its coroutine resumes. */
    public static CoroutineContext contextOf(Scope scope) {
        return new ScopeElement(ScopeEntry.detached(scope, true));
    }

    /** Calls a suspending function, and holds the scope for as long as it is suspended. */
    @SuppressWarnings("unchecked")
    static @Nullable Object call(Scope scope, Object[] arguments, ScopedCalls.Call call) throws Throwable {
        Lease lease = scope.tryLease();
        if (lease == null) {
            return call.in(scope, arguments);
        }
        int last = arguments.length - 1;
        // Changed in place, since Spring's proxy later resumes the continuation that it finds in this array.
        arguments[last] = new Return((Continuation<Object>) arguments[last], scope, lease);
        Object result = null;
        try {
            result = call.in(scope, arguments);
            return result;
        } finally {
            if (!IntrinsicsKt.getCOROUTINE_SUSPENDED().equals(result)) {
                lease.abandon();
            }
        }
    }

    static boolean returnsFlow(Method method) {
        return new MethodParameter(method, -1).getParameterType() == Flow.class;
    }

    /** Returns a flow whose body runs in the scope, and anything else as it is. */
    static Object flowIn(Scope scope, Object result) {
        return result instanceof Flow<?> flow ? FlowKt.flowOn(flow, contextOf(scope)) : result;
    }

    /**
     * The continuation that a suspended function returns to. The function takes its coroutine context, and so the
     * scope, from here.
     */
    private static final class Return implements Continuation<Object> {
        private final Continuation<Object> caller;
        private final CoroutineContext context;
        private final Scope scope;
        private final Lease lease;

        Return(Continuation<Object> caller, Scope scope, Lease lease) {
            this.caller = caller;
            this.context = caller.getContext().plus(contextOf(scope));
            this.scope = scope;
            this.lease = lease;
        }

        @Override
        public CoroutineContext getContext() {
            return context;
        }

        @Override
        public void resumeWith(Object result) {
            lease.abandon();
            // An unconfined caller goes on in this thread, perhaps only once the call's scope is current there again.
            Continuation<Object> back = new Back(caller, new Hiding(scope).plus(caller.getContext()));
            ContinuationInterceptor dispatcher = caller.getContext().get(ContinuationInterceptor.Key);
            Continuation<Object> next = dispatcher == null ? caller : dispatcher.interceptContinuation(back);
            ScopedCalls.outside(scope, null, () -> next.resumeWith(result));
        }
    }

    private record Back(Continuation<Object> caller, CoroutineContext context) implements Continuation<Object> {
        @Override
        public CoroutineContext getContext() {
            return context;
        }

        @Override
        public void resumeWith(Object result) {
            caller.resumeWith(result);
        }
    }

    /** Takes a scope off the thread. It comes first in its context, so the caller's own elements still have their say. */
    private static final class Hiding extends AbstractCoroutineContextElement
            implements ThreadContextElement<@Nullable ScopeEntry> {
        private static final CoroutineContext.Key<Hiding> KEY = new CoroutineContext.Key<>() {};

        private final Scope scope;

        Hiding(Scope scope) {
            super(KEY);
            this.scope = scope;
        }

        @Override
        public @Nullable ScopeEntry updateThreadContext(CoroutineContext context) {
            return scope.equals(scope.scopes().current()) ? CurrentScope.hide(scope.scopes()) : null;
        }

        @Override
        public void restoreThreadContext(CoroutineContext context, @Nullable ScopeEntry hiding) {
            if (hiding != null) {
                hiding.close();
            }
        }
    }

    private static final class ScopeElement extends AbstractCoroutineContextElement
            implements ThreadContextElement<@Nullable ScopeEntry> {
        private static final CoroutineContext.Key<ScopeElement> KEY = new CoroutineContext.Key<>() {};

        private final ScopeEntry detached;

        ScopeElement(ScopeEntry detached) {
            super(KEY);
            this.detached = detached;
        }

        @Override
        public @Nullable ScopeEntry updateThreadContext(CoroutineContext context) {
            ScopeEntry before = CurrentScope.top();
            CurrentScope.install(detached);
            return before;
        }

        @Override
        public void restoreThreadContext(CoroutineContext context, @Nullable ScopeEntry before) {
            CurrentScope.install(before);
        }
    }
}
