package dev.autoinject.internal.plan;

/** One of the library's post-processors that says which services it has an interest in, so that plans can skip it. */
public interface Selective {
    /** Returns whether it may act on the instances of a scoped or transient service of this class. */
    boolean hasInterestIn(Class<?> type);
}
