package dev.autoinject.internal.scope;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a thread's stack of scopes entered and beans being created. It tells which scope is current, and on whose behalf a look-up is made.
 */
@SuppressWarnings("ReferenceEquality")
public final class Frame {
    private static final ThreadLocal<@Nullable Frame> TOP = new ThreadLocal<>();

    private final ScopeManager scopes;
    private final Holder holder;
    private final @Nullable Subject subject;
    private final int depth;

    /** More holds of Spring's singleton lock than these mean that a singleton has been begun since. */
    private int lockHolds;

    // Plain fields: only the frame's own thread must see them change at once, and an ended scope refuses the others.
    private @Nullable Frame below;
    private @Nullable Frame singleton;
    private @Nullable Scope scope;
    private @Nullable Owner owner;
    private boolean closed;
    /** Keeps a frame open although it is marked closed, so that open frames never pay for the question. */
    private @Nullable BooleanSupplier stillRuns;

    private boolean unitOfWork;
    private @Nullable Predicate<Method> openedFor;

    /** What will hold the services that are handed out. */
    public enum Holder {
        /** Something that ends with the current scope. */
        SCOPE,
        /** Something that outlives every scope. */
        LASTING,
        /** Something whose lifetime the library does not know. */
        UNKNOWN
    }

    /** What a frame creates or injects. */
    public interface Subject {
        /** Returns its bean name. */
        String name();

        /** Returns its name in a chain. */
        String label();
    }

    private Frame(
            @Nullable Frame below,
            ScopeManager scopes,
            @Nullable Scope scope,
            @Nullable Owner owner,
            Holder holder,
            @Nullable Subject subject,
            int lockHolds) {
        this.below = below;
        this.scopes = scopes;
        this.scope = scope;
        this.owner = owner;
        this.holder = holder;
        this.subject = subject;
        this.lockHolds = lockHolds;
        this.singleton = below == null ? null : below.singleton;
        this.depth = (below == null ? 0 : below.depth) + (subject == null ? 0 : 1);
    }

    private static Frame push(
            @Nullable Frame top,
            ScopeManager scopes,
            @Nullable Scope scope,
            @Nullable Owner owner,
            Holder holder,
            @Nullable Subject subject) {
        Frame frame = new Frame(top, scopes, scope, owner, holder, subject, scopes.singletonLockHolds());
        TOP.set(frame);
        return frame;
    }

    /** Entering a scope again does not hide that a singleton is being made in it. */
    static Frame enter(Scope scope, @Nullable Owner owner, Holder holder) {
        Frame top = top();
        ScopeManager scopes = scope.scopes();
        return scope.isOutlivedBy(top == null ? null : top.singleton())
                ? push(top, scopes, scope, scopes.ownerAt(innermost(top, scopes)), Holder.LASTING, null)
                : push(top, scopes, scope, owner, holder, null);
    }

    /** Makes a scope current in order to create or dispose its own instances. */
    static Frame within(Scope scope) {
        return push(top(), scope.scopes(), scope, scope, Holder.SCOPE, null);
    }

    Frame asUnitOfWork() {
        unitOfWork = true;
        return this;
    }

    /** Hides the current scope, so that work started now does not inherit it. */
    public static Frame withoutScope(ScopeManager scopes) {
        return push(top(), scopes, null, null, Holder.UNKNOWN, null);
    }

    /** Starts work on a subject that belongs to the given holder and owner. */
    public static Frame begin(ScopeManager scopes, @Nullable Subject subject, Holder holder, @Nullable Owner owner) {
        Frame top = top();
        Frame outer = innermost(top, scopes);
        return push(top, scopes, outer == null ? null : outer.scope, owner, holder, subject);
    }

    /** Starts the making of a singleton, or of something else that outlives the current scope and owns its transients. */
    public static Frame beginSingleton(ScopeManager scopes, @Nullable Subject subject, @Nullable Owner owner) {
        Frame frame = begin(scopes, subject, Holder.LASTING, owner);
        frame.singleton = frame;
        return frame;
    }

    /** Notes that Spring is about to take its singleton lock for this frame's own subject. */
    public Frame expectingLock() {
        lockHolds++;
        return this;
    }

    /** Has it close by itself once some work no longer runs, for work whose failure nothing reports. */
    public void lastOnlyWhile(BooleanSupplier running) {
        stillRuns = running;
        closed = true;
    }

    private boolean isOver() {
        return closed && !isKeptOpen();
    }

    private boolean isKeptOpen() {
        BooleanSupplier running = stillRuns;
        if (running != null && running.getAsBoolean()) {
            return true;
        }
        stillRuns = null;
        return false;
    }

    /** Returns this thread's innermost open frame, of any context. */
    public static @Nullable Frame top() {
        return firstOpen(TOP.get());
    }

    private static @Nullable Frame firstOpen(@Nullable Frame from) {
        Frame frame = from;
        while (frame != null && frame.isOver()) {
            frame = frame.below;
        }
        return frame;
    }

