package dev.autoinject.benchmarks.request;

import dev.autoinject.Injector;
import dev.autoinject.benchmarks.MapRequest;
import dev.autoinject.benchmarks.Running;
import dev.autoinject.benchmarks.WebApp;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.ScopeMetadata;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;

/** The typical application with a post-processor of its own and the {@link Shop}'s classes, in one of three lifetimes. */
public abstract class ShopApp extends Running {
    final Shop.Checkout checkout;
    final Shop.Stock stock;
    final Supplier<AutoCloseable> scopes;

    ShopApp(Kind kind, boolean integration) {
        super(start(kind, integration));
        Front front = context.getBean(Front.class);
        this.checkout = front.checkout();
        this.stock = front.stock();
        this.scopes = kind == Kind.AUTOINJECT ? context.getBean(Injector.class)::openScope : MapRequest::open;
        Assert.state(
                kind == Kind.AUTOINJECT || context.getBeanNamesForType(Injector.class).length == 0,
                "AutoInject must be off on Spring's side");
        check();
    }

    private static ConfigurableApplicationContext start(Kind kind, boolean integration) {
        WebApp app = WebApp.typical(kind == Kind.AUTOINJECT)
                .withPostProcessor()
                .withIntegration(integration)
                .withNested(Discount.class);
        if (kind == Kind.AUTOINJECT) {
            app.withNested(Shop.class);
        }
        return app.start(more -> {
            more.registerBean(Front.class);
            if (kind != Kind.AUTOINJECT) {
                // After the configuration classes have been read, so that @Service does not switch AutoInject on.
                more.addBeanFactoryPostProcessor(beans -> registerAsBeans(more, kind == Kind.REQUEST_SCOPE));
            }
        });
    }

    /** Does what {@code @Component} would do, with or without {@code @RequestScope}. */
    private static void registerAsBeans(GenericApplicationContext context, boolean requestScope) {
        ScopeMetadata scope = new ScopeMetadata();
        if (requestScope) {
            scope.setScopeName(WebApplicationContext.SCOPE_REQUEST);
            scope.setScopedProxyMode(ScopedProxyMode.TARGET_CLASS);
        }
        AnnotatedBeanDefinitionReader reader = new AnnotatedBeanDefinitionReader(context);
        reader.setScopeMetadataResolver(definition -> scope);
        reader.register(Shop.class.getDeclaredClasses());
    }

    /** The answers are right only if the callback, the property, the list and the advice all took effect. */
    private void check() {
        for (int request = 0; request < 5; request++) {
            AutoCloseable scope = scopes.get();
            try (scope) {
                int answer = checkout.buy(5);
                Assert.state(answer == 92 || answer == 93, () -> "The shop answered " + answer);
                Assert.state(stock.reserve(1) == 1, "The stock was reserved without a transaction");
            } catch (Exception failure) {
                throw new IllegalStateException("The shop does not work, so it cannot be measured", failure);
            }
        }
    }

    @Nullable
    String resolvePlaceholder() {
        return context.getBeanFactory().resolveEmbeddedValue(Shop.PRICE);
    }

    enum Kind {
        AUTOINJECT,
        REQUEST_SCOPE,
        SINGLETONS
    }

    /** A singleton that holds the services, as a controller would. */
    record Front(Shop.Checkout checkout, Shop.Stock stock) {}
}
