package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.constraints.NotNull;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;

/** Spring does not report a failed {@code createBean}, which must not affect the next one on the thread. */
class FailedCreateBeanTest {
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
}
