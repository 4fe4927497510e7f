package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import jakarta.servlet.FilterChain;
import jakarta.servlet.GenericFilter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class LifetimeRuleTest {
    @Service
    static class ScopedFilter extends GenericFilter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {}
    }

    @Service
    static class ScopedServlet extends HttpServlet {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Warmer implements SmartInitializingSingleton {
        @Override
        public void afterSingletonsInstantiated() {}
    }

    @Service
    static class Poller implements SmartLifecycle {
        private boolean running;

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class SingletonPoller extends Poller {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class TransientFilter extends ScopedFilter {}

    @Service
    static class Pool extends ThreadPoolTaskExecutor {}

    @ParameterizedTest
    @ValueSource(classes = {ScopedFilter.class, ScopedServlet.class, Warmer.class, Poller.class})
    void aStartUpCallbackThatCannotWorkIsRefused(Class<?> service) {
        assertThat(Wiring.of(service).onlyError())
                .startsWith("INVALID_DECLARATION")
                .contains("@Service(lifetime = Lifetime.SINGLETON)");
    }

    @Test
    void thoseThatWorkAreLeftAlone() {
        Wiring.of(SingletonPoller.class, TransientFilter.class, Pool.class).runOnce(app -> {
            assertThat(app.injector().problems()).isEmpty();
            assertThat(app.get(SingletonPoller.class).isRunning()).isTrue();
        });
    }
}
