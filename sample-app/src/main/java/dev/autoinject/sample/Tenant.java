package dev.autoinject.sample;

import dev.autoinject.ScopeValue;

/** The customer whom the work is for. Each has a database of its own. */
@ScopeValue(selectsDatabase = true)
record Tenant(String id) {
    /** The tenant of a request that names none. */
    static final Tenant DEFAULT = new Tenant("default");
}
