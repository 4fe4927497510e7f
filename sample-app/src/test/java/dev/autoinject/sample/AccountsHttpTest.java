package dev.autoinject.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.autoinject.Injector;
import dev.autoinject.WiringProblem;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Starts the application as its main method does, so that the same checks also run on the code that AOT generates. */
@ExtendWith(OutputCaptureExtension.class)
class AccountsHttpTest {
    private static final String PASSWORD = "correct horse battery";
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static ConfigurableApplicationContext context;
    private static String startUpLog;

    @BeforeAll
    static void start(CapturedOutput output) {
        SpringApplication application = new SpringApplication(AccountsApplication.class);
        application.setMainApplicationClass(AccountsApplication.class);
        context = application.run("--server.port=0", "--accounts.purge-interval=100ms");
        startUpLog = output.getAll();
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    private static HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path));
    }

    private static HttpResponse<String> post(String path, String json) throws Exception {
        return CLIENT.send(
                to(path).header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(json))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private static HttpResponse<String> get(String path, String token) throws Exception {
        return CLIENT.send(
                to(path).header("Authorization", "Bearer " + token).build(), HttpResponse.BodyHandlers.ofString());
    }

    private static String credentials(String name, String password) {
        return "{\"name\":\"" + name + "\",\"password\":\"" + password + "\"}";
    }

    private static String signUpAndLogIn(String name) throws Exception {
        assertThat(post("/accounts", credentials(name, PASSWORD)).body()).isEqualTo("{\"name\":\"" + name + "\"}");
        return JsonPath.read(post("/sessions", credentials(name, PASSWORD)).body(), "$.token");
    }

    private static List<String> audit(String token, String path) throws Exception {
        return JsonPath.read(get("/audit", token).body(), path);
    }

    private static void assertProblem(HttpResponse<String> response, int status) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
    }

    @Test
    void startsWithoutAWarningInTheModeAskedFor() {
        assertThat(startUpLog).doesNotContain("WARN");
        assertThat(startUpLog.contains("Starting AOT-processed")).isEqualTo(Boolean.getBoolean("spring.aot.enabled"));
    }

    @Test
    void theAsyncWelcomeBelongsToTheSignUpRequest() throws Exception {
        String token = signUpAndLogIn("welcomed_user");
        await().untilAsserted(() -> assertThat(audit(token, "$[*].action"))
                .containsExactlyInAnyOrder("signed up", "welcomed", "logged in"));
        assertThat(audit(token, "$[?(@.action == 'welcomed')].requestId"))
                .isEqualTo(audit(token, "$[?(@.action == 'signed up')].requestId"))
                .isNotEqualTo(audit(token, "$[?(@.action == 'logged in')].requestId"));
        assertThat(audit(token, "$[*].requestedAt")).noneMatch(time -> time.startsWith("1970"));
        assertThat(context.getBean(AccountStore.class)
                        .passwordHashOf("welcomed_user")
                        .orElseThrow())
                .startsWith("$2a$10$");
    }

    @Test
    void concurrentRequestsNeverSeeEachOthersState() throws Exception {
        ExecutorService users = Executors.newFixedThreadPool(8);
        List<Callable<Integer>> visits = IntStream.range(0, 8)
                .<Callable<Integer>>mapToObj(number -> () -> {
                    String token = signUpAndLogIn("user_" + number);
                    for (int i = 0; i < 40; i++) {
                        assertThat(audit(token, "$[*].account")).containsOnly("user_" + number);
                        assertProblem(get("/audit", "wrong"), 401);
                    }
                    return number;
                })
                .toList();
        try {
            for (Future<Integer> visit : users.invokeAll(visits)) {
                visit.get();
            }
        } finally {
            users.shutdownNow();
        }
    }

    @Test
    void badRequestsGetAProblemResponse() throws Exception {
        signUpAndLogIn("taken");
        assertProblem(post("/accounts", credentials("taken", PASSWORD)), 409);
        assertProblem(post("/accounts", credentials("No Spaces", PASSWORD)), 400);
        assertProblem(post("/accounts", credentials("short", "short")), 400);
        assertProblem(post("/accounts", credentials("long", "\u00e9".repeat(40))), 400);
        assertProblem(post("/accounts", "{}"), 400);
        assertProblem(post("/accounts", "{"), 400);
        assertThat(post("/accounts", credentials("common", "Password123")).body())
                .contains("too common");
        assertProblem(post("/sessions", credentials("taken", "wrong password")), 401);
        assertProblem(post("/sessions", credentials("taken", "x".repeat(100))), 401);
        assertProblem(post("/sessions", credentials("nobody", PASSWORD)), 401);
        assertProblem(get("/nowhere", ""), 404);
    }

    @Test
    void aBadRequestNamesEachFieldThatIsWrongButNotItsValue() throws Exception {
        assertWrong(post("/accounts", credentials("No Spaces", PASSWORD)), "name");
        assertWrong(post("/accounts", credentials("fine", "No Spaces")), "password");
        assertWrong(post("/accounts", credentials("fine", "Password123")), "password");
        assertWrong(post("/sessions", "{}"), "name", "password");
        assertWrong(post("/accounts", "{\"name\": \"fine\", \"password\": [\"No Spaces\"]}"), "password");
        assertWrong(get("/audit.csv?since=yesterday", "any"), "since");
    }

    private static void assertWrong(HttpResponse<String> response, String... fields) {
        assertProblem(response, 400);
        assertThat(JsonPath.<Map<String, String>>read(response.body(), "$.errors"))
                .containsOnlyKeys(fields);
        assertThat(JsonPath.<String>read(response.body(), "$.detail")).contains(fields);
        assertThat(response.body()).doesNotContain("No Spaces");
    }

    @Test
    void anExportHoldsTheCallersEntriesSinceATime() throws Exception {
        signUpAndLogIn("bystander");
        String token = signUpAndLogIn("exporter");
        List<String> lines = get("/audit.csv", token).body().lines().toList();
        assertThat(lines).first().isEqualTo("account,action,request_id,requested_at");
        assertThat(lines.subList(1, lines.size()))
                .allMatch(line -> line.startsWith("exporter,"))
                .anyMatch(line -> line.contains(",signed up,"));
        String loggedIn =
                audit(token, "$[?(@.action == 'logged in')].requestedAt").get(0);
        assertThat(get("/audit.csv?since=" + loggedIn, token).body())
                .contains(",logged in,")
                .doesNotContain("signed up");
        assertProblem(get("/audit.csv", "wrong"), 401);
    }

    @Test
    void theScheduledPurgeRemovesExpiredSessions() throws Exception {
        String token = signUpAndLogIn("expiring");
        JdbcClient jdbc = context.getBean(JdbcClient.class);
        jdbc.sql("update login_session set expires_at = ? where account = 'expiring'")
                .param(Instant.EPOCH)
                .update();
        assertProblem(get("/audit", token), 401);
        await().until(() -> jdbc.sql("select * from login_session where account = 'expiring'")
                .query()
                .listOfRows()
                .isEmpty());
    }

    @Test
    void typesAndLifetimesHold() {
        Injector injector = context.getBean(Injector.class);
        assertThat(injector.find(PasswordManager.class)).isEmpty();
        assertThat(injector.get(PasswordHasher.class)).isNotSameAs(injector.get(PasswordHasher.class));
        assertThat(injector.problems())
                .extracting(WiringProblem::code)
                .containsExactly(WiringProblem.Code.UNSATISFIED_OPTIONAL);
    }

    @Test
    void theDocsShowTodaysGraph() throws Exception {
        List<String> lines =
                get("/actuator/autoinject/mermaid", "").body().lines().toList();
        List<String> documented = Files.readAllLines(Path.of("../docs/graph.md"));
        // Spring AOT registers the definitions in another order, which changes the ids.
        UnaryOperator<String> withoutIds = line -> line.replaceAll("\\bn\\d+", "n");
        assertThat(documented.stream()
                        .dropWhile(line -> !line.startsWith("flowchart"))
                        .takeWhile(line -> !line.equals("```"))
                        .map(withoutIds))
                .containsExactlyInAnyOrderElementsOf(
                        lines.stream().map(withoutIds).toList());
    }
}
