package dev.autoinject.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Named latches, by which a test puts the steps of several threads in order. */
public class Moments {
    private final Map<String, CountDownLatch> latches = new ConcurrentHashMap<>();

    public void reach(String moment) {
        latchOf(moment).countDown();
    }

    public void await(String moment) throws InterruptedException {
        assertThat(latchOf(moment).await(20, TimeUnit.SECONDS)).as(moment).isTrue();
    }

    public void clear() {
        latches.clear();
    }

    private CountDownLatch latchOf(String moment) {
        return latches.computeIfAbsent(moment, name -> new CountDownLatch(1));
    }
}
