package dev.autoinject.tenants;

import dev.autoinject.ScopeValue;

@ScopeValue
public record Tenant(String id) {
    static final Tenant A = new Tenant("a");
    static final Tenant B = new Tenant("b");
}
