package dev.autoinject.review18;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import io.micrometer.context.ContextSnapshotFactory;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.constraints.NotNull;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.context.annotation.Scope;
import org.springframework.context.support.SimpleThreadScope;

/** The notes of creations are no longer on the stack of scopes, so what cleared or replaced that stack leaves them. */
class NotesOnTheThreadTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Connection implements AutoCloseable {
        volatile boolean closed;

        @Override
        public void close() {
            closed = true;
        }
    }

    static class Broken implements ConstraintValidator<NotNull, String> {
        Broken() {
            throw new IllegalStateException("on purpose");
        }

        @Override
        public boolean isValid(String value, ConstraintValidatorContext context) {
            return true;
        }
    }

    static class Job {
        @Inject
        Connection connection;
    }

    @Test
    void aFailedCreateBeanDoesNotChangeTheOwnerOfTheNextOnesTransient() {
        Apps.of(Connection.class).run(context -> {
            AutowireCapableBeanFactory beans = context.getAutowireCapableBeanFactory();
            Injector injector = context.getBean(Injector.class);
            Job job;
            try (ServiceScope scope = injector.openScope()) {
                assertThatThrownBy(() -> beans.createBean(Broken.class)).isInstanceOf(BeanCreationException.class);
                assertThat(injector.currentScope()).isPresent();
                job = beans.createBean(Job.class);
            }
            assertThat(job.connection.closed).as("disposed with the scope").isTrue();
        });
    }

    @Scope("conversation")
    static class Preferences {
        Preferences(CompletableFuture<String> shared) {
            shared.complete("loaded");
        }
    }

    @Test
    void aPropagatedCallbackKeepsItsOwnScopeWhileAnotherUsersBeanIsCreated() {
        CompletableFuture<String> shared = new CompletableFuture<>();
        Apps.of(Connection.class, Preferences.class)
                .withBean(CompletableFuture.class, () -> shared)
                .withInitializer(
                        context -> context.getBeanFactory().registerScope("conversation", new SimpleThreadScope()))
                .run(context -> {
                    Injector injector = context.getBean(Injector.class);
                    AtomicReference<Connection> bobs = new AtomicReference<>();
                    try (ServiceScope bob = injector.openScope()) {
                        Runnable callback = () -> bobs.set(injector.get(Connection.class));
                        shared.thenRun(ContextSnapshotFactory.builder()
                                .build()
                                .captureAll()
                                .wrap(callback));
                        CompletableFuture.runAsync(() -> {
                                    try (ServiceScope alice = injector.openScope()) {
                                        context.getBean(Preferences.class);
                                    }
                                })
                                .join();
                    }
                    assertThat(bobs.get().closed)
                            .as("disposed with Bob's scope")
                            .isTrue();
                });
    }
}
