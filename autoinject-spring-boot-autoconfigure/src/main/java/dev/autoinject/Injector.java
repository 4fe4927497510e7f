package dev.autoinject;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.task.TaskDecorator;

/**
 * Looks services up, injects objects that Spring did not make, and opens scopes. It is a bean.
 *
 * <p>Look-ups obey {@link Service#types()} but not {@link Service#visibleTo()}. They return the current scope's real
 * instance of a scoped service, except to a singleton that is being created, which gets the proxy. A wiring mistake
 * throws {@link WiringException}, and a scoped service with no scope open {@link IllegalStateException}.
 */
public interface Injector {
    /** Returns the service exposed as a type. */
    <T> T get(Class<T> type);

    /** Returns the service of a name that is exposed as a type. */
    <T> T get(Class<T> type, String name);

    /** Returns the service exposed as a generic type, or any shape that {@link Inject} accepts. */
    <T> T get(ParameterizedTypeReference<T> type);

    /** Returns the service exposed as a type, if there is one. Ambiguity is still an error. */
    <T> Optional<T> find(Class<T> type);

    /** Returns the services exposed as a type, in {@code @Order}. */
    <T> List<T> getAll(Class<T> type);

    /** Returns every service whose class fits a type, whatever it is exposed as, once each and in {@code @Order}. */
    <T> List<T> getAssignable(Class<T> type);

    /**
     * Constructs, injects and initialises a class that need not be registered. The object is the caller's: it gets
     * proxies of scoped services and is never disposed.
     */
    <T> T create(Class<T> type);

    /**
     * Does as {@link #create(Class)} does, but gives each argument to the constructor parameter of its type, and injects
     * the rest. {@link Assisted} parameters come first and must all be given; parameters of one type are filled in order.
     * An argument may be {@code null} only for an assisted parameter.
     */
    default <T> T create(Class<T> type, @Nullable Object... arguments) {
        if (arguments.length > 0) {
            throw notImplemented("create(type, arguments)");
        }
        return create(type);
    }

    /** Injects the {@link Inject} members of an object made elsewhere, and returns it. No other callback runs. */
    <T> T injectInto(T target);

    /**
     * Calls a method with injected arguments, and returns its result. A checked exception is wrapped in an
     * {@code UndeclaredThrowableException}. The target of a static method may be {@code null}.
     */
    @Nullable
    Object invoke(@Nullable Object target, Method method);

    /**
     * Opens a scope and makes it current on this thread. It shares no instance with the scope before it, and starts with
     * that one's {@link ScopeValue scope values}.
     */
    ServiceScope openScope();

    /**
     * Does as {@link #openScope()} does, and gives the scope these values in place of the ones that it would inherit.
     *
     * @throws IllegalArgumentException if one is {@code null} or of no scope value type, or if two are of one type
     * @throws IllegalStateException if it changes a value that {@link ScopeValue#selectsDatabase() selects the database}
     *     while a connection is bound to this thread
     */
    default ServiceScope openScope(Object... values) {
        if (values.length > 0) {
            throw notImplemented("openScope(values)");
        }
        return openScope();
    }

    /**
     * Makes a scope that has only these values and is current nowhere. Use it with {@link ServiceScope#enter()} to give
     * another library's work a scope. Any thread may close it.
     *
     * @throws IllegalArgumentException if one is {@code null} or of no scope value type, or if two are of one type
     */
    default ServiceScope detachedScope(Object... values) {
        throw notImplemented("detachedScope(values)");
    }

    /**
     * Gives the current scope a value; see {@link ServiceScope#put}.
     *
     * @throws IllegalStateException also if no scope is open
     */
    default void put(Object value) {
        throw notImplemented("put(value)");
    }

    /**
     * Lets go of the instances of the {@link Service#per() per-value singletons} of a value, as one set. Scopes that have
     * used the set keep it, and it is disposed when the last of them ends. Other scopes get a new set. If the value has no
     * instances, nothing happens.
     *
     * @throws IllegalArgumentException if it is {@code null} or of no scope value type
     */
    default void evict(Object value) {
        throw notImplemented("evict(value)");
    }

    /** Returns this thread's current scope. */
    Optional<ServiceScope> currentScope();

    /** Returns an executor whose tasks run in the submitter's scope, or in a fresh one if the submitter has none. */
    Executor propagating(Executor executor);

    /** Returns a decorator that does for the application's own pool what {@link #propagating} does for an executor. */
    default TaskDecorator taskDecorator() {
        throw notImplemented("taskDecorator()");
    }

    /**
     * Returns a worker that hands each item, with the {@code entry} service of a fresh scope, to {@code work}. It runs on
     * the bean {@code applicationTaskExecutor}, else {@code taskExecutor}, else the only executor, else the common pool.
     */
    <S, I, R> ScopedWorker<I, R> worker(Class<S> entry, BiFunction<S, I, R> work);

    /** Returns what start-up validation found, of every severity. */
    List<WiringProblem> problems();

    private UnsupportedOperationException notImplemented(String method) {
        return new UnsupportedOperationException(getClass().getName() + " does not implement " + method + ".");
    }
}
