package dev.autoinject.internal.integration.quartz;

import dev.autoinject.internal.container.Container;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives Quartz jobs their scopes. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.quartz.Scheduler")
public class QuartzConfiguration {
    QuartzConfiguration() {}

    @Bean
    static Schedulers autoInjectQuartzScopes(Container autoInjectContainer) {
        return new Schedulers(autoInjectContainer.gateway());
    }
}
