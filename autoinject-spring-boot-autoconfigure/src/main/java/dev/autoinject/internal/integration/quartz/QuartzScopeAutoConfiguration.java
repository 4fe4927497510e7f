package dev.autoinject.internal.integration.quartz;

import dev.autoinject.internal.container.Container;
import org.quartz.Scheduler;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Gives Quartz jobs their scopes. */
@AutoConfiguration
@ConditionalOnClass(Scheduler.class)
@ConditionalOnBean(name = "autoInjectInjector")
public class QuartzScopeAutoConfiguration {
    QuartzScopeAutoConfiguration() {}

    @Bean
    static Schedulers autoInjectQuartzScopes(Container autoInjectContainer) {
        return new Schedulers(autoInjectContainer.gateway());
    }
}
