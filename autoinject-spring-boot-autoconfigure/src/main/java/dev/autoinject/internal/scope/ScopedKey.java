package dev.autoinject.internal.scope;

/** A service of which each scope has one instance. */
public interface ScopedKey {
    /** Returns a small number that rarely equals another key's. */
    int slot();

    /** Returns the service's class name, for messages. */
    String label();

    /** Makes an instance. The scope that will hold it is current. */
    Object create();

    /** Returns the error for an instance that is needed in order to create itself. */
    RuntimeException cycle();
}
