package dev.winnow.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.time.Ticker;
import dev.winnow.testing.Internals;
import dev.winnow.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class StripeTableTest {
    private final StripeTable table = new StripeTable(new Ticker(() -> 0, () -> 0, timerThread -> {}), () -> 56);

    @Test
    void sixteenLiveThreadsOwnARowEachAndNoneIsTakenFromThem() {
        Set<Object> ownedRows = ConcurrentHashMap.newKeySet();
        Set<Long> owners = ConcurrentHashMap.newKeySet();
        CountDownLatch counted = new CountDownLatch(64);
        Threads.race(64, number -> {
            countHits(5_000);
            if (table.stripe().owner != CounterStripe.SHARED) {
                ownedRows.add(Internals.field(table.stripe(), "cells"));
                owners.add(table.stripe().owner);
            }
            Threads.meet(counted);
        });

        assertThat(ownedRows).hasSize(16);
        assertThat(owners).hasSize(16);
        assertThat(table.sum(Count.HITS)).isEqualTo(64 * 5_000);
    }

    @Test
    void aBusyThreadTakesOverTheRowOfOneThatEnded() throws InterruptedException {
        List<Long> owners = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            Thread thread = new Thread(() -> {
                countHits(1_024);
                owners.add(table.stripe().owner);
            });
            thread.start();
            thread.join();
        }

        assertThat(owners).hasSize(100).doesNotContain(CounterStripe.SHARED);
        assertThat(table.sum(Count.HITS)).isEqualTo(100 * 1_024);
    }

    @Test
    void countsStayExactWhileThreadsComeAndGo() {
        for (int wave = 0; wave < 5; wave++) {
            Threads.race(40, number -> countHits(500 * number));
        }

        assertThat(table.sum(Count.HITS)).isEqualTo(5 * 500 * (39 * 40 / 2));
        assertThat(table.sum(Count.MISSES)).isZero();
    }

    private void countHits(int hits) {
        for (int i = 0; i < hits; i++) {
            CounterStripe stripe = table.stripe();
            long start = stripe.startTiming(Timed.GET);
            stripe.addLookup(true, null);
            stripe.stopTiming(Timed.GET, start, 1);
        }
    }
}
