package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.async.Coroutines;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolver;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolverComposite;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;
import org.springframework.util.ReflectionUtils;

/**
 * A library's own handler method, with its {@code @Inject} parameters taken away from the library's resolvers, and the
 * current scope given to its coroutine.
 */
final class InjectingHandlerMethod extends InvocableHandlerMethod {
    private final Method doInvoke = Reliance.LISTENER_PARAMETERS.require().method("doInvoke");
    private final InvocableHandlerMethod original;
    private final InjectedArguments arguments;
    private final ScopeManager scopes;
    private final boolean startsCoroutine;

    InjectingHandlerMethod(InvocableHandlerMethod original, Gateway gateway) {
        super(original);
        this.original = original;
        this.arguments = new InjectedArguments(gateway);
        this.scopes = gateway.scopes();
        this.startsCoroutine = startsCoroutine(original);
        setMessageMethodArgumentResolvers(new HandlerMethodArgumentResolverComposite()
                .addResolver(arguments)
                .addResolver(Reliance.LISTENER_PARAMETERS
                        .require()
                        .read(original, "resolvers", HandlerMethodArgumentResolver.class)));
    }

    /** Only the libraries' subclasses can call a suspending function; Spring's own class cannot. */
    static boolean startsCoroutine(InvocableHandlerMethod listener) {
        return listener.getClass() != InvocableHandlerMethod.class
                && KotlinDetector.isSuspendingFunction(listener.getMethod());
    }

    @Override
    protected Object[] getMethodArgumentValues(Message<?> message, @Nullable Object... provided) throws Exception {
        Object[] values = super.getMethodArgumentValues(message, provided);
        // Spring matches what the library provides by type, before it asks any resolver.
        for (MethodParameter parameter : getMethodParameters()) {
            if (InjectedArguments.isInjected(parameter) && findProvidedArgument(parameter, provided) != null) {
                values[parameter.getParameterIndex()] = arguments.resolveArgument(parameter, message);
            }
        }
        return values;
    }

    @Override
    protected @Nullable Object doInvoke(Object... values) throws Exception {
        ScopeEntry entry = startsCoroutine ? CurrentScope.entry(scopes) : null;
        if (entry != null) {
            return Coroutines.start(entry.handOver(), getBridgedMethod(), getBean(), values);
        }
        try {
            return doInvoke.invoke(original, (Object) values);
        } catch (InvocationTargetException thrown) {
            ReflectionUtils.rethrowException(thrown.getTargetException());
            throw thrown;
        }
    }
}
