package dev.autoinject.internal.scope;

import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import dev.autoinject.internal.model.ScopeValueTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Opens one application context's scopes, carries them to tasks, and ends those that are left at shutdown. A child
 * context sees its parent's current scope, and the other way round.
 */
public final class ScopeManager {
    private static final Log logger = LogFactory.getLog(ScopeManager.class);

    private final ContextFamily family;
    private final Supplier<Injector> injector;
    private final SingletonLock singletonLock;
    private final Supplier<? extends SingletonWatch> singletons;
    private final LongAdder open = new LongAdder();
    private final LongAdder disposalFailures = new LongAdder();
    /** Only scopes with something to dispose are listed, so that the others cost no shared write. */
    private final Set<Scope> toDispose = ConcurrentHashMap.newKeySet();

    private final Map<Class<?>, ValueSets> valueSets = new ConcurrentHashMap<>();
    private final int perValueLimit;

    private volatile boolean shutDown;

    /** The injector and the watch need the manager themselves, so they are asked for only later. */
    public ScopeManager(
            @Nullable ScopeManager parent,
            Supplier<Injector> injector,
            SingletonLock singletonLock,
            Supplier<? extends SingletonWatch> singletons,
            int perValueLimit) {
        this.family = parent == null ? new ContextFamily() : parent.family;
        this.injector = injector;
        this.singletonLock = singletonLock;
        this.singletons = singletons;
        this.perValueLimit = perValueLimit;
        family.join(this);
    }

    public SingletonLock singletonLock() {
        return singletonLock;
    }

    /** Returns how often this thread holds the singleton locks of the context and its relatives. */
    public int singletonLockHolds() {
        return family.holds();
    }

    boolean keepsFromSingleton(Thread other) {
        return family.keepsWaiting(other);
    }

