package dev.autoinject.internal.scope;

import dev.autoinject.internal.model.ScopeValueTypes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One context's {@link ValueSet}s for one value type, with the least recently used first. As a {@link ScopedKey} it gives a
 * scope the one set that the scope uses, so the monitor here is taken once for each scope and not for each call.
 */
public final class ValueSets implements ScopedKey {
    private static final Log logger = LogFactory.getLog(ValueSets.class);
    private static final long SHUTDOWN_WAIT_SECONDS = 30;

    final ScopeManager scopes;
    final Class<?> type;

    private final int limit;
    private final Map<Object, ValueSet> byValue = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<CompletableFuture<Void>> disposing = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean warned = new AtomicBoolean();
    private int withInstances;

    ValueSets(ScopeManager scopes, Class<?> type, int limit) {
        this.scopes = scopes;
        this.type = type;
        this.limit = limit;
    }

    /** Returns the set whose storage a scope is, if it is one of these. */
    public @Nullable ValueSet storedIn(Scope scope) {
        return scope.isStorage() && isOneOfThese(scope.home()) ? scope.home() : null;
    }

    /** Returns the set that a scope uses. The scope keeps it from now on, whether or not the value is evicted. */
    public ValueSet usedBy(Scope scope, String service) {
        if (scope.values().get(type) == null) {
            throw ScopeUnavailableException.noValue(type, "The per-value singleton " + service, true);
        }
        return (ValueSet) scope.instance(this);
    }

    /** Returns a set's instance of a service, and evicts another set if there are now too many. */
    public Object instance(ValueSet set, ScopedKey service) {
        Object instance = set.storage.instance(service);
        ValueSet surplus = count(set);
        if (surplus != null) {
            if (warned.compareAndSet(false, true)) {
                logger.warn(
                        "More than " + limit + " values of " + type.getName()
                                + " have per-value singletons, so the least recently used are evicted from now on. Fix: raise"
                                + " autoinject.per-value-limit, or call Injector.evict(value) for the values that are done with.");
            }
            surplus.release();
        }
        return instance;
    }

    private synchronized @Nullable ValueSet count(ValueSet set) {
        if (set.hasInstances || !set.equals(byValue.get(set.value()))) {
            return null;
        }
        set.hasInstances = true;
        if (++withInstances <= limit) {
            return null;
        }
        ValueSet eldest = byValue.values().stream()
                .filter(each -> each.hasInstances)
                .findFirst()
                .orElseThrow();
        return remove(eldest.value());
    }

    @Override
    public Object createIn(Scope scope) {
        ValueSet home = scope.home();
        if (home != null && isOneOfThese(home)) {
            if (home.storage.tryHold()) {
                return scope.keep(home);
            }
            if (!home.storage.hasEnded()) {
                // A disposal callback is calling another of the set's instances. It must not bring the value back.
                return home;
            }
        }
        return scope.keep(hold(Objects.requireNonNull(scope.values().get(type))));
    }

    private boolean isOneOfThese(@Nullable ValueSet set) {
        return set != null && set.sets.equals(this);
    }

    private synchronized ValueSet hold(Object value) {
        ValueSet set = byValue.get(value);
        if (set == null) {
            if (ScopeValueTypes.keepsObjectEquals(value.getClass())) {
                throw new IllegalStateException("The " + type.getName() + " of this scope is a "
                        + value.getClass().getName()
                        + ", which keeps Object.equals, so each scope would get per-value singletons of its own. Fix: make it a"
                        + " record, or give it equals and hashCode.");
            }
            set = new ValueSet(this, value);
            byValue.put(value, set);
        }
        if (!set.storage.tryHold()) {
            throw ScopeUnavailableException.closed(label());
        }
        return set;
    }

    /** Gives up a scope's hold. A set that has no instances goes with its last user, so unknown values cannot pile up. */
    void releaseByScope(ValueSet set) {
        set.release();
        if (removeIfUnused(set)) {
            set.release();
        }
    }

    private synchronized boolean removeIfUnused(ValueSet set) {
        return !set.hasInstances && set.storage.hasOneHold() && byValue.remove(set.value(), set);
    }

    void evict(Object value) {
        ValueSet evicted = remove(value);
        if (evicted != null) {
            evicted.release();
        }
    }

    private synchronized @Nullable ValueSet remove(Object value) {
        ValueSet removed = byValue.remove(value);
        if (removed != null && removed.hasInstances) {
            withInstances--;
        }
        return removed;
    }

    /** Returns how many values have instances. */
    synchronized int size() {
        return withInstances;
    }

    @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"}) // Futures are compared by identity.
    void disposeElsewhere(Runnable disposal) {
        CompletableFuture<Void> done = CompletableFuture.runAsync(disposal, OffEventLoop::run);
        disposing.add(done);
        done.whenComplete((result, failure) -> disposing.remove(done));
    }

    /** Waits for the sets that other threads are disposing, since shutdown is about to destroy what they use. */
    void awaitDisposals() {
        try {
            CompletableFuture.allOf(disposing.toArray(CompletableFuture<?>[]::new))
                    .get(SHUTDOWN_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException unfinished) {
            logger.warn(
                    "Shutdown goes on while singletons of an evicted " + type.getName() + " are being disposed",
                    unfinished);
        }
    }

    synchronized void clear() {
        byValue.clear();
        withInstances = 0;
    }

    @Override
    public int slot() {
        return -2;
    }

    @Override
    public String label() {
        return "the singletons per " + type.getName();
    }

    @Override
    public RuntimeException cycle() {
        return new IllegalStateException("Choosing a set depends on nothing");
    }
}