    /** Returns this thread's innermost open frame of a context, or of one that shares its scopes. */
    public static @Nullable Frame innermost(ScopeManager scopes) {
        return innermost(TOP.get(), scopes);
    }

    private static @Nullable Frame innermost(@Nullable Frame from, ScopeManager scopes) {
        Frame frame = from;
        while (frame != null && (frame.isOver() || (frame.scopes != scopes && !frame.scopes.sharesWith(scopes)))) {
            frame = frame.below;
        }
        return frame;
    }

    /** Unlinks the frames that were closed out of order, which would otherwise pile up under the open ones. */
    void dropClosedBelow() {
        for (Frame frame = this; frame != null; frame = frame.below) {
            frame.below = firstOpen(frame.below);
        }
    }

    /** Replaces this thread's whole stack, for libraries that save and restore thread-locals. */
    public static void install(@Nullable Frame top) {
        TOP.set(top);
    }

    /** Returns a stack that holds just this scope, and that any number of threads may {@link #install}. */
    public static Frame detached(Scope scope) {
        return new Frame(null, scope.scopes(), scope, scope, Holder.SCOPE, null, 0);
    }

    /** Returns such a stack for a listener, which may keep the transients that it looks up. */
    public static Frame detachedForDelivery(Scope scope) {
        return new Frame(null, scope.scopes(), scope, null, Holder.UNKNOWN, null, 0);
    }

    /** Returns such a stack that takes this frame's place, for a call that will be made later. */
    public Frame handOver() {
        Frame successor = new Frame(null, scopes, scope, owner, holder, null, 0);
        successor.openedFor = openedFor;
        openedFor = null;
        return successor;
    }

    /** Returns what this thread is creating or injecting, outermost first. */
    public static List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        for (Frame frame = top(); frame != null; frame = frame.below) {
            if (frame.subject != null && !frame.isOver()) {
                subjects.add(frame.subject);
            }
        }
        Collections.reverse(subjects);
        return subjects;
    }

    /** Returns whether this frame, or one below it since the last scope was entered, works on the named subject. */
    public boolean isWithin(String name) {
        for (Frame frame = this; frame != null && frame.subject != null; frame = frame.below) {
            if (frame.subject.name().equals(name)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the frame of the innermost singleton that is still being made. */
    @Nullable
    Frame singleton() {
        Frame frame = singleton;
        while (frame != null && frame.isOver()) {
            frame = frame.below == null ? null : frame.below.singleton;
        }
        return frame;
    }

    int lockHolds() {
        return lockHolds;
    }

    @Nullable
    Frame below() {
        return below;
    }

    /** Returns the scopes of the context that it belongs to. */
    public ScopeManager scopes() {
        return scopes;
    }

    /** Returns the scope that is current in it. */
    public @Nullable Scope scope() {
        return scope;
    }

    /** Returns the scope that a task started now may inherit: none while a singleton is being made in it. */
    public @Nullable Scope inheritable() {
        Scope current = scope;
        return current == null || current.isOutlivedBy(singleton()) ? null : current;
    }

    /** Returns who disposes the transients made in it; {@code null} leaves them to the caller. */
    public @Nullable Owner owner() {
        return owner;
    }

    /** Returns what will hold the services handed out in it. */
    public Holder holder() {
        return holder;
    }

    /** Returns what it creates or injects. */
    public @Nullable Subject subject() {
        return subject;
    }

    /** Returns how many subjects are being worked on, up to this frame. */
    public int depth() {
        return depth;
    }

    /** Notes that its scope was opened for the next call of a handler, whose advice then need not open another. */
    public void openedFor(Predicate<Method> handler) {
        openedFor = handler;
    }

    /** Returns whether its scope was opened for a call of this method; true only once. */
    public boolean takeOpenedFor(Method method) {
        boolean same = openedFor != null && openedFor.test(method);
        if (same) {
            openedFor = null;
        }
        return same;
    }

    /**
     * Leaves the frame. It may be closed out of order or from another thread, and is skipped from then on. A unit of work also closes the scopes that the application left open inside it.
     */
    public void close() {
        Frame top = TOP.get();
        if (top != this && unitOfWork && !closed && isBelow(top)) {
            for (Frame left = top; left != null && left != this; left = left.below) {
                Scope leaked = left.scope;
                if (leaked != null) {
                    leaked.closeIfLeftOpenAs(left);
                }
            }
            top = TOP.get();
        }
        closed = true;
        stillRuns = null;
        scope = null;
        owner = null;
        openedFor = null;
        if (top != null && top.closed) {
            TOP.set(firstOpen(top));
        }
    }

    private boolean isBelow(@Nullable Frame top) {
        Frame frame = top;
        while (frame != null && frame != this) {
            frame = frame.below;
        }
        return frame != null;
    }
}
