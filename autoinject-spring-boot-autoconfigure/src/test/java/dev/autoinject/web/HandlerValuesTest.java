package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.support.TestApp;
import jakarta.servlet.Filter;
import jakarta.validation.Valid;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A filter gives the value. A handler takes it, and no request data is ever bound to it. */
class HandlerValuesTest {
    @ScopeValue
    public record Tenant(String id) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool {
        private final String name;

        Pool(Tenant tenant) {
            name = "pool of " + tenant.id();
        }

        String name() {
            return name;
        }
    }

    @RestController
    record Shop(ObjectProvider<Tenant> current, Pool pool) {
        @GetMapping("/plain")
        String plain(Tenant tenant, @Valid Tenant validated, @Inject Tenant marked, Optional<Tenant> optional) {
            return String.join(
                    " ",
                    tenant.id(),
                    validated.id(),
                    marked.id(),
                    optional.orElseThrow().id());
        }

        @GetMapping("/optional")
        String optional(Optional<Tenant> tenant) {
            return tenant.map(Tenant::id).orElse("none");
        }

        @GetMapping("/hops")
        Mono<String> hops() {
            return Mono.fromCallable(() -> current.getObject().id())
                    .publishOn(Schedulers.boundedElastic())
                    .map(id -> id + " " + current.getObject().id() + " " + pool.name());
        }
    }

    @RestController
    static class Admin {
        @Inject
        ObjectProvider<Tenant> current;

        @InScope
        @GetMapping("/chosen")
        String chosen(@RequestParam("id") Tenant chosen) {
            return current.getObject().id();
        }
    }

    static class InServlet {
        @Bean
        Filter tenants(Injector injector) {
            return (request, response, chain) -> {
                Optional.ofNullable(request.getParameter("as")).map(Tenant::new).ifPresent(injector::put);
                chain.doFilter(request, response);
            };
        }
    }

    static class InWebFlux {
        @Bean
        WebFilter tenants(Injector injector) {
            return (exchange, chain) -> {
                Optional.ofNullable(exchange.getRequest().getQueryParams().getFirst("as"))
                        .map(Tenant::new)
                        .ifPresent(injector::put);
                return chain.filter(exchange);
            };
        }
    }

    @Test
    void inSpringMvc() throws Exception {
        try (TestApp app = TestApp.start(
                WebApplicationType.SERVLET, List.of(), InServlet.class, Pool.class, Shop.class, Admin.class)) {
            assertOnlyTheFilterChooses(app);
        }
    }

    @Test
    void inWebFlux() throws Exception {
        try (TestApp app = TestApp.start(
                WebApplicationType.REACTIVE,
                List.of("spring.reactor.context-propagation=auto"),
                WebFluxTest.OnNetty.class,
                InWebFlux.class,
                Pool.class,
                Shop.class,
                Admin.class)) {
            assertOnlyTheFilterChooses(app);
            assertThat(app.get("/hops?as=a")).isEqualTo("a a pool of a");
            assertThat(app.get("/hops?as=b")).isEqualTo("b b pool of b");
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }

    private static void assertOnlyTheFilterChooses(TestApp app) throws Exception {
        assertThat(app.get("/plain?as=a&id=b")).isEqualTo("a a a a");
        assertThat(app.request("/plain?id=b").statusCode()).isEqualTo(500);
        assertThat(app.get("/optional?id=b&tenant=b")).isEqualTo("none");
        assertThat(app.get("/chosen?id=b")).isEqualTo("b");
        assertThat(app.request("/chosen?as=a&id=b").statusCode()).isEqualTo(500);
        app.awaitNoOpenScope();
    }
}
