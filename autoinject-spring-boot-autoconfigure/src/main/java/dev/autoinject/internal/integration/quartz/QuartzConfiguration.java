package dev.autoinject.internal.integration.quartz;

import dev.autoinject.internal.container.Container;
import org.springframework.context.annotation.Bean;

/** Gives Quartz jobs their scopes. */
public class QuartzConfiguration {
    QuartzConfiguration() {}

    @Bean
    static Schedulers autoInjectQuartzScopes(Container autoInjectContainer) {
        return new Schedulers(autoInjectContainer.gateway());
    }
}
