package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.ScopeManager;

/**
 * The making of an object that a framework will keep, which counts as the making of a singleton.
 *
 * @param type its class
 * @param holder what its injection points count as. They show only at run time, so they are warned of and not refused
 */
public record KeptCreation(Class<?> type, Frame.Holder holder) implements Frame.Subject {

    /** Opens a frame if the class is one that is kept. Call it from a post-processor, before instantiation. */
    public static void begin(ScopeManager scopes, Class<?> type) {
        if (!KeptObjects.isApplications(type)) {
            return;
        }
        // No hook tells of a failure of createBean, but the call is then gone from the stack.
        long calls = createBeanCalls();
        Thread thread = Thread.currentThread();
        Frame.beginSingleton(
                        scopes,
                        new KeptCreation(type, ServiceRequest.stranger(scopes, null).holder()),
                        scopes.lastingOwner())
                .lastOnlyWhile(() -> thread.equals(Thread.currentThread()) && createBeanCalls() >= calls);
    }

    /** Closes the frame, if the named bean has one. */
    public static void end(ScopeManager scopes, String beanName) {
        Frame frame = Frame.innermost(scopes);
        if (frame != null
                && frame.subject() instanceof KeptCreation kept
                && kept.type.getName().equals(beanName)) {
            frame.close();
        }
    }

    private static long createBeanCalls() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getMethodName().equals("createBean"))
                        .count());
    }

    @Override
    public String name() {
        return type.getName() + "#kept";
    }

    @Override
    public String label() {
        return Names.simple(type);
    }
}
