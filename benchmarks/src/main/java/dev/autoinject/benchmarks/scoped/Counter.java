package dev.autoinject.benchmarks.scoped;

/** The state of a scoped service. */
abstract class Counter {
    private int count;

    int next() {
        return ++count;
    }
}
