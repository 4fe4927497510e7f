package dev.autoinject.support;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import jakarta.annotation.PostConstruct;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A small application with a factory, open generics and a keyed map. */
public final class Shop {
    /** What {@link Front#all()} returns. */
    public static final String ALL = "a.csv of Long/Long!, 5, String/String!, Byte/Byte!, card, cash";

    private Shop() {}

    public static Class<?>[] classes() {
        return new Class<?>[] {
            Export.class, Receipt.class, OpenCodec.class, OpenStore.class, Card.class, Cash.class, Front.class
        };
    }

    public interface Exports {
        Export to(String file);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Exports.class)
    public static class Export {
        private final String file;

        @Autowired
        Store<Long> store;

        Export(@Assisted String file) {
            this.file = file;
        }

        public String text() {
            return file + " of " + store.name();
        }
    }

    public interface Receipts {
        Receipt of(int amount);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Receipts.class)
    public static class Receipt {
        private final int amount;

        Receipt(@Assisted int amount) {
            this.amount = amount;
        }

        public int amount() {
            return amount;
        }
    }

    public interface Store<T> {
        String name();
    }

    @Service(lifetime = Lifetime.SINGLETON)
    public record OpenCodec<T>(Class<T> type) {}

    @Service(types = Store.class)
    public static class OpenStore<T> implements Store<T> {
        private final Class<T> type;
        private String name = "";

        @Autowired
        OpenCodec<T> codec;

        @Value("${mark:!}")
        String mark;

        OpenStore(Class<T> type) {
            this.type = type;
        }

        @PostConstruct
        void start() {
            name += type.getSimpleName() + "/" + codec.type().getSimpleName() + mark;
        }

        @Override
        public String name() {
            return name;
        }
    }

    public enum Way {
        CARD,
        CASH
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Pays {
        Way value();
    }

    public interface Payment {
        String name();
    }

    @Service(value = "card", types = Payment.class)
    @Pays(Way.CARD)
    public static class Card implements Payment {
        @Override
        public String name() {
            return "card";
        }
    }

    public static class Cash {
        @Bean
        @Pays(Way.CASH)
        static Payment cash() {
            return () -> "cash";
        }
    }

    @RestController
    public static class Front {
        @Autowired
        Exports exports;

        @Inject
        Receipts receipts;

        @Autowired
        Store<String> texts;

        @Inject
        Store<Byte> bytes;

        @Inject
        Map<Way, Payment> payments;

        @GetMapping("/")
        public String all() {
            return Stream.of(
                            exports.to("a.csv").text(),
                            receipts.of(5).amount(),
                            texts.name(),
                            bytes.name(),
                            payments.get(Way.CARD).name(),
                            payments.get(Way.CASH).name())
                    .map(String::valueOf)
                    .collect(Collectors.joining(", "));
        }
    }
}
