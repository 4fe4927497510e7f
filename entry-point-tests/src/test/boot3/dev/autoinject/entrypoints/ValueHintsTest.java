package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springdoc.core.customizers.DelegatingMethodParameterCustomizer;
import org.springdoc.core.customizers.ParameterCustomizer;
import org.springframework.aot.generate.ClassNameGenerator;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.javapoet.ClassName;

/** What a native image is told about scope values. No image is built, and the newer Spring has no ClassNameGenerator. */
class ValueHintsTest {
    private static RuntimeHints hints;

    @ScopeValue
    sealed interface Customer {}

    record Company(String id) implements Customer {}

    @Service(lifetime = Lifetime.SINGLETON, per = Customer.class)
    static class Account {}

    @BeforeAll
    static void processAheadOfTime() {
        var generation = new DefaultGenerationContext(
                new ClassNameGenerator(ClassName.get(ValueHintsTest.class)), new InMemoryGeneratedFiles());
        try (var context = new AnnotationConfigApplicationContext()) {
            context.register(Account.class, AutoInjectAutoConfiguration.class);
            new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
        }
        hints = generation.getRuntimeHints();
    }

    @Test
    void theEqualsMethodOfAValueCanBeFound() {
        assertThat(hints)
                .matches(RuntimeHintsPredicates.reflection()
                        .onType(Company.class)
                        .withMemberCategory(MemberCategory.INVOKE_DECLARED_METHODS));
    }

    @Test
    void aPerValueSingletonHasItsProxyClass() {
        assertThat(hints.reflection().typeHints())
                .anyMatch(hint -> hint.getType().getName().startsWith(Account.class.getName() + "$"));
    }

    @Test
    void springdocsCustomizerCanBeMade() {
        assertThat(hints)
                .matches(RuntimeHintsPredicates.proxies()
                        .forInterfaces(ParameterCustomizer.class, DelegatingMethodParameterCustomizer.class));
    }
}
