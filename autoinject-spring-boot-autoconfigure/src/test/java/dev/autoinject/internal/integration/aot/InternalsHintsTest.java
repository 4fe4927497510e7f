package dev.autoinject.internal.integration.aot;

import static dev.autoinject.internal.reliance.Probes.membersOnTheClassPath;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import java.lang.reflect.Member;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.util.ClassUtils;

class InternalsHintsTest {

    private final RuntimeHints hints = new RuntimeHints();

    InternalsHintsTest() {
        new InternalsHints().registerHints(hints, getClass().getClassLoader());
    }

    @Test
    void listedMembersAreHintedOnTheClassThatDeclaresThem() {
        Set<String> hinted = hints.reflection()
                .typeHints()
                .map(hint -> ClassUtils.resolveClassName(hint.getType().getName(), null))
                .<Member>flatMap(type ->
                        Stream.concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredMethods())))
                .map(Member::getName)
                .collect(Collectors.toSet());
        assertThat(hinted).contains("singletonLock", "taskDecorator").containsAll(membersOnTheClassPath());
    }

    @Test
    void theInjectorThatAFactoryBeanHoldsCanBeProxied() {
        assertThat(hints).matches(RuntimeHintsPredicates.proxies().forInterfaces(Injector.class));
    }
}
