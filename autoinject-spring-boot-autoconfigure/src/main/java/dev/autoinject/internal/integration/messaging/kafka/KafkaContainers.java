package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.ScopeManager;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.kafka.config.MethodKafkaListenerEndpoint;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ConsumerSeekAware;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.util.ReflectionUtils;

/** Makes a Kafka container's record or batch a delivery, from the application's interceptor to its error handler. */
record KafkaContainers(ScopeManager scopes, DeliveryTracker deliveries) implements Listeners.Library {
    @Override
    public Reliance reliance() {
        return Reliance.KAFKA;
    }

    @Override
    public Listeners.@Nullable Handler handlerOf(Object candidate) {
        if (!(candidate instanceof MethodKafkaListenerEndpoint<?, ?> endpoint)) {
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
        MethodKafkaListenerEndpoint<?, ?> endpoint = (MethodKafkaListenerEndpoint<?, ?>) target;
        handler.copyTo(endpoint::setBean, endpoint::setMethod, endpoint::setMessageHandlerMethodFactory);
    }

    @Override
    public void hookInto(Object created) {
        if (created instanceof AbstractMessageListenerContainer<?, ?> container) {
            intercept(container);
            CommonErrorHandler errors = container.getCommonErrorHandler();
            // The container reports a result's failure between two polls, where no interceptor is called.
            if (errors != null
                    && repliesLater(container.getContainerProperties().getMessageListener())) {
                container.setCommonErrorHandler(view(
                        CommonErrorHandler.class,
                        errors,
                        call -> call.getMethod().getName().startsWith("handle")
                                ? deliveries.join(call::proceed)
                                : call.proceed()));
            }
        }
    }

    @SuppressWarnings("unchecked")
    private <K, V> void intercept(AbstractMessageListenerContainer<K, V> container) {

        RecordInterceptor<K, V> records =
                reliance().require().call(container, "getRecordInterceptor", RecordInterceptor.class);
        BatchInterceptor<K, V> batches =
                reliance().require().call(container, "getBatchInterceptor", BatchInterceptor.class);
        container.setRecordInterceptor(
                new RecordDeliveries<>(deliveries, records != null ? records : (record, consumer) -> record));
        container.setBatchInterceptor(
                new BatchDeliveries<>(deliveries, batches != null ? batches : (batch, consumer) -> batch));
    }

    private static boolean repliesLater(@Nullable Object listener) {
        return listener instanceof DelegatingMessageListener<?> wrapper
                ? repliesLater(wrapper.getDelegate())
                : listener instanceof AsyncRepliesAware aware && aware.isAsyncReplies();
    }

    /** Gives each seek callback a scope. Without one, a scoped listener's consumer would die before its first poll. */
    @Override
    public Object callbacksOf(Object listener) {
        if (!(listener instanceof ConsumerSeekAware seeking)) {
            return listener;
        }
        return view(ConsumerSeekAware.class, seeking, call -> {
            if (ReflectionUtils.isObjectMethod(call.getMethod())) {
                return call.proceed();
            }
            return listener instanceof ScopeProxy ? scopes.inFresh(call::proceed) : deliveries.run(call::proceed);
        });
    }

    /** A proxy, so that it also forwards the methods that later versions add. */
    private static <T> T view(Class<T> type, T target, MethodInterceptor around) {
        ProxyFactory view = new ProxyFactory(type, around);
        view.setTarget(target);
        return type.cast(view.getProxy(type.getClassLoader()));
    }
}
