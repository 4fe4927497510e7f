package dev.autoinject.entrypoints.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.internal.container.Container;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;

/**
 * An application with one of the libraries on the class path switched on. The others' auto-configurations are left out,
 * so no client is made that could fall back on a default host, and no server on a default port.
 */
public final class App implements AutoCloseable {
    private static final Set<String> LIBRARIES = Set.of(
            "kafka",
            "amqp|rabbit",
            "jms|artemis",
            "grpc",
            "quartz",
            "graphql",
            "springdoc",
            "batch",
            "integration",
            "jdbc|\\.sql\\.");

    static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final ConfigurableApplicationContext context;

    @EnableAutoConfiguration
    static class Auto {}

    private App(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Starts the fixtures, and the components that are nested in the given classes. */
    public static App start(String libraries, boolean web, List<Class<?>> holders, String... properties) {
        Stream<Class<?>> nested = holders.stream()
                .flatMap(holder -> Arrays.stream(holder.getDeclaredClasses()))
                .filter(type -> AnnotatedElementUtils.hasAnnotation(type, Component.class));
        return startOnly(
                libraries,
                web,
                Stream.concat(Stream.of(Visits.class, Visit.class, Receipt.class), nested)
                        .toList(),
                properties);
    }

    /** Starts exactly the given classes. */
    public static App startOnly(String libraries, boolean web, List<Class<?>> classes, String... properties) {
        String excluded = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.startsWith("org.spring") && isOff(name.toLowerCase(Locale.ROOT), libraries))
                .collect(Collectors.joining(","));
        return new App(new SpringApplicationBuilder(classes.toArray(Class<?>[]::new))
                .sources(Auto.class)
                .web(web ? WebApplicationType.SERVLET : WebApplicationType.NONE)
                .properties(
                        "spring.autoconfigure.exclude=" + excluded,
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate")
                .properties(properties)
                .run());
    }

    private static boolean isOff(String autoConfiguration, String wanted) {
        return LIBRARIES.stream()
                .filter(library ->
                        Arrays.stream(wanted.split(",")).noneMatch(name -> !name.isEmpty() && library.contains(name)))
                .anyMatch(library -> autoConfiguration.matches(".*(" + library + ").*"));
    }

    public static boolean isNewestBoot() {
        return !SpringBootVersion.getVersion().startsWith("3.");
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public <T> T get(Class<T> type) {
        return context.getBean(type);
    }

    public Visits visits() {
        return get(Visits.class);
    }

    /** Returns the host and port of its web server. */
    public String address() {
        return "127.0.0.1:" + context.getEnvironment().getRequiredProperty("local.server.port");
    }

    /** Returns the body of the answer to a GET, or to a POST of JSON. */
    public String call(String path, String... json) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://" + address() + path));
        for (String body : json) {
            request.header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.ofString(body));
        }
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }

    /** Waits until no scope is open, and as many visits are disposed as were created. */
    public void assertAllDisposed() {
        Visits.eventually(() -> {
            assertThat(get(Container.class).scopes().openCount())
                    .as("open scopes")
                    .isZero();
            visits().assertEachDisposedOnce();
        });
    }

    @Override
    public void close() {
        context.close();
    }
}
