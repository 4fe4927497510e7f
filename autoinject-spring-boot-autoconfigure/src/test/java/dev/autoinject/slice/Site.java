package dev.autoinject.slice;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

public class Site {
    public interface Greeter {
        String greet();
    }

    @Service(types = Greeter.class)
    public static class Polite implements Greeter {
        @Inject
        private Unwanted unwanted;

        @Override
        public String greet() {
            return "hello";
        }
    }

    @Service
    public static class Counter {
        private int count;

        public int next() {
            return ++count;
        }
    }

    @RestController
    public static class Front {
        @Inject
        private Greeter greeter;

        @Inject
        private Counter counter;

        @GetMapping("/")
        String greet(@Inject Counter real) {
            return greeter.greet() + " " + counter.next() + " " + real.next();
        }
    }
}
