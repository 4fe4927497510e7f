package dev.autoinject.graph;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.autoinject.support.Shop;
import dev.autoinject.support.TestApp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;

/** The endpoint describes factories, open generics and keyed maps. */
class FactoriesFormsAndKeysShownTest {
    @Test
    void theGraphShowsFactoriesFormsAndKeyedMaps() throws Exception {
        List<String> properties = List.of(
                "management.endpoints.web.exposure.include=autoinject", "test.with=Endpoint|ManagementContext|Health");
        try (TestApp app = TestApp.start(WebApplicationType.SERVLET, properties, Shop.classes())) {
            assertThat(app.get("/")).isEqualTo(Shop.ALL);
            DocumentContext graph = JsonPath.parse(app.get("/actuator/autoinject"));
            assertThat(graph.<List<String>>read("$.services[?(@.kind == 'open')].name"))
                    .containsExactly("shop.OpenCodec", "shop.OpenStore");
            assertThat(graph.<List<String>>read("$.services[*].types[*]"))
                    .contains(Shop.Store.class.getName() + "<java.lang.Byte>");
            assertThat(graph.<List<String>>read("$.edges[?(@.kind == 'factory')].to"))
                    .containsExactly("shop.Export", "shop.Receipt");
            assertThat(graph.<List<String>>read("$.edges[?(@.member =~ /.*payments/)].to"))
                    .containsExactlyInAnyOrder("card", "cash");
            assertThat(app.get("/actuator/autoinject/mermaid"))
                    .contains("-. factory .->", "[\"Exports\"]", "[\"Payment\"]", "<br/>open");
        }
    }
}
