package dev.autoinject.internal.scope;

/** Thrown when there is no scope to use. Its own type lets it pass through Spring's wrappers to the caller. */
public final class ScopeUnavailableException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private ScopeUnavailableException(String message) {
        super(message);
    }

    public static ScopeUnavailableException noneOpen(String service) {
        return new ScopeUnavailableException("The scoped service " + service + " was used on thread '"
                + Thread.currentThread().getName()
                + "', where no scope is open. Requests, messages, jobs, @Async and @Scheduled methods"
                + " and runners have one. Elsewhere mark the method @InScope, call Injector.openScope(), or carry a scope"
                + " over with ServiceScope.wrap(task) or Injector.propagating(executor).");
    }

    /** Returns the error for a scope value that is needed where there is none. */
    public static ScopeUnavailableException noValue(Class<?> type, String consumer, boolean inScope) {
        return new ScopeUnavailableException(
                consumer + " needs the scope value " + type.getName() + ", but on thread '"
                        + Thread.currentThread().getName() + "' "
                        + (inScope
                                ? "the scope has none"
                                : "no scope is open, or a singleton is being created, which sees no values")
                        + ". Fix: give the value with Injector.put(value), for instance in a filter; with Injector.openScope(value); or as an"
                        + " argument of an @InScope method. Where it may be missing, use ObjectProvider.getIfAvailable() or an Optional.");
    }

    /** Returns the error for a scoped service that would show its values to a singleton that is being created. */
    public static ScopeUnavailableException hiddenFromSingleton(String service) {
        return new ScopeUnavailableException("The scoped service " + service + " holds a scope value, and was used"
                + " while a singleton or a session's bean is being created, which would keep what it learns of its"
                + " first user. Fix: call the service later, for each use, or open a scope for it with"
                + " Injector.openScope(value).");
    }

    static ScopeUnavailableException closed(String wanted) {
        return new ScopeUnavailableException(
                "Cannot use " + wanted + ": the scope is closed. To keep a scope open for a"
                        + " task, call ServiceScope.wrap(task) before closing it; for new work, call Injector.openScope().");
    }
}
