package dev.autoinject.review19;

import dev.autoinject.ScopeValue;

@ScopeValue
public record Tenant(String id) {
    static final Tenant A = new Tenant("a");
    static final Tenant B = new Tenant("b");
}
