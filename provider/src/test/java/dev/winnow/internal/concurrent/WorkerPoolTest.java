package dev.winnow.internal.concurrent;

import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.meet;
import static dev.winnow.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.testing.Faults;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
    private final AtomicInteger threads = new AtomicInteger();
    private final Gate gate = new Gate();
    private volatile Error refusal;
    private final WorkerPool pool = new WorkerPool(this::startThread, 2, 2, false);

    @AfterEach
    void release() {
        gate.open();
        pool.close();
    }

    @Test
    void aStuckCacheLeavesTheReservedThreadsToOthers() {
        LimitedExecutor stuck = pool.newQueue(16);
        for (int i = 0; i < 10; i++) {
            stuck.execute(gate::pass);
            stuck.newSibling().execute(gate::pass);
        }
        assertThat(CompletableFuture.supplyAsync(() -> "ran", pool.newQueue(1))).succeedsWithin(Duration.ofSeconds(10));
        assertThat(threads).hasValueLessThanOrEqualTo(3);
    }

    @Test
    void queuesTakeTurnsAndEachKeepsItsOrder() {
        WorkerPool single = new WorkerPool(this::startThread, 0, 1, false);
        List<String> ran = new CopyOnWriteArrayList<>();
        single.newQueue(1).execute(gate::pass);
        for (String name : List.of("a", "b")) {
            LimitedExecutor queue = single.newQueue(1);
            IntStream.range(0, 2).forEach(i -> queue.execute(() -> ran.add(name + i)));
        }
        gate.open();
        eventually(() -> assertThat(ran).containsExactly("a0", "b0", "a1", "b1"));
    }

    @Test
    void producersThatHoldEveryThreadAreNotThrottledForEver() {
        LimitedExecutor target = pool.newQueue(1);
        CountDownLatch producers = new CountDownLatch(4);
        AtomicInteger consumed = new AtomicInteger();
        for (int producer = 0; producer < 4; producer++) {
            pool.newQueue(1).execute(() -> {
                meet(producers);
                for (int i = 0; i < 50; i++) {
                    target.execute(consumed::incrementAndGet);
                    target.throttle(10, () -> false);
                }
            });
        }
        eventually(() -> assertThat(consumed).hasValue(200));
    }

    @Test
    void anErrorFromATaskOrASubmissionStopsNoLaterTask() {
        LimitedExecutor queue = pool.newQueue(1);
        List<String> ran = new CopyOnWriteArrayList<>();
        List<Error> errors = List.of(new StackOverflowError(), new OutOfMemoryError());
        for (Error error : errors) {
            refusal = error;
            assertThatThrownBy(() -> queue.execute(() -> ran.add("refused"))).isSameAs(error);
        }
        queue.executeOrRun(() -> ran.add("on the caller"));
        assertThat(ran).containsExactly("on the caller");
        refusal = null;
        try (LogCapture log = new LogCapture()) {
            errors.forEach(error -> queue.execute(() -> Faults.raise(error)));
            queue.execute(() -> ran.add("later"));
            eventually(() -> assertThat(queue.backlog()).isZero());
            assertThat(ran).containsExactly("on the caller", "later");
            assertThat(log.lines).hasSize(2);
        }
    }

    private void startThread(Runnable task) {
        if (refusal != null) {
            throw refusal;
        }
        threads.incrementAndGet();
        start(task);
    }
}
