package demo;

import dev.autoinject.AutoConstruct;
import dev.autoinject.Service;
import lombok.Getter;
import lombok.RequiredArgsConstructor;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Has its constructors from Lombok. */
@SpringBootApplication
@RequiredArgsConstructor
public class App implements CommandLineRunner {
    private final Order order;

    @Service
    @Getter
    static class Customer {
        private final String name = new String("guest");
    }

    @Service
    @AutoConstruct
    @Getter
    @RequiredArgsConstructor
    static class Order {
        private final Customer customer;
    }

    /** Starts the application. */
    public static void main(String[] arguments) {
        SpringApplication.run(App.class, arguments).close();
    }

    @Override
    public void run(String... arguments) {
        Order byHand = App_OrderFactory.create(new Customer());
        System.out.println("RESULT " + order.getCustomer().getName() + " "
                + byHand.getCustomer().getName());
    }
}
