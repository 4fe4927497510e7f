package dev.autoinject.guides;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.handler.annotation.support.DefaultMessageHandlerMethodFactory;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.scheduling.annotation.EnableScheduling;

/** The examples of the guide to the current user and tenant that need no web server. */
class TenantDatabasesTest {
    private static final Wiring ROUTED = Wiring.of(Databases.Routed.class);

    @Test
    void theRouterUsesTheMasterWithoutATenantAndRefusesAnUnknownTenant() {
        ROUTED.runOnce(app -> {
            Notes notes = app.bean(Notes.class);
            notes.add("no scope");
            try (ServiceScope scope = app.injector().openScope(Tenants.SOUTH)) {
                notes.add("for south");
            }
            assertThatThrownBy(() -> app.as(new Tenant("west"), notes::all))
                    .rootCause()
                    .hasMessageContaining("Cannot determine target DataSource");
            assertThat(app.bean(Databases.class).notes())
                    .containsExactlyInAnyOrder("master: no scope", "south: for south");
        });
    }

    @EnableScheduling
    static class Scheduling {}

    @Test
    void aScheduledLoopWorksInEachTenantsDatabase() {
        Wiring.of(Databases.Routed.class, Scheduling.class, NightlyJob.class)
                .properties("nightly.cron=* * * * * *")
                .runOnce(app -> TestApp.eventually(
                        () -> assertThat(app.bean(Databases.class).notes())
                                .containsOnly("north: closed the day of north", "south: closed the day of south")));
    }

    @Test
    void aMessagesHeaderChoosesTheDatabase() {
        Wiring.of(Databases.Routed.class, NoteListener.class).runOnce(app -> {
            var handlers = new DefaultMessageHandlerMethodFactory();
            handlers.afterPropertiesSet();
            handlers.createInvocableHandlerMethod(
                            app.bean(NoteListener.class),
                            NoteListener.class.getDeclaredMethod("receive", String.class, Tenant.class))
                    .invoke(MessageBuilder.withPayload("by message")
                            .setHeader("tenant", "south")
                            .build());
            assertThat(app.bean(Databases.class).notes()).containsExactly("south: by message");
        });
    }

    @EnableCaching
    static class Caching {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class CachedNotes {
        @Inject
        private Notes notes;

        @Cacheable(cacheNames = "notes", keyGenerator = "tenantKeys")
        public List<String> all() {
            return notes.all();
        }

        @Cacheable("shared")
        public List<String> allWithSpringsKey() {
            return notes.all();
        }
    }

    @Test
    void onlyAKeyWithTheTenantKeepsCachedResultsApart() {
        Wiring.of(Databases.Routed.class, Caching.class, TenantKeys.class, CachedNotes.class)
                .runOnce(app -> {
                    CachedNotes cached = app.bean(CachedNotes.class);
                    try (ServiceScope scope = app.injector().openScope(Tenants.NORTH)) {
                        app.bean(Notes.class).add("first");
                        assertThat(cached.all()).containsExactly("first");
                        assertThat(cached.allWithSpringsKey()).containsExactly("first");
                        app.bean(Notes.class).add("second");
                    }
                    assertThat(app.as(Tenants.NORTH, cached::all)).containsExactly("first");
                    assertThat(app.as(Tenants.SOUTH, cached::all)).isEmpty();
                    assertThat(app.as(Tenants.SOUTH, cached::allWithSpringsKey)).containsExactly("first");
                    assertThatIllegalStateException().isThrownBy(cached::all).withMessageContaining("Tenant");
                });
    }
}
