package toolkit;

import dev.autoinject.AutoConstruct;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringProblem;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

/** Uses what version 0.2.0 added, and must not be changed to suit a later one. Only its index names its services. */
public final class App {
    private App() {}

    /** Nothing is nested in it or scanned from it. */
    @EnableAutoConfiguration
    static class Root {}

    @Service("visits")
    static class Counter {
        private int calls;

        public int next() {
            return ++calls;
        }
    }

    enum Way {
        CARD,
        CASH,
        CHEQUE
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Pays {
        Way value();
    }

    interface Payment {
        String pay();
    }

    @Pays(Way.CARD)
    @Service(types = Payment.class)
    static class Card implements Payment {
        @Override
        public String pay() {
            return "card";
        }
    }

    @Pays(Way.CASH)
    @Service(types = Payment.class)
    static class Cash implements Payment {
        @Override
        public String pay() {
            return "cash";
        }
    }

    @AutoConstruct
    @Service(lifetime = Lifetime.SINGLETON)
    static class Store<T> {
        private final Class<T> type;

        Store(Class<T> type) {
            this.type = type;
        }

        String describe() {
            return type.getSimpleName();
        }
    }

    @AutoConstruct
    @Service(lifetime = Lifetime.SINGLETON)
    static class Till {
        @Inject
        private Map<Way, Payment> payments;

        String pay(Way way) {
            return payments.get(way).pay();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    record Front(ExportFactory exports, ObjectProvider<Export> provider, Store<String> texts, Store<Integer> numbers) {}

    record Unregistered(String given, Till till) {}

    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context =
                SpringApplication.run(Root.class, "--autoinject.discover-libraries=true")) {
            useContainer(context.getBean(Injector.class));
        }
        useGeneratedFactories();
    }

    private static void useContainer(Injector injector) {
        Front front = injector.get(Front.class);
        try (ServiceScope scope = injector.openScope()) {
            print("named " + injector.get(Counter.class, "visits").next());
            print("factory " + front.exports().to("a.csv").describe());
            print("provider " + front.provider().getObject("b.csv").describe());
            Unregistered made = injector.create(Unregistered.class, "given");
            print("created " + made.given());
            print("keyed " + made.till().pay(Way.CARD) + ", " + made.till().pay(Way.CASH));
            print("open " + front.texts().describe() + ", " + front.numbers().describe());
            Executor elsewhere = scope.executor(task -> new Thread(task).start());
            print("executor "
                    + CompletableFuture.supplyAsync(
                                    () -> injector.get(Counter.class).next(), elsewhere)
                            .join());
        }
        print("missing key "
                + injector.problems().stream().anyMatch(each -> each.code() == WiringProblem.Code.MISSING_KEY));
    }

    private static void useGeneratedFactories() {
        print("by hand " + Export_Factory.create(null, new Counter()).describe());
        print("by hand " + App_StoreFactory.create(Long.class).describe());
        print("by hand "
                + App_TillFactory.create(Map.of(Way.CHEQUE, () -> "cheque")).pay(Way.CHEQUE));
    }

    private static void print(String result) {
        System.out.println("RESULT " + result);
    }
}
