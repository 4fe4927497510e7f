package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Decorates;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Javac;
import dev.autoinject.support.Wiring;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;

class PublicFieldsTest {
    public interface Named {
        void rename(String name);
    }

    enum Tier {
        GOLD
    }

    static class Person {
        public long inherited = 7;
        public String hidden = "the superclass's";
    }

    @SuppressWarnings("HidingField")
    static class Fields extends Person implements Named {
        public boolean suspended = true;
        public String name = "nobody";
        public String hidden = "the subclass's";
        public final int xAxis = Integer.parseInt("3");
        public Tier tier = Tier.GOLD;
        public String shadowed = "field";
        public int guarded = 5;
        public Object notify = "a field";

        @Override
        public void rename(String name) {
            this.name = name;
        }

        public String getShadowed() {
            return "getter";
        }

        protected int getGuarded() {
            return -1;
        }
    }

    @Service(name = "account", types = Named.class)
    static class Open extends Fields {}

    @Service(name = "account", types = Named.class)
    static final class Closed extends Fields {}

    @Service(
            name = "account",
            lifetime = Lifetime.SINGLETON,
            types = {Named.class, Shared.class})
    static class Shared extends Fields {}

    @Decorates(Named.class)
    record PassingOn(Named inner) implements Named {
        @Override
        public void rename(String name) {
            inner.rename(name);
        }
    }

    private static BeanPostProcessor advice(Consumer<ProxyFactory> settings) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (!(bean instanceof Fields)) {
                    return bean;
                }
                ProxyFactory factory = new ProxyFactory(bean);
                settings.accept(factory);
                return factory.getProxy();
            }
        };
    }

    private static Wiring advised(Class<?> service, Consumer<ProxyFactory> settings) {
        return Wiring.of(service).with(runner -> runner.withBean(BeanPostProcessor.class, () -> advice(settings)));
    }

    private static Object evaluate(Wiring.App app, String expression) {
        StandardEvaluationContext context = new StandardEvaluationContext();
        context.setBeanResolver(new BeanFactoryResolver(app.context()));
        return new SpelExpressionParser().parseExpression(expression).getValue(context);
    }

    private static void readsTheInstance(Wiring wiring) {
        wiring.runOnce(app -> {
            for (String user : List.of("alice", "bob")) {
                app.inScope(() -> {
                    app.get(Named.class).rename(user);
                    Map.<String, Object>of(
                                    "suspended",
                                    true,
                                    "name",
                                    user,
                                    "inherited",
                                    7L,
                                    "hidden",
                                    "the subclass's",
                                    "xAxis",
                                    3,
                                    "tier",
                                    Tier.GOLD,
                                    "shadowed",
                                    "getter",
                                    "guarded",
                                    5,
                                    "notify",
                                    "a field")
                            .forEach((field, value) -> assertThat(evaluate(app, "@account." + field))
                                    .as(field)
                                    .isEqualTo(value));
                    return null;
                });
            }
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {Open.class, Closed.class, Shared.class})
    void anExpressionReadsTheInstancesFieldsPastAnyDecorator(Class<?> service) {
        readsTheInstance(Wiring.of(service));
        readsTheInstance(Wiring.of(service, PassingOn.class));
    }

    @Test
    void aFieldMayBeSpeltInAnyWay(@TempDir Path directory) throws Exception {
        List<String> names = List.of(
                "ADMIN", "Role", "name", "Name", "x", "X", "eMail", "EMail", "_id", "isOpen", "open", "getSize",
                "size");
        String fields = names.stream()
                .map(name -> "public String %s = \"%s\";".formatted(name, name))
                .collect(Collectors.joining());
        Files.writeString(
                directory.resolve("Odd.java"),
                "@dev.autoinject.Service(name = \"odd\") public class Odd {" + fields + "}");
        Javac.compile(directory, directory);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {directory.toUri().toURL()}, getClass().getClassLoader())) {
            Wiring.of(loader.loadClass("Odd"))
                    .with(runner -> runner.withClassLoader(loader))
                    .runOnce(app ->
                            app.inScope(() -> assertThat(names.stream().map(name -> evaluate(app, "@odd." + name)))
                                    .containsExactlyElementsOf(names)));
        }
    }

    @Test
    void itReadsThemPastAdvice() {
        readsTheInstance(advised(Open.class, factory -> factory.setProxyTargetClass(true)));
        readsTheInstance(advised(Closed.class, factory -> {}));
    }

    @Test
    void adviceThatHidesItsTargetIsAnErrorAndNotAnEmptyValue() {
        advised(Open.class, factory -> {
                    factory.setProxyTargetClass(true);
                    factory.setOpaque(true);
                })
                .runOnce(app -> app.inScope(() -> assertThatThrownBy(() -> evaluate(app, "@account.suspended"))
                        .rootCause()
                        .hasMessageContainingAll("Fields.suspended", "Add a getter")));
    }

    @Test
    void aBeanPropertyCanBeReadButNotBound() {
        Wiring.of(Open.class).runOnce(app -> {
            BeanWrapperImpl account = new BeanWrapperImpl(app.context().getBean("account"));
            assertThat(app.inScope(() -> account.getPropertyValue("xAxis"))).isEqualTo(3);
            assertThat(account.isWritableProperty("suspended")).isFalse();
            assertThatThrownBy(() -> account.getPropertyValue("suspended"))
                    .rootCause()
                    .hasMessageContaining("no scope is open");
        });
    }

    @EnableMethodSecurity
    static class Security {}

    static class Vault {
        @PreAuthorize("!@account.suspended")
        public String open() {
            return "gold";
        }
    }

    @Test
    void preAuthorizeSeesTheCallersOwnField() {
        Wiring.of(Open.class, Security.class, Vault.class).runOnce(app -> {
            Vault vault = app.bean(Vault.class);
            SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("bob", "", "USER"));
            try {
                assertThat(app.inScope(() -> {
                            ((Fields) app.get(Named.class)).suspended = false;
                            return vault.open();
                        }))
                        .isEqualTo("gold");
                app.inScope(() -> assertThatThrownBy(vault::open).isInstanceOf(AccessDeniedException.class));
            } finally {
                SecurityContextHolder.clearContext();
            }
        });
    }
}
