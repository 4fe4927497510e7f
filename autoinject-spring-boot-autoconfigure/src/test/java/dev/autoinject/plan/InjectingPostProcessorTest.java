package dev.autoinject.plan;

import static dev.autoinject.plan.BothPaths.journalOf;
import static dev.autoinject.plan.BothPaths.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.lang.reflect.Field;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ReflectionUtils;

/** A post-processor that injects members of its own gets, for every instance, what Spring's points get. */
class InjectingPostProcessorTest {
    @Service(lifetime = Lifetime.SCOPED)
    static class User {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Greeter {
        User user;
    }

    record Injecting(ApplicationContext context) implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof Greeter greeter) {
                Field field = ReflectionUtils.findField(Greeter.class, "user");
                greeter.user = (User) context.getAutowireCapableBeanFactory()
                        .resolveDependency(new DependencyDescriptor(field, true), name);
            }
            return bean;
        }
    }

    @Test
    void aTransientMadeInAScopeGetsThatScopesInstance() {
        Wiring wiring = Wiring.of(User.class, Greeter.class, Injecting.class);
        assertThat(journalOf(wiring, app -> note(app, Greeter.class, each -> each.user == app.get(User.class))))
                .containsOnly("true");
    }
}
