package dev.autoinject.sample;

import dev.autoinject.ServiceModule;
import java.security.SecureRandom;
import java.time.Clock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the accounts service. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableAsync
@EnableScheduling
public class AccountsApplication {
    AccountsApplication() {}

    /** Runs the application. */
    public static void main(String[] arguments) {
        SpringApplication.run(AccountsApplication.class, arguments);
    }

    /** The JDK's classes cannot be annotated, so a module binds them. */
    @Bean
    static ServiceModule platform() {
        return bindings -> {
            bindings.bind(Clock.class).toValue(Clock.systemUTC());
            bindings.bind(SecureRandom.class).toFactory(injector -> new SecureRandom());
        };
    }
}