    SingletonWatch singletons() {
        return singletons.get();
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean sharesScopesWith(ScopeManager other) {
        return family == other.family;
    }

    public Injector injector() {
        return injector.get();
    }

    public @Nullable Scope current() {
        ScopeEntry entry = CurrentScope.entry(this);
        return entry == null ? null : entry.scope();
    }

    /**
     * Returns the scope that a task started now may inherit. A singleton's tasks outlive the scope, so while one is
     * being created there is none.
     */
    public @Nullable Scope inheritable() {
        Scope scope = current();
        return scope == null || singletons().singletonCreationStartedSince(scope.openedAt()) ? null : scope;
    }

    /** Returns the values that a scope opened now starts with. */
    public ScopeValues inheritableValues() {
        Scope scope = inheritable();
        return scope == null ? ScopeValues.NONE : scope.values().inherited();
    }

    /** Opens a scope that has no values and is current nowhere yet. The caller holds it, and must release it. */
    public Scope open() {
        return open(ScopeValues.NONE);
    }

    /** Opens such a scope for a call with values. Its work must run in {@link Scope#runWithOwnDatabase}. */
    public Scope openNested(ScopeValues inherited, ScopeValues values) {
        ValueChange change = ValueChange.between(inherited, values);
        Scope scope = open(values);
        scope.openedWith(change);
        return scope;
    }

    Scope open(ScopeValues values) {
        open.increment();
        return new Scope(this, values);
    }

    /** Opens a scope that is current on this thread until the application closes it. */
    public ServiceScope openForApplication(ScopeValues inherited, ScopeValues values) {
        ValueChange change = ValueChange.between(inherited, values);
        if (change != null) {
            change.begin();
        }
        Scope scope = open(values).forApplication();
        scope.openedWith(change);
        scope.makeCurrentUntilClosed();
        return scope;
    }

    public ServiceScope openDetached(ScopeValues values) {
        return open(values).forApplication();
    }

    /** Runs work in a fresh scope that starts with some values. */
    public <T, X extends Throwable> @Nullable T inFresh(ScopeValues values, Work<T, X> work) throws X {
        return runAndRelease(open(values), work);
    }

    /** Returns this context's sets of per-value singletons for a value type. */
    public ValueSets valueSets(Class<?> type) {
        return valueSets.computeIfAbsent(type, key -> new ValueSets(this, key, perValueLimit));
    }

    /** Evicts a value in this context and its relatives. */
    public void evict(Object value) {
        Class<?> type = ScopeValueTypes.ofValue(value);
        List<ScopeManager> members = new ArrayList<>(family.members());
        // Children first, since their instances may use their parent's.
        Collections.reverse(members);
        members.stream()
                .map(member -> member.valueSets.get(type))
                .filter(Objects::nonNull)
                .forEach(sets -> sets.evict(value));
    }

    /** Returns, by the name of each value type, how many values have instances. */
    public Map<String, Integer> valueCounts() {
        Map<String, Integer> counts = new TreeMap<>();
        valueSets.forEach((type, sets) -> counts.put(type.getName(), sets.size()));
        return counts;
    }

    public <T, X extends Throwable> @Nullable T inFresh(Work<T, X> work) throws X {
        return runAndRelease(open(), work);
    }

    /** Runs work in a scope that the caller holds, and releases that hold. */
    static <T, X extends Throwable> @Nullable T runAndRelease(Scope scope, Work<T, X> work) throws X {
        ScopeEntry entry = scope.enterForWork();
        try {
            return work.run();
        } finally {
            entry.close();
            scope.release();
        }
    }

    /** Returns a lease on the scope that a task started now inherits. If there is none, each run gets a fresh scope. */
    public Lease capture() {
        Scope scope = inheritable();
        return new Lease(this, scope != null && scope.tryHold() ? scope : null);
    }

    public Executor propagating(Executor executor) {
        return task -> {
            Objects.requireNonNull(task, "task");
            capture().submit(task, executor);
        };
    }

    void track(Scope scope) {
        toDispose.add(scope);
    }

    void ended(Scope scope, boolean tracked) {
        if (!scope.isStorage()) {
            open.decrement();
        }
        if (tracked) {
            toDispose.remove(scope);
        }
    }

    /** Counts and logs disposal failures that no caller is there to catch. */
    public void report(List<Throwable> failures) {
        if (!failures.isEmpty()) {
            countFailures(failures.size());
            logger.error("A service could not be disposed", DisposalOrder.combine(failures));
        }
    }

    void countFailures(int count) {
        disposalFailures.add(count);
    }

    /** Returns the services of which open scopes hold an instance to dispose. */
    public Set<String> undisposedServices() {
        return toDispose.stream()
                .flatMap(scope -> scope.undisposed().stream())
                .map(Disposal::name)
                .collect(Collectors.toSet());
    }

    /** Disposes a service's instances in the open scopes, and before them those that use it, whatever still runs there. */
    public void disposeEverywhere(String service) {
        toDispose.forEach(scope -> scope.disposeNow(
                each -> each.name().equals(service) || each.reach().names().contains(service)));
    }

    /** Ends the open scopes, and refuses to create scoped services from then on. */
    public void shutDown() {
        if (!valueSets.isEmpty()) {
            // A scope's instances may use per-value singletons, whose callbacks in turn need scopes that still work.
            toDispose.stream().filter(scope -> !scope.isStorage()).toList().forEach(Scope::abort);
            List.copyOf(toDispose).forEach(Scope::abort);
        }
        shutDown = true;
        toDispose.forEach(Scope::abort);
        valueSets.values().forEach(ValueSets::clear);
        family.leave(this);
    }

    /** Returns whether shutdown has instances to put in order: those of open scopes, or per-value singletons. */
    public boolean mayHaveInstances() {
        return openCount() > 0 || !valueSets.isEmpty();
    }

    public boolean isShutDown() {
        return shutDown;
    }

    public long openCount() {
        return shutDown ? 0 : open.sum();
    }

    public long disposalFailures() {
        return disposalFailures.sum();
    }
}
