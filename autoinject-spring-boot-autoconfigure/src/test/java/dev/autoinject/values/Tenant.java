package dev.autoinject.values;

import dev.autoinject.ScopeValue;

@ScopeValue
record Tenant(String id) {
    static final Tenant A = new Tenant("secret-a");
    static final Tenant B = new Tenant("secret-b");
}
