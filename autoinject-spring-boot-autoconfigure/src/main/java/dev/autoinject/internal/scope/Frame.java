package dev.autoinject.internal.scope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a thread's stack of scopes entered and beans being created. The top frame decides whether a scoped
 * service is handed out itself or as a proxy, and who owns a transient.
 */
@SuppressWarnings("ReferenceEquality")
public final class Frame {
    private static final ThreadLocal<@Nullable Frame> TOP = new ThreadLocal<>();

    private final @Nullable Frame below;
    private final Scopes scopes;
    private final Holder holder;
    private final @Nullable Subject subject;
    private final int depth;
    // Plain fields: only the frame's own thread must see them change at once, and an ended scope refuses the others.
    private @Nullable Scope scope;
    private @Nullable Owner owner;
    private boolean closed;
    private @Nullable Object openedFor;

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
            Scopes scopes,
            @Nullable Scope scope,
            @Nullable Owner owner,
            Holder holder,
            @Nullable Subject subject) {
        this.below = below;
        this.scopes = scopes;
        this.scope = scope;
        this.owner = owner;
        this.holder = holder;
        this.subject = subject;
        this.depth = (below == null ? 0 : below.depth) + (subject == null ? 0 : 1);
    }

    static Frame enter(Scope scope) {
        return push(new Frame(top(), scope.scopes(), scope, scope, Holder.SCOPE, null));
    }

    static Frame enterForDelivery(Scope scope) {
        return push(new Frame(top(), scope.scopes(), scope, null, Holder.UNKNOWN, null));
    }

    /** Hides the current scope, so that work started now does not inherit it. */
    public static Frame withoutScope(Scopes scopes) {
        return push(new Frame(top(), scopes, null, null, Holder.UNKNOWN, null));
    }

    /** Starts work on a subject that belongs to the given holder and owner. */
    public static Frame begin(Scopes scopes, @Nullable Subject subject, Holder holder, @Nullable Owner owner) {
        return push(new Frame(top(), scopes, scopes.current(), owner, holder, subject));
    }

    /** Starts work on a subject that lives as long as whatever asked for it. */
    public static Frame beginWithin(Scopes scopes, Subject subject) {
        Frame outer = innermost(scopes);
        return outer == null
                ? begin(scopes, subject, Holder.UNKNOWN, null)
                : begin(scopes, subject, outer.holder, outer.owner);
    }

    /** Starts work on a subject that may outlive the current scope. */
    public static Frame beginForeign(Scopes scopes, @Nullable Subject subject) {
        Frame outer = innermost(scopes);
        boolean lasting = outer != null && outer.holder == Holder.LASTING;
        return begin(scopes, subject, lasting ? Holder.LASTING : Holder.UNKNOWN, outer == null ? null : outer.owner);
    }

    private static Frame push(Frame frame) {
        TOP.set(frame);
        return frame;
    }

    /** Returns this thread's innermost open frame, of any context. */
    public static @Nullable Frame top() {
        Frame frame = TOP.get();
        while (frame != null && frame.closed) {
            frame = frame.below;
        }
        return frame;
    }

    /** Returns this thread's innermost open frame of a context, or of one that shares its scopes. */
    public static @Nullable Frame innermost(Scopes scopes) {
        Frame frame = TOP.get();
        while (frame != null && (frame.closed || (frame.scopes != scopes && !frame.scopes.sharesWith(scopes)))) {
            frame = frame.below;
        }
        return frame;
    }

    static boolean ownsCreation(Scope scope) {
        Frame frame = top();
        return frame != null && frame.holder == Holder.SCOPE && frame.owner == scope;
    }

    /** Replaces this thread's whole stack, for libraries that save and restore thread-locals. */
    public static void install(@Nullable Frame top) {
        TOP.set(top);
    }

    /** Returns a stack that holds just this scope, and that any number of threads may {@link #install}. */
    public static Frame detached(Scope scope) {
        return new Frame(null, scope.scopes(), scope, scope, Holder.SCOPE, null);
    }

    /** Returns what this thread is creating or injecting, outermost first. */
    public static List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        for (Frame frame = top(); frame != null; frame = frame.below) {
            if (frame.subject != null && !frame.closed) {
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

    /** Returns the scopes of the context that it belongs to. */
    public Scopes scopes() {
        return scopes;
    }

    /** Returns the scope that is current in it. */
    public @Nullable Scope scope() {
        return scope;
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

    /** Notes that its scope was opened for the next call of an object, whose advice then need not open another. */
    public void openedFor(Object target) {
        openedFor = target;
    }

    /** Returns whether its scope was opened for a call of this object; true only once. */
    public boolean takeOpenedFor(Object target) {
        boolean same = openedFor == target;
        if (same) {
            openedFor = null;
        }
        return same;
    }

    /** Leaves the frame. It may be closed out of order or from another thread, and is skipped from then on. */
    public void close() {
        closed = true;
        scope = null;
        owner = null;
        openedFor = null;
        if (TOP.get() == this) {
            TOP.set(top());
        }
    }
}
