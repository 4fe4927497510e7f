package dev.autoinject.internal.scope;

/** A service of which each scope has one instance. */
public interface ScopedKey {
    /** Returns a small number that rarely equals another key's. */
    int slot();

    /** Returns the service's class name, for messages. */
    String label();

    /** Creates the instance for a scope, which is current. */
    Object createIn(Scope scope);

    /** Returns the error for an instance that is needed in order to create itself. */
    RuntimeException cycle();
}
