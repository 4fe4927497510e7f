package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.transaction.BeforeTransaction;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The test and the application's filter give the same shard, so the work stays in the right database. */
@SpringBootTest(
        classes = {
            TransactionalMockMvcChecks.App.class,
            EachTenantsConnectionTest.Pool.class,
            EachTenantsConnectionTest.Routing.class
        },
        properties = "test.with=nothing-heavy")
@Transactional
@DirtiesContext
abstract class TransactionalMockMvcChecks {
    @EnableAutoConfiguration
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
    MockMvc mvc;

    @BeforeTransaction
    void chooseShard() {
        injector.put(EachTenantsConnectionTest.A);
    }

    @Test
    void aFilterMayGiveTheShardOfTheTestsTransaction() throws Exception {
        assertThat(mvc.perform(MockMvcRequestBuilders.get("/shard"))
                        .andReturn()
                        .getResponse()
                        .getContentAsString())
                .isEqualTo("a");
    }
}
