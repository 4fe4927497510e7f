package dev.autoinject.isolation;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.Services;
import dev.autoinject.isolation.Holders.Holder;
import dev.autoinject.isolation.Holders.Who;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;

/** Every way to ask for a scope value, and keep either the value or the means to ask again. */
final class ValueHolders {
    /** These ask on each use, so they suit every holder. */
    static final List<Class<? extends Holder>> PROVIDERS = List.of(
            InjectProvider.class,
            InjectJakartaProvider.class,
            AutowiredProvider.class,
            AutowiredJakartaProvider.class,
            ProviderInTransient.class);

    /** These take the value itself, which only what ends with the scope or belongs to that value may do. */
    static final List<Class<? extends Holder>> DIRECT = List.of(
            InjectValue.class,
            InjectValueConstructor.class,
            InjectOptionalValue.class,
            InjectValueInTransient.class,
            AutowiredValue.class,
            PlainValueConstructor.class,
            AutowiredOptionalValue.class,
            AutowiredValueInTransient.class);

    /** These ask once, while they are made, and keep the answer. */
    static final List<Class<? extends Holder>> LOOK_UPS = List.of(
            ValueByInjector.class,
            ValueByServices.class,
            ValueByOurProvider.class,
            ValueBySpringsProvider.class,
            ValueByLookedUpTransient.class,
            ValueByNestedScope.class);

    private ValueHolders() {}

    @ScopeValue
    record Tenant(String id) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Carrier(Tenant tenant) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Asker(ObjectProvider<Tenant> tenant) {}

    static class InjectProvider extends Holder {
        @Inject
        void set(ObjectProvider<Tenant> tenant) {
            kept = () -> tenant.getObject().id();
        }
    }

    static class InjectJakartaProvider extends Holder {
        @Inject
        void set(Provider<Tenant> tenant) {
            kept = () -> tenant.get().id();
        }
    }

    static class AutowiredProvider extends Holder {
        @Autowired
        void set(ObjectProvider<Tenant> tenant) {
            kept = () -> tenant.getObject().id();
        }
    }

    static class AutowiredJakartaProvider extends Holder {
        @Autowired
        void set(Provider<Tenant> tenant) {
            kept = () -> tenant.get().id();
        }
    }

    static class ProviderInTransient extends Holder {
        @Inject
        void set(Asker asker) {
            kept = () -> asker.tenant().getObject().id();
        }
    }

    static class InjectValue extends Holder {
        @Inject
        Tenant tenant;

        @Override
        String name() {
            return tenant.id();
        }
    }

    static class AutowiredValue extends Holder {
        @Autowired
        Tenant tenant;

        @Override
        String name() {
            return tenant.id();
        }
    }

    static class InjectValueConstructor extends Holder {
        @Inject
        InjectValueConstructor(Tenant tenant) {
            kept = tenant::id;
        }
    }

    static class PlainValueConstructor extends Holder {
        PlainValueConstructor(Tenant tenant) {
            kept = tenant::id;
        }
    }

    static class InjectOptionalValue extends Holder {
        @Inject
        void set(Optional<Tenant> tenant) {
            kept = whoIs(tenant);
        }
    }

    static class AutowiredOptionalValue extends Holder {
        @Autowired
        void set(Optional<Tenant> tenant) {
            kept = whoIs(tenant);
        }
    }

    private static Who whoIs(Optional<Tenant> tenant) {
        return () -> tenant.map(Tenant::id).orElse("nobody");
    }

    static class InjectValueInTransient extends Holder {
        @Inject
        void set(Carrier carrier) {
            kept = carrier.tenant()::id;
        }
    }

    static class AutowiredValueInTransient extends Holder {
        @Autowired
        void set(Carrier carrier) {
            kept = carrier.tenant()::id;
        }
    }

    static class ValueByInjector extends Holder {
        @Inject
        void set(Injector injector) {
            kept = injector.get(Tenant.class)::id;
        }
    }

    static class ValueByServices extends Holder {
        @PostConstruct
        void set() {
            kept = Services.get(Tenant.class)::id;
        }
    }

    static class ValueByOurProvider extends Holder {
        @Inject
        void set(ObjectProvider<Tenant> tenant) {
            kept = tenant.getObject()::id;
        }
    }

    static class ValueBySpringsProvider extends Holder {
        @Autowired
        void set(ObjectProvider<Tenant> tenant) {
            kept = tenant.getObject()::id;
        }
    }

    static class ValueByLookedUpTransient extends Holder {
        @Inject
        void set(Injector injector) {
            kept = injector.get(Carrier.class).tenant()::id;
        }
    }

    static class ValueByNestedScope extends Holder {
        @Inject
        void set(Injector injector) {
            try (var nested = injector.openScope()) {
                kept = nested.get(Tenant.class)::id;
            }
        }
    }
}
