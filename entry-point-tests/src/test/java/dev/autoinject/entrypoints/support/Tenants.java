package dev.autoinject.entrypoints.support;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** A scope value, a singleton for each of its values, and a witness of both. */
public final class Tenants {
    public static final String NONE = "no tenant";

    private Tenants() {}

    /** Spring could convert a string to it, and Jackson a client's JSON. */
    @ScopeValue
    public record Tenant(String id) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    public static class Pool {
        private final String name;

        Pool(Tenant tenant, Visits visits) {
            this.name = "pool " + visits.note("pools of " + tenant.id(), true) + " of " + tenant.id();
        }

        public String name() {
            return name;
        }
    }

    @Component
    public static class Witness {
        @Inject
        ObjectProvider<Tenant> tenant;

        @Inject
        Pool pool;

        @Inject
        Injector injector;

        /** Gives the current scope a tenant, if one is named. */
        public void put(@Nullable Object id) {
            if (id != null) {
                injector.put(new Tenant(id.toString()));
            }
        }

        /** Returns the current scope's tenant, and the pool that a singleton's proxy leads to. */
        public String see() {
            Tenant current = tenant.getIfAvailable();
            return current == null ? NONE : current.id() + " with " + pool.name();
        }
    }

    /** Returns what the witness sees in a scope of a tenant for whom only one pool was ever made. */
    public static String seenAs(String id) {
        return id + " with pool 1 of " + id;
    }
}
