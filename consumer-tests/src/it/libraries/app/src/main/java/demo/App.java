package demo;

import dev.autoinject.Inject;
import dev.autoinject.ServiceScan;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Takes its services from two other jars. */
@SpringBootApplication
@ServiceScan(basePackages = "scanned")
public class App implements CommandLineRunner {
    @Inject
    private List<Supplier<String>> services;

    /** Starts the application. */
    public static void main(String[] arguments) {
        SpringApplication.run(App.class, arguments).close();
    }

    @Override
    public void run(String... arguments) {
        System.out.println(
                "RESULT " + services.stream().map(Supplier::get).sorted().toList());
    }
}
