package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The test and the application's filter give the same shard, so the work stays in the right database. */
@org.springframework.boot.test.context.SpringBootTest(
        classes = {
            TransactionalMockMvcTest.App.class,
            EachTenantsConnectionTest.Pool.class,
            EachTenantsConnectionTest.Routing.class
        },
        properties = "test.with=nothing-heavy")
@org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc
@Transactional
@DirtiesContext
class TransactionalMockMvcTest {
    @org.springframework.boot.autoconfigure.EnableAutoConfiguration
    @RestController
    static class App {
        @Bean
        Filter shards(Injector injector) {
            return (request, response, chain) -> {
                injector.put(EachTenantsConnectionTest.A);
                chain.doFilter(request, response);
            };
        }

        @GetMapping("/shard")
        String shard(EachTenantsConnectionTest.Shard shard) {
            return shard.id();
        }
    }

    @Autowired
    Injector injector;

    @Autowired
    org.springframework.test.web.servlet.MockMvc mvc;

    @org.springframework.test.context.transaction.BeforeTransaction
    void chooseShard() {
        injector.put(EachTenantsConnectionTest.A);
    }

    @Test
    void aFilterMayGiveTheShardOfTheTestsTransaction() throws Exception {
        assertThat(mvc.perform(org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get("/shard"))
                        .andReturn()
                        .getResponse()
                        .getContentAsString())
                .isEqualTo("a");
    }
}
