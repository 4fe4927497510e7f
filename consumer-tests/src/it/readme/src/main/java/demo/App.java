package demo;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@Service // scoped: one instance per request
class Visit {
    private int steps;
    int step() { return ++steps; }
}

@RestController
@SpringBootApplication
public class App {
    @Inject private Visit visit;
    @GetMapping("/") String walk() { return visit.step() + ", " + visit.step(); } // "1, 2", every time
    public static void main(String[] args) { SpringApplication.run(App.class, args); }
}
