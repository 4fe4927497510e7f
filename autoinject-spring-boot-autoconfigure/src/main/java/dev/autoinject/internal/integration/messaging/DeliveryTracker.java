package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.Work;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ErrorHandler;

/** Each thread's delivery in progress. A library's hooks begin and end it, often in separate callbacks. */
public final class DeliveryTracker {
    @SuppressWarnings("ThreadLocalUsage") // One for each library and context; it is empty between deliveries.
    private final ThreadLocal<@Nullable Delivery> innermost = new ThreadLocal<>();

    private final ScopeManager scopes;

    public DeliveryTracker(ScopeManager scopes) {
        this.scopes = scopes;
    }

    /** Returns this thread's delivery, unless it is over but for its error handler. */
    @Nullable
    Delivery inProgress() {
        Delivery delivery = innermost.get();
        return delivery == null || delivery.isSetAside() ? null : delivery;
    }

    public boolean isInProgress() {
        return inProgress() != null;
    }

    /** Opens a fresh scope, which is current until {@link #end}. */
    public void begin() {
        push();
    }

    private Delivery push() {
        if (inProgress() == null) {
            end(); // A container that is stopping skips the error handler that a delivery was set aside for.
        }
        Delivery delivery = new Delivery(scopes.open(), innermost.get());
        innermost.set(delivery);
        return delivery;
    }

    /** Ends this thread's delivery, if it has one. */
    public void end() {
        Delivery delivery = innermost.get();
        if (delivery != null) {
            innermost.set(delivery.outer());
            delivery.end();
        }
    }

    /** Runs work as a delivery of its own. */
    public <T, X extends Throwable> @Nullable T run(Work<T, X> work) throws X {
        begin();
        try {
            return work.run();
        } finally {
            end();
        }
    }

    /** Runs work in the delivery in progress, or else as one of its own. */
    public <T, X extends Throwable> @Nullable T join(Work<T, X> work) throws X {
        return isInProgress() ? work.run() : run(work);
    }

    /**
     * Runs a listener whose container may go on to commit a transaction and to call an error handler. The scope is
     * kept for both.
     *
     * @param errorHandlerFollows whether the container will hand a failure to a handler from {@link #resuming}
     */
    public <T, X extends Throwable> @Nullable T runListener(
            Work<T, X> listener, Predicate<Throwable> errorHandlerFollows) throws X {
        begin();
        boolean awaitsErrorHandler = false;
        try {
            return listener.run();
        } catch (Throwable failure) {
            awaitsErrorHandler = errorHandlerFollows.test(failure);
            throw failure;
        } finally {
            Delivery last = Objects.requireNonNull(innermost.get());
            last.setAside();
            ContainerTransaction.keep(last.scope());
            if (!awaitsErrorHandler) {
                end();
            }
        }
    }

    /** Marks an attempt at the delivery in progress. Each one after the first replaces the scope with a fresh one. */
    public void attempt() {
        Delivery delivery = inProgress();
        if (delivery != null && delivery.isCurrent() && delivery.attempt()) {
            end();
            push().attempt();
        }
    }

    /** Returns an error handler that runs in the scope of the delivery that failed, and then ends it. */
    public ErrorHandler resuming(ErrorHandler handler) {
        return failure -> {
            Delivery failed = innermost.get();
            if (failed != null && failed.isSetAside()) {
                failed.resume();
            } else {
                begin();
            }
            try {
                handler.handleError(failure);
            } finally {
                end();
            }
        };
    }
}
