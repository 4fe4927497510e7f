package dev.autoinject.internal.integration.messaging.rabbit;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.reliance.Reliance;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.util.ErrorHandler;

/** Makes a RabbitMQ container's message or batch a delivery, from its advice chain to its error handler. */
record RabbitContainers(DeliveryTracker deliveries) implements Listeners.Library {
    @Override
    public Reliance reliance() {
        return Reliance.RABBIT;
    }

    @Override
    public Listeners.@Nullable Handler handlerOf(Object candidate) {
        if (!(candidate instanceof MethodRabbitListenerEndpoint endpoint)) {
            return null;
        }
        return new Listeners.Handler(
                endpoint.getBean(),
                endpoint.getMethod(),
                reliance()
                        .require()
                        .call(endpoint, "getMessageHandlerMethodFactory", MessageHandlerMethodFactory.class));
    }

    @Override
    public void setHandler(Object target, Listeners.Handler handler) {
        MethodRabbitListenerEndpoint endpoint = (MethodRabbitListenerEndpoint) target;
        handler.copyTo(endpoint::setBean, endpoint::setMethod, endpoint::setMessageHandlerMethodFactory);
    }

    @Override
    public void hookInto(Object created) {
        if (!(created instanceof AbstractMessageListenerContainer container)) {
            return;
        }
        ErrorHandler own = container.getErrorHandler();
        ErrorHandler resuming = own == null ? null : deliveries.resuming(own);
        if (resuming != null) {
            container.setErrorHandler(resuming);
        }
        Predicate<Throwable> errorHandlerFollows = failure -> !(failure instanceof Error)
                && resuming != null
                && resuming.equals(container.getErrorHandler())
                && container.isActive();

        Advice[] advice = reliance().require().call(container, "getAdviceChain", Advice[].class);
        List<Advice> chain = new ArrayList<>(List.of(Objects.requireNonNull(advice)));
        if (!chain.isEmpty()) {
            // If the first advice retries, each attempt starts afresh. Behind other advice it must not: that advice may
            // have prepared services, and does not run again.
            chain.add(1, (MethodInterceptor) call -> {
                deliveries.attempt();
                return call.proceed();
            });
        }
        chain.add(0, (MethodInterceptor) call -> deliveries.runListener(call::proceed, errorHandlerFollows));
        container.setAdviceChain(chain.toArray(Advice[]::new));
    }
}
