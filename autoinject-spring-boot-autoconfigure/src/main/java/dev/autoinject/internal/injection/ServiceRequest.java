package dev.autoinject.internal.injection;

import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import org.jspecify.annotations.Nullable;

/**
 * Who asks for a service. That decides between instance and proxy, and who owns a transient.
 *
 * @param holder how long the asker lives
 * @param lookup whether it calls for the service to use it, rather than having it injected to keep
 * @param name the name of the bean that asks, if it has one
 * @param owner who disposes the transients made for it; {@code null} leaves them to the caller
 */
public record ServiceRequest(
        Frame.Holder holder,
        boolean lookup,
        @Nullable String name,
        @Nullable Owner owner) {

    /** Returns a scoped service of a scope, or a transient made for one. */
    public static ServiceRequest within(Scope scope) {
        return new ServiceRequest(Frame.Holder.SCOPE, false, null, scope);
    }

    /** Returns the object that a frame was opened for. */
    public static ServiceRequest of(Frame frame, @Nullable String name) {
        return new ServiceRequest(frame.holder(), false, name, frame.owner());
    }

    /** Returns a caller of the injector or of a provider, which counts as lasting while a singleton is being made. */
    public static ServiceRequest lookup(ScopeManager scopes, @Nullable String name) {
        Frame frame = Frame.innermost(scopes);
        if (scopes.isMakingAbove(frame)) {
            return new ServiceRequest(Frame.Holder.LASTING, true, name, scopes.lastingOwner());
        }
        return frame == null
                ? new ServiceRequest(Frame.Holder.UNKNOWN, true, name, null)
                : new ServiceRequest(frame.holder(), true, name, frame.owner());
    }

    /** Returns anyone else. Whatever this thread is doing, it is never taken to end with the scope. */
    public static ServiceRequest stranger(ScopeManager scopes, @Nullable String name) {
        ServiceRequest here = lookup(scopes, name);
        return new ServiceRequest(here.isLasting() ? Frame.Holder.LASTING : Frame.Holder.UNKNOWN, false, name, here.owner);
    }

    /** Returns an object that Spring makes or injects without a bean definition. */
    public static ServiceRequest foreign(ScopeManager scopes, Class<?> type, @Nullable String name) {
        Frame frame = Frame.innermost(scopes);
        if (frame != null && frame.subject() instanceof KeptCreation kept) {
            return new ServiceRequest(kept.holder(), false, name, frame.owner());
        }
        ServiceRequest stranger = stranger(scopes, name);
        return KeptObjects.isKept(type) ? new ServiceRequest(stranger.holder, false, name, scopes.lastingOwner()) : stranger;
    }

    /** Returns the bean being injected, which is known only if the innermost frame was opened for it. */
    public static ServiceRequest bean(ScopeManager scopes, String name, Class<?> type) {
        Frame frame = Frame.innermost(scopes);
        Frame.Subject subject = frame == null ? null : frame.subject();
        return frame != null && subject != null && subject.name().equals(name)
                ? of(frame, name)
                : foreign(scopes, type, name);
    }

    /** Returns what is made for it, which keeps what it is given. */
    public ServiceRequest asHolder() {
        return lookup || name != null ? new ServiceRequest(holder, false, null, owner) : this;
    }

    /** Returns whether it is known to outlive every scope. */
    public boolean isLasting() {
        return holder == Frame.Holder.LASTING;
    }

    /** Opens a frame for work on its behalf. */
    public Frame begin(ScopeManager scopes, Frame.@Nullable Subject subject) {
        return Frame.begin(scopes, subject, holder, owner);
    }
}
