package dev.autoinject.benchmarks.values;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.benchmarks.Running;
import java.util.stream.IntStream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.util.Assert;

/** A running application whose tenants all have their singleton. It has no server, which these calls never touch. */
public abstract class TenantApp extends Running {
    final Injector injector = context.getBean(Injector.class);
    final Router router = context.getBean(Router.class);
    private final Tenant[] tenants;
    private int last;

    TenantApp(int count) {
        super(new SpringApplicationBuilder(Root.class, Router.class, PerScope.class, PerTenant.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .properties("logging.level.root=error")
                .run());
        tenants = IntStream.range(0, count)
                .mapToObj(i -> new Tenant("tenant-" + i))
                .toArray(Tenant[]::new);
        for (int round = 1; round <= 2; round++) {
            for (int i = 0; i < count; i++) {
                Assert.state(callAsNextTenant() == round, "Each tenant must have, and keep, an instance of its own");
            }
        }
    }

    final Tenant nextTenant() {
        last = last + 1 == tenants.length ? 0 : last + 1;
        return tenants[last];
    }

    final int callAsNextTenant() {
        ServiceScope scope = injector.openScope(nextTenant());
        try (scope) {
            return router.perTenant.next();
        }
    }

    @ImportAutoConfiguration(AutoInjectAutoConfiguration.class)
    static class Root {}

    @ScopeValue
    record Tenant(String id) {}

    abstract static class Counter {
        private int count;

        int next() {
            return ++count;
        }
    }

    @Service
    static class PerScope extends Counter {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class PerTenant extends Counter {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class Router {
        @Inject
        ObjectProvider<Tenant> tenant;

        @Inject
        PerScope perScope;

        @Inject
        PerTenant perTenant;
    }
}
