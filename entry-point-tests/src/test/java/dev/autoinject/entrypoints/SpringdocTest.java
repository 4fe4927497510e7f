package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Visit;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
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

    @RestController
    static class ForTenants {
        @RequestMapping(
                path = "/supplied",
                method = {RequestMethod.GET, RequestMethod.POST})
        void supplied(
                Tenant tenant, Optional<Tenant> optional, ObjectProvider<Tenant> provider, @RequestParam String item) {}

        @GetMapping("/flattened")
        void flattened(@ParameterObject Tenant tenant, @RequestParam String item) {}

        @GetMapping("/claimed")
        void claimed(@RequestHeader @Parameter(schema = @Schema(type = "string")) Tenant tenant) {}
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

    @Test
    void aScopeValueIsDescribedOnlyWhereTheClientSendsIt() {
        String description = app.call("/v3/api-docs");

        assertThat(JsonPath.<List<String>>read(description, "$.paths./supplied.*.parameters[*].name"))
                .containsExactly("item", "item");
        assertThat(JsonPath.<List<String>>read(description, "$.paths./flattened.get.parameters[*].name"))
                .containsExactly("item");
        assertThat(JsonPath.<List<String>>read(description, "$.paths./claimed.get.parameters[*].name"))
                .containsExactly("tenant");
        assertThat(description).doesNotContain("Tenant\"", "requestBody");
    }
}
