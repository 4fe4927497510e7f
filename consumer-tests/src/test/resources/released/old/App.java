package old;

import dev.autoinject.AutoConstruct;
import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import jakarta.annotation.PostConstruct;
import java.util.concurrent.Callable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

/** A program for version 0.1.0, which must not be changed to suit a later one. Only its index names its services. */
public final class App {
    private App() {}

    /** Nothing is nested in it or scanned from it. */
    @EnableAutoConfiguration
    static class Root {}

    interface Greeter {
        String greet();
    }

    @Service(types = Greeter.class, name = "greeter")
    static class Counting implements Greeter, AutoCloseable {
        private int calls;

        @Override
        public String greet() {
            return String.valueOf(++calls);
        }

        @Override
        public void close() {
            System.out.println("RESULT closed at " + calls);
        }
    }

    @Decorates(Greeter.class)
    record Loud(Greeter inner) implements Greeter {
        @Override
        public String greet() {
            return "LOUD " + inner.greet();
        }
    }

    @AutoConstruct
    @Service(lifetime = Lifetime.SINGLETON)
    static class Front {
        @Inject
        private Greeter greeter;

        private String state = "not ready";

        @PostConstruct
        private void start() {
            state = "ready";
        }

        String describe() {
            return state + " with " + greeter.greet();
        }
    }

    /** An application's own implementation of one of the library's interfaces. */
    record Wrapper(ServiceScope inner) implements ServiceScope {
        @Override
        public <T> T get(Class<T> type) {
            return inner.get(type);
        }

        @Override
        public Runnable wrap(Runnable task) {
            return inner.wrap(task);
        }

        @Override
        public <T> Callable<T> wrap(Callable<T> task) {
            return inner.wrap(task);
        }

        @Override
        public void close() {
            inner.close();
            System.out.println("RESULT wrapped");
        }
    }

    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context =
                        SpringApplication.run(Root.class, "--autoinject.discover-libraries=true");
                ServiceScope scope = new Wrapper(context.getBean(Injector.class).openScope())) {
            System.out.println("RESULT " + scope.get(Greeter.class).greet() + ", "
                    + context.getBean(Front.class).greeter.greet());
        }
        System.out.println("RESULT " + App_FrontFactory.create(() -> "by hand").describe());
        try {
            App_FrontFactory.create(null);
        } catch (NullPointerException guard) {
            System.out.println("RESULT guard " + guard.getMessage());
        }
    }
}
