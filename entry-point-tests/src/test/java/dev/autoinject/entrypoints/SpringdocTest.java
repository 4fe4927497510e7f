package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Visit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Reads the OpenAPI description from a real server. */
class SpringdocTest extends EntryPointChecks {
    @RestController
    static class Orders {
        @GetMapping("/orders")
        String orders(@Inject Visit visit, @RequestParam String item, @Inject List<Receipt> receipts) {
            return item;
        }
    }

    @Override
    App start() {
        return App.start("springdoc", true, List.of(SpringdocTest.class));
    }

    @Test
    void anInjectParameterIsNeitherAParameterNorASchema() {
        String description = app.call("/v3/api-docs");

        assertThat(JsonPath.<List<String>>read(description, "$.paths./orders.get.parameters[*].name"))
                .containsExactly("item");
        assertThat(description).doesNotContain("Visit", "Receipt");
        assertThat(app.call("/orders?item=tea")).isEqualTo("tea");
    }
}
