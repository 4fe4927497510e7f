package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolver;

/** Supplies a message handler's {@code @Inject} parameters. */
record InjectedArguments(Gateway gateway) implements HandlerMethodArgumentResolver {
    static boolean isInjected(MethodParameter parameter) {
        return HandlerParameters.isSupplied(parameter);
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return isInjected(parameter);
    }

    @Override
    public @Nullable Object resolveArgument(MethodParameter parameter, Message<?> message) {
        Scope scope = gateway.scopes().current();
        // A transient argument is made for this one call, so the scope owns it, whatever the handler's lifetime.
        ScopeEntry owning = scope == null ? null : scope.enterForWork();
        try {
            return gateway.argumentFor(parameter);
        } finally {
            if (owning != null) {
                owning.close();
            }
        }
    }
}
