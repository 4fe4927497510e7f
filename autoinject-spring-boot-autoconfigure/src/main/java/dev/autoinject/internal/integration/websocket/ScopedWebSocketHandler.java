package dev.autoinject.internal.integration.websocket;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.util.ClassUtils;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.handler.WebSocketHandlerDecorator;

/** Runs each callback of a WebSocket handler in a fresh scope. */
final class ScopedWebSocketHandler extends WebSocketHandlerDecorator {
    private final ScopeManager scopes;
    /** A scoped handler ends with the callback, and so may the transients that it looks up. */
    private final boolean handlerIsScoped;

    private interface Callback<X extends Exception> {
        void run() throws X;
    }

    ScopedWebSocketHandler(WebSocketHandler handler, ScopeManager scopes) {
        super(handler);
        this.scopes = scopes;
        this.handlerIsScoped = unwrap(handler) instanceof ScopeProxy;
    }

    @Override
    public void afterConnectionEstablished(WebSocketSession session) throws Exception {
        // Spring GraphQL restores the handshake's thread-locals for each message, but that request's scope has ended.
        if (session.getAttributes().get("io.micrometer.context.ContextSnapshot") instanceof Map<?, ?> snapshot) {
            snapshot.remove(CarriedScope.KEY);
        }
        inScope(() -> super.afterConnectionEstablished(session));
    }

    @Override
    public void handleMessage(WebSocketSession session, WebSocketMessage<?> message) throws Exception {
        inScope(() -> super.handleMessage(session, message));
    }

    @Override
    public void handleTransportError(WebSocketSession session, Throwable failure) throws Exception {
        inScope(() -> super.handleTransportError(session, failure));
    }

    @Override
    public void afterConnectionClosed(WebSocketSession session, CloseStatus status) throws Exception {
        inScope(() -> super.afterConnectionClosed(session, status));
    }

    @Override
    public boolean supportsPartialMessages() {
        AtomicBoolean supported = new AtomicBoolean();
        inScope(() -> supported.set(super.supportsPartialMessages()));
        return supported.get();
    }

    private <X extends Exception> void inScope(Callback<X> callback) throws X {
        Scope scope = scopes.open();
        ScopeEntry entry = handlerIsScoped ? scope.enterForWork() : scope.enterForDelivery();
        try {
            entry.reserveFor(ScopedWebSocketHandler::isCallback);
            callback.run();
        } finally {
            entry.close();
            scope.release();
        }
    }

    private static boolean isCallback(Method method) {
        return WebSocketHandler.class.isAssignableFrom(method.getDeclaringClass())
                && ClassUtils.hasAtLeastOneMethodWithName(WebSocketHandler.class, method.getName());
    }
}
