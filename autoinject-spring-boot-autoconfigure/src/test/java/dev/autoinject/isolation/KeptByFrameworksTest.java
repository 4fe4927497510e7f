package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Tracked;
import jakarta.annotation.PostConstruct;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.validation.Validator;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;
import org.springframework.web.context.annotation.RequestScope;

/** What a framework makes in one user's request and keeps. Spring's request scope is the control. */
class KeptByFrameworksTest {
    static class Keys implements KeyGenerator {
        private final String user;

        Keys(Login login) {
            user = login.user;
        }

        @Override
        public Object generate(Object target, Method method, Object... arguments) {
            return user;
        }
    }

    @Service(name = "keys", types = KeyGenerator.class)
    static class OurKeys extends Keys {
        OurKeys(Login login) {
            super(login);
        }
    }

    @Component("keys")
    @RequestScope
    static class SpringsKeys extends Keys {
        SpringsKeys(Login login) {
            super(login);
        }
    }

    @Service(name = "keys", types = KeyGenerator.class)
    record RecordKeys(String user) implements KeyGenerator {
        @Inject
        RecordKeys(Login login) {
            this(login.user);
        }

        @Override
        public Object generate(Object target, Method method, Object... arguments) {
            return user;
        }
    }

    @EnableCaching
    static class Inbox {
        @Autowired
        Login login;

        @Bean
        static CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Cacheable(cacheNames = "mail", keyGenerator = "keys")
        public String read() {
            return "mail of " + login.user;
        }
    }

    @Service
    record Page(String text) {
        @Inject
        Page(Inbox inbox) {
            this(inbox.read());
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {SpringsKeys.class, OurKeys.class, RecordKeys.class})
    void aKeyGeneratorFirstUsedInAScopedConstructorIsEachUsersOwn(Class<?> keys) {
        Login.wiring(keys, Inbox.class, Page.class).runOnce(app -> {
            assertThat(Login.as("alice", app, () -> app.get(Page.class).text())).isEqualTo("mail of alice");
            assertThat(Login.as("bob", app, () -> app.get(Page.class).text())).isEqualTo("mail of bob");
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {SpringsKeys.class, OurKeys.class, RecordKeys.class})
    void aKeyGeneratorFirstUsedInARequestIsEachUsersOwn(Class<?> keys) {
        Login.wiring(keys, Inbox.class).runOnce(app -> {
            assertThat(Login.as("alice", app, app.bean(Inbox.class)::read)).isEqualTo("mail of alice");
            assertThat(Login.as("bob", app, app.bean(Inbox.class)::read)).isEqualTo("mail of bob");
        });
    }

    static class Caller {
        @Autowired
        private Login login;

        private String name;

        @PostConstruct
        void note() {
            name = login.user;
        }

        public String name() {
            return name;
        }
    }

    @Service(types = Caller.class)
    static class OurCaller extends Caller {}

    @RequestScope
    static class SpringsCaller extends Caller {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Rules extends Tracked {}

    @Constraint(validatedBy = IsCaller.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Mine {
        String message() default "not yours";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};
    }

    record IsCaller(Caller caller, Rules rules) implements ConstraintValidator<Mine, String> {
        @Override
        public boolean isValid(String owner, ConstraintValidatorContext context) {
            return owner.equals(caller.name()) && rules.closes() == 0;
        }
    }

    record Order(@Mine String owner) {}

    @Service
    static class Checkout {
        @Autowired
        Validator validator;

        List<String> allowed;

        @PostConstruct
        void check() {
            allowed = Stream.of("alice", "bob")
                    .filter(owner -> validator.validate(new Order(owner)).isEmpty())
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {SpringsCaller.class, OurCaller.class})
    void aConstraintValidatorChecksEachCallerAndKeepsItsTransient(Class<?> caller) {
        Login.wiring(caller, Rules.class, Checkout.class, LocalValidatorFactoryBean.class)
                .runOnce(app -> {
                    assertThat(Login.as("alice", app, () -> app.get(Checkout.class).allowed))
                            .containsExactly("alice");
                    assertThat(Login.as("bob", app, () -> app.get(Checkout.class).allowed))
                            .containsExactly("bob");
                    assertThat(app.log()).isEmpty();
                    app.context().close();
                    assertThat(app.log()).containsExactly("closed Rules");
                });
    }

    record Client(Caller caller, Rules rules) {}

    abstract static class Clients implements FactoryBean<Client> {
        @Override
        public Class<?> getObjectType() {
            return Client.class;
        }
    }

    static class ByProviders extends Clients {
        @Inject
        ObjectProvider<Caller> caller;

        @Inject
        ObjectProvider<Rules> rules;

        @Override
        public Client getObject() {
            return new Client(caller.getObject(), rules.getObject());
        }
    }

    static class ByInjector extends Clients {
        @Autowired
        Injector injector;

        @Override
        public Client getObject() {
            return new Client(injector.get(Caller.class), injector.get(Rules.class));
        }
    }

    static class ByContext extends Clients {
        @Autowired
        ApplicationContext context;

        @Override
        public Client getObject() {
            return new Client(context.getBean(Caller.class), context.getBean(Rules.class));
        }
    }

    static Stream<Arguments> factories() {
        return Stream.of(SpringsCaller.class, OurCaller.class)
                .flatMap(caller -> Stream.of(ByProviders.class, ByInjector.class, ByContext.class)
                        .map(factory -> Arguments.of(caller, factory)));
    }

    @ParameterizedTest
    @MethodSource("factories")
    void aProductFirstNeededInARequestKeepsNothingOfIt(Class<?> caller, Class<?> factory) {
        Login.wiring(caller, factory, Rules.class).runOnce(app -> {
            for (String user : List.of("alice", "bob")) {
                assertThat(Login.as(
                                user, app, () -> app.bean(Client.class).caller().name()))
                        .isEqualTo(user);
            }
            assertThat(app.log()).isEmpty();
            app.context().close();
            assertThat(app.log()).containsExactly("closed Rules");
        });
    }
}
