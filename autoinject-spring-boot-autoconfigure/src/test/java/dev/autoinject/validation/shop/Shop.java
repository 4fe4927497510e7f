package dev.autoinject.validation.shop;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.util.List;
import org.springframework.context.annotation.Profile;

/** A small application with one mistake of each kind. */
public final class Shop {
    public static final Class<?>[] BEANS = {
        Controller.class,
        Checkout.class,
        Card.class,
        Invoice.class,
        Hasher.class,
        Secret.class,
        Stock.class,
        Pricing.class,
        Cart.class,
        Broken.class,
        Clock.class,
        Sms.class,
        Mail.class
    };

    private Shop() {}

    interface Mailer {}

    interface Notifier {}

    interface Payment {}

    interface Hashing {}

    interface Checking {}

    interface Audit {}

    static class SmtpMailer implements Mailer {}

    @Service(types = Notifier.class)
    @Profile("prod")
    static class Sms implements Notifier {}

    @Service(types = Payment.class, name = "card")
    static class Card implements Payment {}

    @Service(types = Payment.class, name = "invoice")
    static class Invoice implements Payment {}

    @Service(types = Hashing.class)
    static class Hasher implements Hashing, Checking {}

    @Service(visibleTo = "com.example.vault")
    static class Secret {}

    @Service
    static class Stock {
        @Inject
        Pricing pricing;
    }

    @Service
    record Pricing(Stock stock) {}

    @Service
    static class Cart {
        final void clear() {}
    }

    @Service(types = Runnable.class)
    static class Broken {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Clock {}

    @Service
    @org.springframework.stereotype.Service
    static class Mail implements Checking {}

    @Service
    static class Checkout {
        @Inject
        Mailer mailer;

        @Inject
        Payment payment;

        @Inject
        Secret secret;

        Checkout(Notifier notifier) {}

        @Inject
        void setChecking(Checking checking) {}
    }

    static class Controller {
        @Inject
        Checkout checkout;

        @Inject
        Cart cart;

        @Inject
        Clock clock;

        @Inject
        List<Checking> checks;

        @Inject(required = false)
        Audit audit;
    }
}
