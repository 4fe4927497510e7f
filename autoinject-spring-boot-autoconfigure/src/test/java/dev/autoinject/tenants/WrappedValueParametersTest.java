package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.support.TestApp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

class WrappedValueParametersTest {
    @RestController
    static class Shop {
        @GetMapping("/mono")
        Mono<String> mono(Mono<Tenant> tenant) {
            return tenant.map(Tenant::id);
        }

        @GetMapping("/lazy")
        String lazy(@Lazy Tenant tenant) {
            return tenant.id();
        }
    }

    static class Filters {
        @Bean
        WebFilter tenants(Injector injector) {
            return (exchange, chain) -> {
                injector.put(Tenant.A);
                return chain.filter(exchange);
            };
        }
    }

    private static String answerTo(String path) throws Exception {
        try (TestApp app = TestApp.start(
                WebApplicationType.REACTIVE,
                List.of("spring.reactor.context-propagation=auto"),
                Filters.class,
                Shop.class)) {
            return app.request(path).body();
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }

    @Test
    void requestDataIsNotBoundToAMonoOfAValue() throws Exception {
        assertThat(answerTo("/mono?id=b")).isNotEqualTo("b");
    }

    @Test
    void requestDataIsNotBoundToALazyValue() throws Exception {
        assertThat(answerTo("/lazy?id=b")).isNotEqualTo("b");
    }
}
