package dev.autoinject.benchmarks;

import java.util.function.Consumer;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** A Boot web application with Actuator and H2, on a free port of the loopback address. */
@EnableAutoConfiguration
public final class WebApp {
    private WebApp() {}

    /** Starts one with the classes nested in {@code holder} and some more beans, with or without AutoInject. */
    public static ConfigurableApplicationContext start(
            boolean autoInject, Class<?> holder, Consumer<GenericApplicationContext> more) {
        return new SpringApplicationBuilder(WebApp.class)
                .sources(holder.getDeclaredClasses())
                .bannerMode(Banner.Mode.OFF)
                .initializers(context -> more.accept((GenericApplicationContext) context))
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "logging.level.root=warn",
                        "spring.autoconfigure.exclude="
                                + (autoInject ? "" : "dev.autoinject.autoconfigure.AutoInjectAutoConfiguration"))
                .run();
    }
}
