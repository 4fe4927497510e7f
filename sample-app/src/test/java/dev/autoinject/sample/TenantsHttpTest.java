package dev.autoinject.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import com.zaxxer.hikari.HikariDataSource;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Drives several tenants over HTTP, and reads their databases directly, past the application's routing. */
class TenantsHttpTest {
    private static final List<String> TENANTS = List.of("default", "north", "south");
    private static final Tenant NORTH = new Tenant("north");
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static ConfigurableApplicationContext context;
    private static Injector injector;

    @BeforeAll
    static void start() {
        SpringApplication application = new SpringApplication(AccountsApplication.class);
        application.setMainApplicationClass(AccountsApplication.class);
        context = application.run("--server.port=0", "--accounts.purge-interval=100ms");
        injector = context.getBean(Injector.class);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    private static HttpResponse<String> send(@Nullable String tenant, String path, HttpRequest.Builder request)
            throws Exception {
        if (tenant != null) {
            request.header("X-Tenant", tenant);
        }
        request.uri(URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path));
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static HttpResponse<String> post(@Nullable String tenant, String path, String name) throws Exception {
        String json = "{\"name\":\"" + name + "\",\"password\":\"correct horse battery\"}";
        return send(
                tenant,
                path,
                HttpRequest.newBuilder()
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    private static HttpResponse<String> audit(@Nullable String tenant, String token) throws Exception {
        return send(tenant, "/audit", HttpRequest.newBuilder().header("Authorization", "Bearer " + token));
    }

    private static String signUpAndLogIn(@Nullable String tenant, String name) throws Exception {
        assertThat(post(tenant, "/accounts", name).statusCode()).isEqualTo(201);
        return JsonPath.read(post(tenant, "/sessions", name).body(), "$.token");
    }

    private static JdbcClient databaseOf(String tenant) {
        return JdbcClient.create(
                new DriverManagerDataSource(context.getBean(Tenants.class).databaseUrlOf(new Tenant(tenant))));
    }

    private static List<String> rows(String tenant, String query) {
        return databaseOf(tenant).sql(query).query(String.class).list();
    }

    private static HikariDataSource poolIn(ServiceScope scope) {
        return (HikariDataSource) scope.get(TenantPool.class).dataSource();
    }

    @Test
    void everyRowIsInItsTenantsDatabaseAlthoughOneTenantIsEvictedUnderLoad() throws Exception {
        Set<HikariDataSource> evicted = ConcurrentHashMap.newKeySet();
        List<Callable<Void>> visits = new ArrayList<>();
        for (String tenant : TENANTS) {
            for (String name : busyAccountsOf(tenant)) {
                visits.add(() -> {
                    assertThat(post(tenant, "/accounts", name).statusCode()).isEqualTo(201);
                    evicted.add(evictNorth());
                    String token = JsonPath.read(post(tenant, "/sessions", name).body(), "$.token");
                    for (int i = 0; i < 20; i++) {
                        assertThat(JsonPath.<List<String>>read(
                                        audit(tenant, token).body(), "$[*].account"))
                                .containsOnly(name);
                        if (i % 10 == 0) {
                            evicted.add(evictNorth());
                        }
                    }
                    return null;
                });
            }
        }
        ExecutorService users = Executors.newFixedThreadPool(visits.size());
        try {
            for (Future<Void> visit : users.invokeAll(visits, 60, TimeUnit.SECONDS)) {
                visit.get();
            }
        } finally {
            users.shutdownNow();
        }

        for (String tenant : TENANTS) {
            List<String> names = busyAccountsOf(tenant);
            assertThat(rows(tenant, "select name from account where name like 'busy%'"))
                    .containsExactlyInAnyOrderElementsOf(names);
            assertThat(rows(tenant, "select account from login_session where account like 'busy%'"))
                    .containsExactlyInAnyOrderElementsOf(names);
            List<String> entries = names.stream()
                    .flatMap(name -> Stream.of(name + " signed up", name + " welcomed", name + " logged in"))
                    .toList();
            await().untilAsserted(() -> assertThat(
                            rows(tenant, "select account || ' ' || action from audit_entry where account like 'busy%'"))
                    .containsExactlyInAnyOrderElementsOf(entries));
        }
        await().untilAsserted(() -> assertThat(evicted).hasSizeGreaterThan(1).allMatch(HikariDataSource::isClosed));
    }

    private static List<String> busyAccountsOf(String tenant) {
        return List.of("busy_" + tenant + "_1", "busy_" + tenant + "_2");
    }

    /** Returns the pool that was evicted. */
    private static HikariDataSource evictNorth() {
        try (ServiceScope scope = injector.openScope(NORTH)) {
            HikariDataSource pool = poolIn(scope);
            injector.evict(NORTH);
            assertThat(pool.isClosed()).as("closed while a scope uses it").isFalse();
            return pool;
        }
    }

    @Test
    void evictionClosesOnlyThatTenantsPoolAndKeepsItsData() throws Exception {
        String token = signUpAndLogIn("north", "survivor");
        HikariDataSource south;
        try (ServiceScope scope = injector.openScope(new Tenant("south"))) {
            south = poolIn(scope);
        }
        await().until(evictNorth()::isClosed);
        assertThat(south.isClosed()).isFalse();
        assertThat(audit("north", token).body()).contains("survivor");
    }

    @Test
    void aTokenWorksOnlyForItsOwnTenantEvenIfAnotherHasAnAccountOfThatName() throws Exception {
        String token = signUpAndLogIn("north", "namesake");
        signUpAndLogIn("south", "namesake");
        assertThat(audit("north", token).statusCode()).isEqualTo(200);
        assertThat(audit("south", token).statusCode()).isEqualTo(401);
        assertThat(audit(null, token).statusCode()).isEqualTo(401);
    }

    @Test
    void aRequestThatNamesNoTenantIsTheDefaultTenants() throws Exception {
        String token = signUpAndLogIn(null, "unnamed");
        assertThat(audit("default", token).statusCode()).isEqualTo(200);
        assertThat(TENANTS)
                .filteredOn(tenant -> rows(tenant, "select name from account").contains("unnamed"))
                .containsExactly("default");
    }

    @Test
    void anUnknownTenantIsRefused() throws Exception {
        for (String unknown : List.of("west", "NORTH", "", "north;MODE=MySQL")) {
            HttpResponse<String> response = post(unknown, "/accounts", "stranger");
            assertThat(response.statusCode()).isEqualTo(400);
            assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
            assertThat(JsonPath.<Map<String, String>>read(response.body(), "$.errors"))
                    .containsOnlyKeys("X-Tenant");
            assertThatIllegalArgumentException().isThrownBy(() -> databaseOf(unknown));
        }
    }

    @Test
    void theScheduledPurgeRunsForEachTenant() {
        for (String tenant : TENANTS) {
            JdbcClient database = databaseOf(tenant);
            database.sql("insert into account values ('expired', 'no hash')").update();
            database.sql("insert into login_session values ('no token', 'expired', ?)")
                    .param(Instant.EPOCH)
                    .update();
        }
        await().untilAsserted(() -> assertThat(TENANTS)
                .allSatisfy(tenant -> assertThat(rows(tenant, "select account from login_session"))
                        .doesNotContain("expired")));
    }
}
