package dev.autoinject.entrypoints.support;

import dev.autoinject.Service;

/** A scoped service that can be told from its other instances, and refuses to work once it is disposed. */
@Service
public class Visit implements AutoCloseable {
    private final Visits visits;
    private final int id;
    private volatile boolean closed;

    public Visit(Visits visits) {
        this.visits = visits;
        this.id = visits.created();
    }

    public int getId() {
        if (closed) {
            throw new IllegalStateException("Visit " + id + " is disposed");
        }
        return id;
    }

    @Override
    public void close() {
        closed = true;
        visits.disposed(id);
    }
}
