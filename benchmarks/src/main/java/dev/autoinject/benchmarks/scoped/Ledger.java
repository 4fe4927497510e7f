package dev.autoinject.benchmarks.scoped;

import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** A service with transaction advice. No transaction is started, so that the database does not hide the rest. */
abstract class Ledger {
    private int count;

    @Transactional(propagation = Propagation.SUPPORTS)
    public int next() {
        return ++count;
    }
}
