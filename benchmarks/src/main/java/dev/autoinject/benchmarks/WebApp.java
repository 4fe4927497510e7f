package dev.autoinject.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.Assert;

/** Starts a Boot web application on a free port of the loopback address. */
public final class WebApp {
    private final boolean autoInject;
    private final List<Class<?>> sources = new ArrayList<>(List.of(Root.class));
    private boolean integration;

    private WebApp(boolean autoInject) {
        this.autoInject = autoInject;
    }

    /** Returns one with Actuator and H2, for the class path that {@link Jvm#classPath} gives. */
    public static WebApp light(boolean autoInject) {
        return new WebApp(autoInject);
    }

    /** Returns one that also has JPA, method security and validation. */
    public static WebApp typical(boolean autoInject) {
        WebApp app = new WebApp(autoInject);
        app.sources.add(TypicalConfiguration.class);
        return app;
    }

    /** Adds a post-processor of the application's own, which does nothing. */
    public WebApp withPostProcessor() {
        sources.add(OwnPostProcessor.class);
        return this;
    }

    /** Says whether Spring Integration configures itself, as it does wherever it is on the class path. */
    public WebApp withIntegration(boolean integration) {
        this.integration = integration;
        return this;
    }

    /** Adds the classes that are nested in one. */
    public WebApp withNested(Class<?> holder) {
        sources.addAll(List.of(holder.getDeclaredClasses()));
        return this;
    }

    /** Returns whether AutoInject is switched on. */
    public boolean usesAutoInject() {
        return autoInject;
    }

    /** Starts it. */
    public ConfigurableApplicationContext start() {
        return start(more -> {});
    }

    /** Starts it with some more beans. */
    public ConfigurableApplicationContext start(Consumer<GenericApplicationContext> more) {
        List<String> excluded = new ArrayList<>();
        if (!autoInject) {
            excluded.add("dev.autoinject.autoconfigure.AutoInjectAutoConfiguration");
        }
        if (!integration) {
            excluded.add("org.springframework.boot.integration.autoconfigure.IntegrationAutoConfiguration");
        }
        ConfigurableApplicationContext context = new SpringApplicationBuilder(sources.toArray(Class<?>[]::new))
                .bannerMode(Banner.Mode.OFF)
                .initializers(starting -> more.accept((GenericApplicationContext) starting))
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "logging.level.root=error",
                        "shop.price=20",
                        "spring.autoconfigure.exclude=" + String.join(",", excluded))
                .run();
        Assert.state(
                context.containsBean("errorChannel") == integration,
                "Spring Integration must be running exactly when the benchmark asks for it");
        return context;
    }

    @EnableAutoConfiguration
    static class Root {}

    /** It overrides both methods, so that nothing can tell that it has no interest in an instance. */
    static class OwnPostProcessor implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            return bean;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean;
        }
    }
}
