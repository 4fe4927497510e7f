package demo;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import java.util.function.IntSupplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Has nothing but the starter. */
@SpringBootApplication
public class App implements CommandLineRunner {
    @Inject
    private IntSupplier counter;

    @Inject
    private ObjectProvider<IntSupplier> provider;

    @Inject
    private Injector injector;

    @Service(types = IntSupplier.class)
    static class Counter implements IntSupplier, AutoCloseable {
        private int count;

        @Override
        public int getAsInt() {
            return ++count;
        }

        @Override
        public void close() {
            System.out.println("RESULT closed at " + count);
        }
    }

    @Decorates(IntSupplier.class)
    record Tenfold(IntSupplier inner) implements IntSupplier {
        @Override
        public int getAsInt() {
            return 10 * inner.getAsInt();
        }
    }

    /** Starts the application. */
    public static void main(String[] arguments) {
        SpringApplication.run(App.class, arguments).close();
    }

    @Override
    public void run(String... arguments) {
        System.out.println(
                "RESULT " + counter.getAsInt() + " " + provider.getObject().getAsInt());
        injector.propagating(Runnable::run).execute(counter::getAsInt);
    }
}
