package dev.autoinject.internal.scope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * All that a scope must let go of when it ends: its instances, their disposals and the sets of per-value singletons that it
 * has used. It extends the table so that a scope costs one object and one monitor less. Nothing waits, and no application
 * code runs, while that monitor is held.
 */
final class ScopeContents extends InstanceTable {
    private static final Log logger = LogFactory.getLog(Scope.class);
    private static final int MANY_INSTANCES = 10_000;

    private volatile boolean ended;
    private volatile boolean awaits;
    private @Nullable List<Disposal> disposals;
    private @Nullable List<ValueSet> usedSets;
    private boolean tracked;
    private boolean warned;

    boolean hasEnded() {
        return ended;
    }

    /** Returns whether some disposal will block until a future or a publisher completes. */
    boolean awaits() {
        return awaits;
    }

    /** Returns whether the scope's manager lists it for shutdown, as it does from the first disposal on. */
    boolean isTracked() {
        return tracked;
    }

    /** Adds a disposal, and returns false if the scope has ended. */
    boolean add(Disposal disposal, Scope scope) {
        if (disposal.awaits()) {
            awaits = true;
        }
        int count;
        synchronized (this) {
            if (ended) {
                return false;
            }
            if (disposals == null) {
                disposals = new ArrayList<>(4);
            }
            disposals.add(disposal);
            count = disposals.size();
            if (!tracked) {
                tracked = true;
                scope.scopes().track(scope);
            }
        }
        if (count == MANY_INSTANCES + 1 && !warned) {
            warned = true;
            warnOfMany();
        }
        return true;
    }

    /** Adds a set whose hold the scope takes over, and returns false if the scope has ended. */
    synchronized boolean add(ValueSet set) {
        if (!ended) {
            if (usedSets == null) {
                usedSets = new ArrayList<>(1);
            }
            usedSets.add(set);
        }
        return !ended;
    }

    synchronized boolean hasDisposals() {
        return disposals != null;
    }

    synchronized List<Disposal> undisposed() {
        return disposals == null ? List.of() : List.copyOf(disposals);
    }

    /** Takes out the disposals that are due. If the scope has begun to end meanwhile it runs them itself, and none is taken. */
    List<Disposal> take(Predicate<Disposal> due) {
        List<Disposal> batch = undisposed().stream().filter(due).toList();
        Set<Disposal> taken = Collections.newSetFromMap(new IdentityHashMap<>());
        taken.addAll(batch);
        synchronized (this) {
            return disposals != null && disposals.removeIf(taken::contains) ? batch : List.of();
        }
    }

    /** Takes out all disposals. If there are none, the scope has ended, and this returns {@code null}. */
    synchronized @Nullable List<Disposal> takeAllOrEnd() {
        List<Disposal> batch = disposals;
        disposals = null;
        if (batch == null) {
            ended = true;
        }
        return batch;
    }

    /** Call it once the scope has ended, when no more sets can be added. */
    void releaseSets() {
        if (usedSets != null) {
            usedSets.forEach(set -> set.sets.releaseByScope(set));
        }
    }

    private void warnOfMany() {
        undisposed().stream()
                .collect(
                        Collectors.groupingBy(each -> each.instance().getClass().getName(), Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .ifPresent(
                        commonest -> logger.warn(
                                "A scope holds more than 10,000 instances to dispose when it ends; "
                                        + commonest.getValue() + " of them are " + commonest.getKey()
                                        + ". Fix: give each item of work a scope of its own, with @InScope or Injector.openScope(), or reuse one instance."));
    }
}
