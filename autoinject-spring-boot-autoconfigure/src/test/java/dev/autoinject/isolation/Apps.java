package dev.autoinject.isolation;

import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Plain context runners, for tests that need neither a journal nor both creation paths. */
final class Apps {
    private Apps() {}

    static ApplicationContextRunner of(Class<?>... classes) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                .withUserConfiguration(classes);
    }
}
