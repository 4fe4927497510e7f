package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.validation.beanvalidation.SpringConstraintValidatorFactory;

/** However an object that a framework keeps asks while it is made, it holds nothing of that request. */
class KeptObjectsTest {
    @Service
    static class Caller {
        private final String name;

        Caller(Login login) {
            name = login.user;
        }

        public String name() {
            return name;
        }
    }

    @Service(name = "rules", lifetime = Lifetime.TRANSIENT)
    static class Rules extends Tracked {}

    abstract static class Check implements ConstraintValidator<jakarta.validation.constraints.NotNull, String> {
        Caller caller;

        @Override
        public boolean isValid(String owner, ConstraintValidatorContext context) {
            return owner.equals(caller.name());
        }
    }

    static class ByConstructor extends Check {
        ByConstructor(Caller caller, Rules rules) {
            this.caller = caller;
        }
    }

    static class ByOptional extends Check {
        ByOptional(Caller caller, Optional<Rules> rules) {
            this.caller = caller;
        }
    }

    static class ByResource extends Check {
        @Resource
        Rules rules;

        ByResource(Caller caller) {
            this.caller = caller;
        }
    }

    static class BySpringsProviders extends Check {
        BySpringsProviders(ObjectProvider<Caller> caller, ObjectProvider<Rules> rules) {
            this.caller = caller.getObject();
            rules.getObject();
        }
    }

    static class ByOurProviders extends Check {
        @Inject
        ObjectProvider<Caller> callers;

        @Inject
        ObjectProvider<Rules> rules;

        @PostConstruct
        void start() {
            caller = callers.getObject();
            rules.getObject();
        }
    }

    private static <T extends Check> T create(Class<T> type, Wiring.App app) {
        return new SpringConstraintValidatorFactory(app.context().getAutowireCapableBeanFactory()).getInstance(type);
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                ByConstructor.class,
                ByOptional.class,
                ByResource.class,
                BySpringsProviders.class,
                ByOurProviders.class
            })
    void itChecksEachCallerAndItsTransientsLastUntilShutdown(Class<? extends Check> type) {
        Login.wiring(Caller.class, Rules.class).runOnce(app -> {
            Check inRequest = Login.as("alice", app, () -> create(type, app));
            Check outside = create(type, app);
            assertThat(app.log()).isEmpty();
            assertThat(Login.as("bob", app, () -> inRequest.isValid("bob", null) && outside.isValid("bob", null)))
                    .isTrue();
            app.context().close();
            assertThat(app.log()).containsExactly("closed Rules", "closed Rules");
        });
    }

    static class Refreshing extends Check {
        final List<Runnable> started = new ArrayList<>();

        Refreshing(Injector injector, Caller caller, Journal journal) {
            injector.propagating(started::add).execute(() -> journal.add("refreshed as " + caller.name()));
        }
    }

    @Test
    void aTaskThatItStartsIsNotItsFirstCallers() {
        Login.wiring(Caller.class).runOnce(app -> {
            Refreshing check = Login.as("alice", app, () -> {
                app.get(Caller.class);
                return create(Refreshing.class, app);
            });
            app.bean(Login.class).user = "nobody";
            check.started.forEach(Runnable::run);
            assertThat(app.log()).containsExactly("refreshed as nobody");
        });
    }

    static class Broken extends Check {
        Broken() {
            throw new IllegalStateException("broken");
        }
    }

    @Test
    void oneThatCannotBeMadeLeavesTheThreadAsItWas() {
        Login.wiring(Caller.class, Rules.class).runOnce(app -> {
            assertThatThrownBy(() -> create(Broken.class, app)).hasRootCauseMessage("broken");
            assertThat(ThreadState.isClean()).isTrue();
            Login.as("alice", app, () -> {
                assertThatThrownBy(() -> create(Broken.class, app)).hasRootCauseMessage("broken");
                return app.get(Rules.class);
            });
            assertThat(ThreadState.isClean()).isTrue();
            assertThat(app.log()).containsExactly("closed Rules");
        });
    }
}
