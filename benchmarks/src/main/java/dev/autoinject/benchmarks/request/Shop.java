package dev.autoinject.benchmarks.request;

import dev.autoinject.Service;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Six services: two with callbacks, three with transactions, and one with a property and a list. */
final class Shop {
    static final String PRICE = "${shop.price}";

    private Shop() {}

    @Service
    static class Caller {
        private int number;

        @PostConstruct
        void identify() {
            number = 7;
        }

        public int number() {
            return number;
        }
    }

    @Service
    static class AuditTrail {
        private int unwritten;

        public int add() {
            return ++unwritten;
        }

        @PreDestroy
        void write() {
            unwritten = 0;
        }
    }

    @Service
    static class Prices {
        private final List<Discount> discounts;

        @Value(PRICE)
        private int price;

        Prices(List<Discount> discounts) {
            this.discounts = discounts;
        }

        public int of(int amount) {
            int total = amount * price;
            for (Discount discount : discounts) {
                total = discount.apply(total);
            }
            return total;
        }
    }

    @Service
    static class Stock {
        @Transactional
        public int reserve(int amount) {
            return TransactionSynchronizationManager.isActualTransactionActive() ? amount : 0;
        }
    }

    @Service
    static class Orders {
        private final Caller caller;
        private final AuditTrail audit;

        Orders(Caller caller, AuditTrail audit) {
            this.caller = caller;
            this.audit = audit;
        }

        @Transactional
        public int place(int total) {
            audit.add();
            return caller.number() + total;
        }
    }

    @Service
    static class Checkout {
        private final Stock stock;
        private final Prices prices;
        private final Orders orders;

        Checkout(Stock stock, Prices prices, Orders orders) {
            this.stock = stock;
            this.prices = prices;
            this.orders = orders;
        }

        @Transactional
        public int buy(int amount) {
            return orders.place(prices.of(stock.reserve(amount)));
        }
    }
}
