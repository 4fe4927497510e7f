package dev.autoinject.internal.integration.aot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import java.io.IOException;
import java.lang.reflect.Member;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.util.ClassUtils;

class InternalsHintsTest {
    private static final Pattern BY_NAME = Pattern.compile("Internals\\.\\w*(?:[fF]ield|method)\\([^\";]*\"(\\w+)\"");

    /** The libraries of these integrations are not on this module's class path when it is tested. */
    private static final String UNTESTED_HERE = ".*integration.(graphql|grpc|messaging|quartz|websocket).*";

    private final RuntimeHints hints = new RuntimeHints();

    InternalsHintsTest() {
        new InternalsHints().registerHints(hints, getClass().getClassLoader());
    }

    @Test
    void everyMemberThatTheSourcesReachByNameIsOfAHintedClass() throws IOException {
        Set<String> reached = new HashSet<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!file.toString().matches(UNTESTED_HERE)) {
                    BY_NAME.matcher(Files.readString(file)).results().forEach(use -> reached.add(use.group(1)));
                }
            }
        }
        Set<String> hinted = hints.reflection()
                .typeHints()
                .map(hint -> ClassUtils.resolveClassName(hint.getType().getName(), null))
                .<Member>flatMap(type ->
                        Stream.concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredMethods())))
                .map(Member::getName)
                .collect(Collectors.toSet());
        assertThat(reached).contains("singletonLock", "taskDecorator");
        reached.removeAll(hinted);
        assertThat(reached).as("members whose class InternalsHints should list").isEmpty();
    }

    @Test
    void theInjectorThatAFactoryBeanHoldsCanBeProxied() {
        assertThat(hints).matches(RuntimeHintsPredicates.proxies().forInterfaces(Injector.class));
    }
}
