package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Lazy;

class ProxiedFieldTest {
    static class Priced {
        long total;
    }

    @Service
    static class Cart extends Priced {
        static int made;
        final List<String> items = new ArrayList<>();

        List<String> items() {
            return items;
        }
    }

    static class Reader {
        @Inject
        Cart cart;

        List<String> direct() {
            return cart.items;
        }

        void writesAnInheritedField() {
            cart.total += 2;
        }

        int throughAVariable(boolean other) {
            Cart chosen = other ? new Cart() : cart;
            return chosen.items.size();
        }

        Supplier<Object> inALambda() {
            Cart captured = cart;
            return () -> captured.items;
        }

        class Inner {
            Object inAnInnerClass() {
                return cart.items;
            }
        }

        Object passes() {
            return throughAParameter(1L, cart);
        }

        private static Object throughAParameter(long wide, Cart given) {
            return given.items;
        }
    }

    static class ByConstructor {
        private final Cart cart;

        ByConstructor(Cart cart) {
            this.cart = Objects.requireNonNull(cart);
        }

        Object afterAConstructor() {
            return cart.items;
        }
    }

    static class Base {
        @Autowired
        Cart cart;

        @Inject
        List<Cart> carts;
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Derived extends Base {
        Object inherited() {
            return cart.items;
        }

        void inALoop() {
            for (Cart each : carts) {
                each.total = 0;
            }
        }

        void inACallback(long total) {
            carts.forEach(each -> each.total = total);
        }

        Object inAStream() {
            return carts.stream().map(each -> each.items).toList();
        }
    }

    @Service
    record Late(@Lazy Cart cart) {
        Object lazily() {
            return cart().items;
        }
    }

    @Test
    void eachMethodThatUsesAProxysFieldIsWarnedOf() {
        Wiring.of(Cart.class, Reader.class, ByConstructor.class, Derived.class, Late.class)
                .runOnce(app -> {
                    assertThat(app.inScope(app.bean(Reader.class)::direct)).isNull();
                    assertThat(app.injector().problems())
                            .allMatch(problem -> problem.code() == WiringProblem.Code.PROXIED_FIELD
                                    && problem.severity() == WiringProblem.Severity.WARNING)
                            .anyMatch(problem -> problem.message().contains("writes the field Cart.total"))
                            .map(problem -> problem.location().replaceAll(".*\\.|\\(\\)", ""))
                            .containsOnly(
                                    "direct",
                                    "writesAnInheritedField",
                                    "throughAVariable",
                                    "inALambda",
                                    "inAnInnerClass",
                                    "throughAParameter",
                                    "afterAConstructor",
                                    "inherited",
                                    "inALoop",
                                    "inACallback",
                                    "inAStream",
                                    "lazily");
                });
    }

    static class Careful {
        @Inject
        Cart cart;

        @Inject
        ObjectProvider<Cart> carts;

        @Inject
        Injector injector;

        int handler(@Inject Cart own) {
            return cart.items().size() + own.items.size() + Cart.made;
        }

        long instances() {
            return carts.getObject().total + injector.get(Cart.class).total + new Cart().total + new Priced().total;
        }

        @Inject
        List<Cart> all;

        long copies() {
            carts.ifAvailable(each -> each.total++);
            return all.stream()
                    .map(each -> new Cart())
                    .mapToLong(copy -> copy.total)
                    .sum();
        }

        long reassigned() {
            Cart each = cart;
            each.items().clear();
            each = carts.getObject();
            return each.total;
        }
    }

    @Service
    record Checkout(Cart cart) {
        int size() {
            return cart.items.size();
        }
    }

    @Test
    void theFieldsOfAnInstanceAreFreeToUse() {
        Wiring.of(Cart.class, Careful.class, Checkout.class)
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }
}
