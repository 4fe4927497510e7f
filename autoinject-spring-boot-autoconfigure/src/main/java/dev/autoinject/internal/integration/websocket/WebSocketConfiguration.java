package dev.autoinject.internal.integration.websocket;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Reliance;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;
import org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler;

/** Gives WebSocket handlers their scopes, with and without SockJS. */
public class WebSocketConfiguration {
    WebSocketConfiguration() {}

    @Bean
    static Endpoints autoInjectWebSocketScopes(Container autoInjectContainer) {
        return new Endpoints(autoInjectContainer.gateway());
    }

    /** Decorates a handler where its endpoint holds it, so that the bean keeps its class, and need not be a bean. */
    record Endpoints(Gateway gateway) implements BeanPostProcessor, Selective {
        @Override
        public boolean hasInterestIn(Class<?> type) {
            return false;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String beanName) {
            if (bean instanceof SimpleUrlHandlerMapping mapping) {
                mapping.getUrlMap().values().forEach(this::decorate);
            } else {
                decorate(bean);
            }
            return bean;
        }

        private void decorate(Object endpoint) {
            if (endpoint instanceof WebSocketHttpRequestHandler plain) {
                decorate(plain, Reliance.WEB_SOCKETS, "wsHandler", plain.getWebSocketHandler());
            } else if (endpoint instanceof SockJsHttpRequestHandler sockJs) {
                decorate(sockJs, Reliance.SOCK_JS, "webSocketHandler", sockJs.getWebSocketHandler());
            }
        }

        private void decorate(Object endpoint, Reliance reliance, String field, WebSocketHandler handler) {
            if (gateway.isInUse() && !(handler instanceof ScopedWebSocketHandler)) {
                reliance.require().write(endpoint, field, new ScopedWebSocketHandler(handler, gateway.scopes()));
            }
        }
    }
}
