package dev.autoinject.internal.request;

import dev.autoinject.internal.scope.ScopeManager;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;

/** The contexts that are open in this JVM, for static access. */
public final class OpenContexts {
    private static final Deque<ScopeManager> NEWEST_FIRST = new ConcurrentLinkedDeque<>();

    private OpenContexts() {}

    /** Adds a context that is starting. */
    public static void add(ScopeManager scopes) {
        NEWEST_FIRST.push(scopes);
    }

    /** Lets go of a context that has closed. */
    public static void remove(ScopeManager scopes) {
        NEWEST_FIRST.remove(scopes);
    }

    /** Returns the context that this thread is working in, then the others, newest first. */
    public static List<ScopeManager> likeliestFirst() {
        Stream<ScopeManager> own =
                Stream.ofNullable(RequestInference.currentContext()).filter(scopes -> !scopes.isShutDown());
        return Stream.concat(own, NEWEST_FIRST.stream()).distinct().toList();
    }

    /** Returns the context that this thread is working in, else the newest. */
    public static ScopeManager current() {
        ScopeManager own = RequestInference.currentContext();
        ScopeManager scopes = own != null && !own.isShutDown() ? own : NEWEST_FIRST.peek();
        if (scopes == null) {
            throw new IllegalStateException("Services cannot be used: no application context with AutoInject is open."
                    + " Call it after the application has begun to start, and before it is closed.");
        }
        return scopes;
    }
}
