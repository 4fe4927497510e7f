package dev.autoinject.internal.scope;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Proves the deadlocks that run through locks that are not claims: Spring's, and the application's monitors and locks.
 *
 * <p>The other threads keep running while their locks are read, so a line of them that leads back to the waiter proves
 * nothing yet. But the last thread in that line is certainly stuck, since the waiter is not going to let go. If the thread
 * before it is then seen to wait for it, that one is stuck too, and so on. So a line is checked again from its far end.
 */
final class ForeignLocks {
    private static final boolean MANAGED =
            ModuleLayer.boot().findModule("java.management").isPresent();

    /** One thread's wait for another, for the named lock, or else for a claim or a singleton. */
    private record Edge(long from, long to, @Nullable String lock) {}

    private ForeignLocks() {}

    static void requireNoDeadlock(Wait wait) {
        Thread creator = wait.claim.holder();
        Thread last = WaitGraph.lastInLine(wait);
        if (creator == null || last == null || last.equals(wait.thread)) {
            return;
        }
        if (wait.scopes.keepsFromSingleton(last) && last.equals(WaitGraph.lastInLine(wait))) {
            throw wait.deadlock(
                    last,
                    "the singleton that the first one is creating",
                    "if the two need each other, break that cycle. If it calls getBean for a FactoryBean's product, which takes"
                            + " Spring's singleton lock, inject that bean with @Inject or create it at start-up.");
        }
        List<Edge> line = lineBack(creator.getId(), wait.thread.getId());
        String lock = line.stream()
                .map(Edge::lock)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (lock != null && holdsFromItsEnd(line) && creator.equals(wait.claim.holder())) {
            throw wait.deadlock(
                    creator,
                    "a lock that the first one holds, or holds up: " + lock,
                    "use the service once before you take that lock, or do not take it while the service is created.");
        }
    }

    /** Returns the waits that lead from one thread to another, or none if they lead elsewhere. */
    private static List<Edge> lineBack(long from, long to) {
        List<Edge> line = new ArrayList<>();
        for (Edge edge = edgeFrom(from); edge != null && !line.contains(edge); edge = edgeFrom(edge.to())) {
            line.add(edge);
            if (edge.to() == to) {
                return line;
            }
        }
        return List.of();
    }

    private static boolean holdsFromItsEnd(List<Edge> line) {
        for (int i = line.size() - 1; i >= 0; i--) {
            if (!line.get(i).equals(edgeFrom(line.get(i).from()))) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Edge edgeFrom(long thread) {
        Thread awaited = WaitGraph.awaitedBy(thread);
        if (awaited != null) {
            return new Edge(thread, awaited.getId(), null);
        }
        Thread lockHolder = WaitGraph.keepsFromErrand(thread);
        if (lockHolder != null) {
            return new Edge(thread, lockHolder.getId(), null);
        }
        // The JVM does not report on virtual threads. A wait with a time limit ends by itself, so it is no edge.
        ThreadInfo info = MANAGED ? ManagementFactory.getThreadMXBean().getThreadInfo(thread) : null;
        return info == null || info.getLockOwnerId() < 0 || info.getThreadState() == Thread.State.TIMED_WAITING
                ? null
                : new Edge(thread, info.getLockOwnerId(), info.getLockName());
    }
}
