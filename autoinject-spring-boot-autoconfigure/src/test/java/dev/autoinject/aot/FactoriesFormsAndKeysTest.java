package dev.autoinject.aot;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.autoinject.internal.injection.ImplementedFactory;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.Shop;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.WebApplicationType;
import org.springframework.core.ParameterizedTypeReference;

class FactoriesFormsAndKeysTest {
    private static final String ALL = "a.csv of Long/Long!, 5, String/String!, Byte/Byte!, card, cash";
    private static final Class<?>[] SHOP = Shop.CLASSES.toArray(Class<?>[]::new);

    @Test
    void factoriesFormsAndKeyedMapsWorkFromGeneratedCode() {
        AheadOfTime aot = new AheadOfTime();
        Wiring.of(SHOP).aheadOfTime(aot).runOnce(app -> {
            for (int round = 0; round < 3; round++) {
                assertThat(app.inScope(() -> app.bean(Shop.Front.class).all())).isEqualTo(ALL);
                assertThat(app.inScope(() -> app.injector()
                                .get(new ParameterizedTypeReference<Shop.Store<Short>>() {})
                                .name()))
                        .isEqualTo("Short/Short!");
            }
            assertThat(app.injector().problems()).isEmpty();
        });
        assertThat(aot.hints())
                .matches(RuntimeHintsPredicates.proxies().forInterfaces(Shop.Exports.class, ImplementedFactory.class))
                .matches(RuntimeHintsPredicates.reflection().onType(Shop.OpenStore.class));
    }

    @Test
    void theGraphShowsThem() throws Exception {
        List<String> properties = List.of(
                "management.endpoints.web.exposure.include=autoinject", "test.with=Endpoint|ManagementContext|Health");
        try (TestApp app = TestApp.start(WebApplicationType.SERVLET, properties, SHOP)) {
            assertThat(app.get("/")).isEqualTo(ALL);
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
