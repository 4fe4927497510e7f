package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.support.Wiring;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

class MissingPropertyTest {
    static class Base {
        @Value("${in.field}")
        String field;
    }

    @Service
    static class Client extends Base {
        Client(@Value("http://${in.constructor}/") String url) {}

        @Value("${absent:${in.default}}")
        void setKey(String key) {}

        @Autowired
        void configure(@Value("#{'${in.expression}'.split(',')}") String[] parts) {}
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Job(@Value("${in.record}") String name) {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachPlaceholderWithoutAValueIsWarnedOfOnce(boolean strict) {
        Wiring.of(Client.class, Job.class)
                .with(runner -> strict ? runner.withBean(PropertySourcesPlaceholderConfigurer.class) : runner)
                .runOnce(app -> assertThat(app.injector().problems())
                        .allMatch(problem -> problem.code() == WiringProblem.Code.MISSING_PROPERTY
                                && problem.severity() == WiringProblem.Severity.WARNING)
                        .map(problem -> problem.message().replaceAll("(?s).*set the property ([\\w.]+),.*", "$1"))
                        .containsExactlyInAnyOrder(
                                "in.field", "in.constructor", "in.default", "in.expression", "in.record"));
    }

    @Service
    record Sound(
            @Value("${set}") String set,
            @Value("${absent:}") String defaulted,
            @Value("${added}") String added,
            @Value("${local.server.port}") int port,
            @Value("\\${escaped}") String escaped,
            @Value("#{1 + 1}") int computed) {}

    static class AddsAProperty {
        AddsAProperty(ConfigurableEnvironment environment) {
            environment.getPropertySources().addLast(new MapPropertySource("late", Map.of("added", "yes")));
        }
    }

    @Test
    void whatHasAValueByItsFirstUseIsNot() {
        Wiring.of(Sound.class, AddsAProperty.class, PropertySourcesPlaceholderConfigurer.class)
                .properties("set=yes")
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }

    @Service
    record Greeter(@Value("${template}") String template) {}

    @Test
    void aPlaceholderThatAPropertysValueEscapesIsText() {
        Wiring.of(Greeter.class, PropertySourcesPlaceholderConfigurer.class)
                .properties("template=Hello \\${name}")
                .runOnce(app -> {
                    assertThat(app.inScope(() -> app.get(Greeter.class).template()))
                            .isEqualTo("Hello ${name}");
                    assertThat(app.injector().problems()).isEmpty();
                });
    }
}
