package dev.autoinject.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.autoinject.internal.container.Container;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.EnvironmentAware;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** A real Boot application on a free port of the loopback address. */
public final class TestApp implements AutoCloseable {
    private static final String HEAVY =
            "Security|UserDetails|Jmx|Jpa|Hibernate|DataSource|Jdbc|Sql|Artemis|Jms|Metric|Observation|Health|Endpoint|Management";

    private final ConfigurableApplicationContext context;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @EnableAutoConfiguration
    static class Base {
        @Bean
        Journal journal() {
            return new Journal();
        }
    }

    /** Leaves out the auto-configurations that a test has not asked for with {@code test.with}, to start faster. */
    public static class Trimming implements AutoConfigurationImportFilter, EnvironmentAware {
        private Environment environment;

        @Override
        public void setEnvironment(Environment environment) {
            this.environment = environment;
        }

        @Override
        public boolean[] match(String[] classes, AutoConfigurationMetadata metadata) {
            String with = environment.getProperty("test.with");
            boolean[] matches = new boolean[classes.length];
            for (int i = 0; i < classes.length; i++) {
                String name = classes[i] == null ? "" : ClassUtils.getShortName(classes[i]);
                matches[i] = with == null || !name.matches(".*(" + HEAVY + ").*") || name.matches(".*(" + with + ").*");
            }
            return matches;
        }
    }

    private TestApp(ConfigurableApplicationContext context) {
        this.context = context;
    }

    public static TestApp start(WebApplicationType type, List<String> properties, Class<?>... sources) {
        return new TestApp(new SpringApplicationBuilder(Base.class)
                .sources(sources)
                .web(type)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.shutdown=immediate",
                        "test.with=nothing-heavy",
                        "spring.threads.virtual.enabled=" + usesVirtualThreads())
                .properties(properties.toArray(String[]::new))
                .run());
    }

    /** On a JDK that has them, every application test runs on virtual threads. */
    public static boolean usesVirtualThreads() {
        return Runtime.version().feature() >= 21;
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public List<String> log() {
        return bean(Journal.class).entries();
    }

    public long openScopes() {
        return bean(Container.class).scopes().openCount();
    }

    public void awaitNoOpenScope() {
        eventually(() -> assertThat(openScopes()).isZero());
    }

    /** For scopes that are let go only once whatever held them is unreachable. */
    public void awaitNoOpenScopeCollectingGarbage() {
        await().pollInterval(Duration.ofMillis(250))
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> {
                    if (openScopes() > 0) {
                        System.gc();
                    }
                    assertThat(openScopes()).isZero();
                });
    }

    public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(20))
                .untilAsserted(assertion);
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public HttpResponse<String> request(String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port() + path))
                .timeout(Duration.ofSeconds(30))
                .build();
        return client.send(request, HttpResponse.BodyHandlers.ofString());
    }

    public String get(String path) throws IOException, InterruptedException {
        HttpResponse<String> response = request(path);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }

    /** Sends a request and leaves the connection to the caller, who can drop it. */
    public Socket connect(String path) throws IOException {
        Socket socket = new Socket("127.0.0.1", port());
        socket.setSoLinger(true, 0);
        socket.getOutputStream()
                .write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        return socket;
    }

    @Override
    public void close() {
        context.close();
    }
}
