package dev.autoinject.internal.scope;

/** Whoever disposes the instances made on its behalf. */
@FunctionalInterface
public interface Owner {
    /** Takes over the disposal of an instance. */
    void own(Disposal disposal);
}
