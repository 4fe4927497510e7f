package dev.autoinject.support;

import dev.autoinject.Inject;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.aop.RawTargetAccess;

/** A service with an identity, which writes "closed Name" to the journal. */
public abstract class Tracked implements AutoCloseable, RawTargetAccess {
    private static final AtomicInteger IDS = new AtomicInteger();

    private final int id = IDS.incrementAndGet();
    private final AtomicInteger closes = new AtomicInteger();

    @Inject(order = Integer.MIN_VALUE)
    protected Journal journal;

    public int id() {
        return id;
    }

    public int closes() {
        return closes.get();
    }

    /** Returns the instance even through a proxy, which leaves the results of a {@link RawTargetAccess} alone. */
    public Tracked self() {
        return this;
    }

    @Override
    public void close() {
        closes.incrementAndGet();
        journal.add("closed " + getClass().getSimpleName());
    }
}
