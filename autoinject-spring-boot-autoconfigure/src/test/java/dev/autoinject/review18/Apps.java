package dev.autoinject.review18;

import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Uses only the API, so that the same tests run on release 0.2.0 as their control. */
final class Apps {
    private Apps() {}

    static ApplicationContextRunner of(Class<?>... classes) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                .withUserConfiguration(classes);
    }
}
