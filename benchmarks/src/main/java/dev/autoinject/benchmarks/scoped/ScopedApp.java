package dev.autoinject.benchmarks.scoped;

import dev.autoinject.benchmarks.WebApp;
import java.util.Arrays;
import java.util.stream.Stream;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The application with the scoped services of one container. It is also the server that wrk loads. */
public final class ScopedApp {
    private ScopedApp() {}

    /** Serves until it is ended, and prints its port. The argument says whether to use AutoInject. */
    public static void main(String[] arguments) {
        boolean autoInject = Boolean.parseBoolean(arguments[0]);
        System.out.println(
                "PORT " + start(WebApp.light(autoInject)).getEnvironment().getProperty("local.server.port"));
    }

    static ConfigurableApplicationContext start(WebApp app) {
        return app.withNested(app.usesAutoInject() ? OurScoped.class : SpringScoped.class)
                .start(more -> more.registerBean(Front.class));
    }

    /** A singleton that holds the proxies. */
    @RestController
    static class Front {
        final Counter[] counters;
        final Counter first;

        Front(ListableBeanFactory beans) {
            this.counters = proxies(beans, Counter.class).toArray(Counter[]::new);
            this.first = counters[0];
        }

        private static <T> Stream<T> proxies(ListableBeanFactory beans, Class<T> type) {
            return Arrays.stream(beans.getBeanNamesForType(type))
                    .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                    .map(name -> beans.getBean(name, type));
        }

        @GetMapping("/none")
        int none() {
            return counters.length;
        }

        @GetMapping("/ten")
        int ten() {
            int sum = 0;
            for (Counter counter : counters) {
                sum += counter.next();
            }
            return sum;
        }
    }
}
