package demo;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.Services;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.devtools.restart.Restarter;

/** Restarts itself twice, then sees whether the class loader of the second start can be collected. */
@SpringBootApplication
public class App {
    @Inject
    private Counter counter;

    @Service
    static class Counter implements AutoCloseable {
        private int count;

        int next() {
            return ++count;
        }

        @Override
        public void close() {}
    }

    int use(Injector injector) {
        int sum = 0;
        for (int i = 0; i < 300; i++) {
            try (ServiceScope scope = injector.openScope()) {
                scope.wrap(() -> {}).run();
                sum += counter.next();
            }
        }
        return sum;
    }

    /** Starts the application. */
    public static void main(String[] arguments) throws InterruptedException {
        App app = SpringApplication.run(App.class, arguments).getBean(App.class);
        int start = Integer.getInteger("start", 1);
        System.setProperty("start", String.valueOf(start + 1));
        System.out.println("RESULT start " + start + " counted " + app.use(Services.injector()));
        if (start == 2) {
            System.getProperties().put(Object.class, new WeakReference<>(App.class.getClassLoader()));
        }
        if (start < 3) {
            CompletableFuture.runAsync(Restarter.getInstance()::restart).join();
            return;
        }
        WeakReference<?> old = (WeakReference<?>) System.getProperties().get(Object.class);
        for (int i = 0; i < 100 && old.get() != null; i++) {
            System.gc();
            Thread.sleep(100);
        }
        System.out.println("RESULT collected " + (old.get() == null));
        System.exit(0);
    }
}
