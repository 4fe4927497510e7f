package dev.autoinject.entrypoints.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.stereotype.Component;

/** What handlers saw, by label, and which visits were created and disposed. */
@Component
public class Visits {
    private final AtomicInteger created = new AtomicInteger();
    private final List<Integer> disposed = new CopyOnWriteArrayList<>();
    private final Map<String, List<Object>> seen = new ConcurrentHashMap<>();
    private final Map<String, CyclicBarrier> meetings = new ConcurrentHashMap<>();

    int created() {
        return created.incrementAndGet();
    }

    void disposed(int id) {
        disposed.add(id);
    }

    /** Notes a value, and returns how many the label has. */
    public synchronized int note(String label, Object value) {
        now(label).add(value instanceof Visit visit ? visit.getId() : value);
        return now(label).size();
    }

    /** Notes a visit while a second thread is doing the same. */
    public void meet(String label, Visit visit) {
        int before = visit.getId();
        try {
            meetings.computeIfAbsent(label, key -> new CyclicBarrier(2)).await(60, TimeUnit.SECONDS);
        } catch (Exception alone) {
            throw new IllegalStateException(alone);
        }
        assertThat(visit.getId()).isEqualTo(before);
        note(label, visit);
    }

    public List<Object> now(String label) {
        return seen.computeIfAbsent(label, key -> new CopyOnWriteArrayList<>());
    }

    /** Waits until a label has a number of values. */
    public List<Object> of(String label, int count) {
        eventually(() -> assertThat(now(label)).as(label).hasSize(count));
        return List.copyOf(now(label));
    }

    public Object one(String label) {
        return of(label, 1).get(0);
    }

    public boolean isDisposed(Object id) {
        return disposed.contains(id);
    }

    void assertEachDisposedOnce() {
        assertThat(disposed).doesNotHaveDuplicates().hasSize(created.get());
    }

    public static void eventually(Runnable assertion) {
        await().dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(Integer.getInteger("patience", 60)))
                .untilAsserted(assertion::run);
    }
}
