package dev.autoinject.entrypoints.support;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;

/** A transient service that shows whether it was disposed. */
@Service(lifetime = Lifetime.TRANSIENT)
public class Receipt implements AutoCloseable {
    private volatile boolean closed;

    public boolean isClosed() {
        return closed;
    }

    @Override
    public void close() {
        closed = true;
    }
}
