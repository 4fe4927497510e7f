package dev.autoinject.internal.scope;

import dev.autoinject.internal.model.ScopeValueTypes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NativeDetector;

/**
 * One context's {@link ValueSet}s for one value type, with the least recently used first. As a {@link ScopedKey} it gives a
 * scope the one set that the scope uses, so the monitor here is taken once for each scope and not for each call.
 */
public final class ValueSets implements ScopedKey {
    private static final Log logger = LogFactory.getLog(ValueSets.class);

    final ScopeManager scopes;
    final Class<?> type;

    private final int limit;
    private final Map<Object, ValueSet> byValue = new LinkedHashMap<>(16, 0.75f, true);

    private final AtomicBoolean warned = new AtomicBoolean();
    private int withInstances;

    ValueSets(ScopeManager scopes, Class<?> type, int limit) {
        this.scopes = scopes;
        this.type = type;
        this.limit = limit;
    }

    /** Returns the set whose storage a scope is, if it is one of these. */
    public @Nullable ValueSet storedIn(Scope scope) {
        ValueSet home = scope.values().home;
        return home != null && scope.isStorage() && home.sets.equals(this) ? home : null;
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
        Object value = Objects.requireNonNull(scope.values().get(type));
        ValueSet home = scope.values().home;
        if (home == null || scope.isStorage() || !value.equals(home.value())) {
            return scope.keep(hold(value));
        }
        // The work of a set's own constructor or callback stays with that set, or with the parent context's set that it
        // uses.
        ValueSet set = home.sets.equals(this) ? home : (ValueSet) home.storage.instance(this);
        if (set.storage.tryHold()) {
            return scope.keep(set);
        }
        if (set.storage.hasEnded()) {
            throw new IllegalStateException("A task that a singleton per " + type.getName()
                    + " started needs another of them, but that value has been evicted and its instances are disposed. Fix: end the"
                    + " task, or wait for it, in the singleton's @PreDestroy.");
        }
        // The set is being disposed, and its callbacks may still use what is left of it.
        return set;
    }

    private synchronized ValueSet hold(Object value) {
        ValueSet set = byValue.get(value);
        if (set == null) {
            // A native image shows only the methods of the classes that have hints.
            if (!NativeDetector.inNativeImage() && ScopeValueTypes.keepsObjectEquals(value.getClass())) {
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
