package dev.autoinject.internal.scope;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * An application context and its child contexts. They share their scopes, so a singleton that is being created in any of
 * them concerns all.
 */
final class ContextFamily {
    private volatile ScopeManager[] members = {};

    synchronized void join(ScopeManager context) {
        members = Stream.concat(Arrays.stream(members), Stream.of(context)).toArray(ScopeManager[]::new);
    }

    synchronized void leave(ScopeManager context) {
        members = Arrays.stream(members).filter(each -> !each.equals(context)).toArray(ScopeManager[]::new);
    }

    List<ScopeManager> members() {
        return List.of(members);
    }

    /** Returns how often this thread holds their singleton locks. */
    int holds() {
        int holds = 0;
        for (ScopeManager member : members) {
            holds += member.singletonLock().holds();
        }
        return holds;
    }

    /** Returns whether another thread cannot go on until this one has finished a singleton of any of the contexts. */
    boolean keepsWaiting(Thread other) {
        return Arrays.stream(members).anyMatch(member -> member.singletonLock().keepsWaiting(other));
    }
}
