package demo;

import dev.autoinject.Service;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Has a wiring error, which must fail process-aot. */
@SpringBootApplication
public class App {
    @Service
    record Needy(Runnable missing) {}

    /** Starts the application. */
    public static void main(String[] arguments) {
        SpringApplication.run(App.class, arguments);
    }
}
