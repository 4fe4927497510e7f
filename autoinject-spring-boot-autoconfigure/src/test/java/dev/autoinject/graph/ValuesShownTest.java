package dev.autoinject.graph;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.stereotype.Component;

/** The endpoint shows value types and per-value singletons, and never a value's contents. */
class ValuesShownTest {
    @ScopeValue
    record Tenant(String id) {}

    @Service(name = "settings", lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Settings(Tenant tenant) {}

    @Service(name = "pool", lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool {
        Pool(Settings settings) {}
    }

    @Component("router")
    record Router(ObjectProvider<Tenant> tenant, Pool pool) {}

    @Test
    void theGraphNamesTypesAndCountsValues() throws Exception {
        List<String> properties = List.of(
                "management.endpoints.web.exposure.include=autoinject", "test.with=Endpoint|ManagementContext|Health");
        try (TestApp app = TestApp.start(
                        WebApplicationType.SERVLET, properties, Settings.class, Pool.class, Router.class);
                ServiceScope scope = app.bean(Injector.class).detachedScope(new Tenant("secret"))) {
            scope.get(Pool.class);
            String json = app.get("/actuator/autoinject");
            DocumentContext graph = JsonPath.parse(json);
            assertThat(json).doesNotContain("secret");
            assertThat(graph.<List<String>>read("$.services[*].lifetime")).containsOnly("SINGLETON");
            assertThat(graph.<List<String>>read("$.services[*].per")).containsOnly(Tenant.class.getName());
            assertThat(graph.<List<Integer>>read("$.values[*].withInstances")).containsExactly(1);
            assertThat(graph.<List<String>>read("$.edges[?(@.from == 'router')].kind"))
                    .containsExactly("deferred", "proxy");
            assertThat(graph.<List<String>>read("$.edges[?(@.from == 'pool')].kind"))
                    .containsExactly("direct");
            assertThat(graph.<List<String>>read("$.edges[?(@.from == 'settings')].kind"))
                    .containsExactly("value");
            assertThat(app.get("/actuator/autoinject/mermaid"))
                    .contains("per Tenant", "Tenant<br/>scope value", "-. value .->");
        }
    }
}
