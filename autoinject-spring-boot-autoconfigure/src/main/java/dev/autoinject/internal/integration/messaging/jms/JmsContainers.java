package dev.autoinject.internal.integration.messaging.jms;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.reliance.Reliance;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.jms.config.MethodJmsListenerEndpoint;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.util.ErrorHandler;

/** Makes a JMS container's message a delivery, from its conversion to the container's error handler. */
record JmsContainers(DeliveryTracker deliveries) implements Listeners.Library {
    @Override
    public boolean infersPayload() {
        return false;
    }

    @Override
    public Reliance reliance() {
        return Reliance.JMS;
    }

    @Override
    public Listeners.@Nullable Handler handlerOf(Object candidate) {
        if (!(candidate instanceof MethodJmsListenerEndpoint endpoint)) {
            return null;
        }
        return new Listeners.Handler(
                endpoint.getBean(),
                endpoint.getMethod(),
                reliance()
                        .require()
                        .readIfSet(endpoint, "messageHandlerMethodFactory", MessageHandlerMethodFactory.class));
    }

    @Override
    public void setHandler(Object target, Listeners.Handler handler) {
        MethodJmsListenerEndpoint endpoint = (MethodJmsListenerEndpoint) target;
        handler.copyTo(endpoint::setBean, endpoint::setMethod, endpoint::setMessageHandlerMethodFactory);
    }

    @Override
    public void hookInto(Object created) {
        if (!(created instanceof AbstractMessageListenerContainer container)) {
            return;
        }
        Object listener = container.getMessageListener();
        if (listener == null) {
            return;
        }
        ErrorHandler own = container.getErrorHandler();
        ErrorHandler resuming = own == null ? null : deliveries.resuming(own);
        container.setErrorHandler(resuming);
        Predicate<Throwable> errorHandlerFollows =
                failure -> resuming != null && resuming.equals(container.getErrorHandler()) && container.isActive();

        // The container chooses how to call a listener by its interfaces, so the view has the same ones.
        ProxyFactory view = new ProxyFactory(listener);
        // An application may cast the listener of a running container, in order to set it up.
        view.setProxyTargetClass(listener.getClass() == MessagingMessageListenerAdapter.class);
        view.addAdvice((MethodInterceptor) call -> call.getMethod().getName().equals("onMessage")
                ? deliveries.runListener(call::proceed, errorHandlerFollows)
                : call.proceed());
        container.setMessageListener(view.getProxy(listener.getClass().getClassLoader()));
    }
}
