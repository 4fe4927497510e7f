package dev.autoinject.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class EndpointTest {
    interface Store<T> {}

    @Service(types = Store.class, name = "a \"quoted\" [name] <b> \\")
    static class Texts implements Store<List<String>>, AutoCloseable {
        final String secret = "instance state";

        @Override
        public void close() {
            throw new IllegalStateException("on purpose");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Fresh {}

    @RestController
    static class Front {
        @Inject
        Store<List<String>> store;

        @Inject
        Fresh fresh;

        @GetMapping("/use")
        String use(@Inject Store<List<String>> real) {
            return "used";
        }
    }

    private static TestApp start(String... properties) {
        List<String> all = new ArrayList<>(List.of(properties));
        all.add("test.with=Metric|Observation|Health|Endpoint|ManagementContext");
        return TestApp.start(WebApplicationType.SERVLET, all, Texts.class, Fresh.class, Front.class);
    }

    @Test
    void showsTheGraphAsJsonMermaidAndDotWithMeters() throws Exception {
        try (TestApp app = start("management.endpoints.web.exposure.include=autoinject")) {
            app.get("/use");
            app.awaitNoOpenScope();
            String json = app.get("/actuator/autoinject");
            assertThat(json).doesNotContain("instance state");
            com.jayway.jsonpath.DocumentContext graph = com.jayway.jsonpath.JsonPath.parse(json);
            assertThat(graph.<List<String>>read("$.services[*].lifetime"))
                    .containsExactlyInAnyOrder("SCOPED", "TRANSIENT");
            assertThat(graph.<List<String>>read("$.services[*].path")).containsExactlyInAnyOrder("planned", "spring");
            assertThat(graph.<List<String>>read("$.edges[*].kind"))
                    .containsExactlyInAnyOrder("direct", "proxy", "parameter");
            assertThat(graph.<List<String>>read("$.problems[*].code")).containsExactly("CAPTIVE_TRANSIENT");
            assertThat(graph.<Integer>read("$.openScopes")).isOne();
            assertThat(app.get("/actuator/autoinject/mermaid"))
                    .startsWith("flowchart LR")
                    .contains(
                            "[\"Texts<br/>scoped<br/>as Store#60;List#60;String#62;#62;<br/>named a #34;quoted#34; #91;name#93; #60;b#62; #92;\"]:::scoped",
                            "[\"Front<br/>! CAPTIVE_TRANSIENT\"]",
                            "-. proxy .->",
                            "stroke:#fd7e14");
            assertThat(app.get("/actuator/autoinject/dot"))
                    .contains(
                            "label=\"Texts\\nscoped\\nas Store<List<String>>\\nnamed a \\\"quoted\\\" [name] <b> \\\\\"",
                            "penwidth=3");
            assertThat(app.request("/actuator/autoinject/svg").statusCode()).isEqualTo(400);

            app.awaitNoOpenScope();
            MeterRegistry meters = app.bean(MeterRegistry.class);
            assertThat(meters.get("autoinject.disposal.failures")
                            .functionCounter()
                            .count())
                    .isEqualTo(1);
            try (ServiceScope scope = app.bean(Injector.class).openScope()) {
                assertThat(meters.get("autoinject.scopes.open").gauge().value()).isEqualTo(1);
            }
        }
    }

    @Test
    void isNotExposedUnlessAskedFor() throws Exception {
        try (TestApp app = start()) {
            assertThat(app.request("/actuator/health").statusCode()).isEqualTo(200);
            assertThat(app.request("/actuator/autoinject").statusCode()).isEqualTo(404);
        }
    }
}
