package dev.autoinject.internal.scope;

/** Whoever disposes an instance: a scope, a singleton, or a bean in one of Spring's scopes. */
@FunctionalInterface
public interface Owner {
    void own(Disposal disposal);
}
