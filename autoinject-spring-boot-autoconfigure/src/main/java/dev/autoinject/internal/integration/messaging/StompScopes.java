package dev.autoinject.internal.integration.messaging;

import dev.autoinject.Lifetime;
import dev.autoinject.ServiceScope;
import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.reliance.Members;
import dev.autoinject.internal.reliance.Reliance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolver;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandlerComposite;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.support.ChannelInterceptor;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.messaging.support.InterceptableChannel;

/** Gives each STOMP message a scope while the dispatcher of {@code @MessageMapping} methods handles it. */
final class StompScopes implements ExecutorChannelInterceptor {
    private final Gateway gateway;
    private final DeliveryTracker deliveries;
    private final SimpAnnotationMethodMessageHandler dispatcher;

    StompScopes(Gateway gateway, SimpAnnotationMethodMessageHandler dispatcher) {
        this.gateway = gateway;
        this.deliveries = new DeliveryTracker(gateway.scopes());
        this.dispatcher = dispatcher;
    }

    void install() {
        Reliance.STOMP.requireIf(() -> !dispatcher.getHandlerMethods().isEmpty());
        if (!Reliance.STOMP.isAvailable()) {
            return;
        }
        Members members = Reliance.STOMP.require();
        if (members.read(dispatcher, "clientInboundChannel", MessageChannel.class)
                instanceof InterceptableChannel channel) {
            // Adding at an index would leave ours last among those that surround the handler.
            List<ChannelInterceptor> interceptors = new ArrayList<>(channel.getInterceptors());
            interceptors.add(0, this);
            channel.setInterceptors(interceptors);
        }

        List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(dispatcher.getArgumentResolvers());
        resolvers.add(0, new InjectedArguments(gateway));
        dispatcher.setArgumentResolvers(null);
        dispatcher.setArgumentResolvers(resolvers);

        List<HandlerMethodReturnValueHandler> results = new ArrayList<>(dispatcher.getReturnValueHandlers());
        results.add(0, new LaterResults(results));
        dispatcher.setReturnValueHandlers(null);
        dispatcher.setReturnValueHandlers(results);

        @SuppressWarnings("unchecked")
        Map<?, HandlerMethod> handlers = members.read(dispatcher, "handlerMethods", Map.class);
        handlers.replaceAll((mapping, handler) -> new Announced(handler));
    }

    @Override
    public Message<?> beforeHandle(Message<?> message, MessageChannel channel, MessageHandler handler) {
        if (dispatcher.equals(handler)) {
            deliveries.begin();
        }
        return message;
    }

    @Override
    public void afterMessageHandled(
            Message<?> message, MessageChannel channel, MessageHandler handler, @Nullable Exception failure) {
        if (dispatcher.equals(handler)) {
            deliveries.end();
        }
    }

    private @Nullable Delivery current() {
        Delivery delivery = deliveries.inProgress();
        return delivery != null && delivery.isCurrent() ? delivery : null;
    }

    /** Tells the delivery which method it is for. The dispatcher has no other hook between its choice and the call. */
    private final class Announced extends HandlerMethod {
        private final boolean perDelivery;

        Announced(HandlerMethod handler) {
            super(handler);
            this.perDelivery = gateway.services().stream()
                    .anyMatch(service ->
                            service.name().equals(handler.getBean()) && service.lifetime() != Lifetime.SINGLETON);
        }

        @Override
        @SuppressWarnings("try")
        public HandlerMethod createWithResolvedBean() {
            Delivery delivery = current();
            if (delivery == null) {
                return super.createWithResolvedBean();
            }
            // The dispatcher's look-up is for this message alone, so the scope owns a transient controller.
            HandlerMethod resolved;
            try (ServiceScope.Entry owning = perDelivery ? delivery.scope().enter() : null) {
                resolved = super.createWithResolvedBean();
            }
            delivery.beforeHandler(getMethod(), getBeanType(), perDelivery);
            return resolved;
        }
    }

    /** Keeps the scope for a result that comes later, and leaves all else to the dispatcher's own handlers. */
    private final class LaterResults extends HandlerMethodReturnValueHandlerComposite {
        LaterResults(List<HandlerMethodReturnValueHandler> others) {
            addHandlers(others);
        }

        @Override
        public @Nullable CompletableFuture<?> toCompletableFuture(Object result, MethodParameter type) {
            Delivery delivery = current();
            Object kept = delivery == null ? result : ScopedCalls.keepForDelivery(delivery.scope(), result);
            return super.toCompletableFuture(Objects.requireNonNull(kept), type);
        }
    }
}
