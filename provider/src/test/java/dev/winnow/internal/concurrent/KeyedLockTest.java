package dev.winnow.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class KeyedLockTest {
    private final KeyedLock<String> locks = new KeyedLock<>(key -> "deadlock on " + key);

    @Test
    void aHoldEndsEvenIfItsKeyHasBegunToThrow() {
        KeyedLock<Fragile> fragile = new KeyedLock<>(key -> "deadlock");
        Fragile breaking = new Fragile(2);

        fragile.withLock(new Fragile(1), () -> fragile.withLock(breaking, () -> breaking.broken = true));

        assertThat(fragile.withLock(new Fragile(2), () -> "free")).isEqualTo("free");
    }

    @Test
    void aForkJoinWorkerRunsNoOtherTaskWhileItHoldsOneKeyAndWaitsForAnother() throws Exception {
        Gate gate = new Gate();
        Actor<Boolean> holder = Threads.start(() -> locks.withLock("b", () -> {
            gate.pass();
            return true;
        }));
        gate.awaitArrival();
        ForkJoinPool pool = new ForkJoinPool(1);
        CompletableFuture<Thread> worker = new CompletableFuture<>();

        AtomicReference<Future<String>> queued = new AtomicReference<>();
        pool.execute(() -> locks.withLock("a", () -> {
            queued.set(CompletableFuture.supplyAsync(() -> locks.withLock("a", () -> "done"), pool));
            worker.complete(Thread.currentThread());
            return locks.withLock("b", () -> true);
        }));
        Threads.eventually(() -> assertThat(worker.join().getState()).isEqualTo(Thread.State.TIMED_WAITING));
        gate.open();

        holder.join();
        assertThat(queued.get().get()).isEqualTo("done");
        pool.shutdown();
    }

    private static final class Fragile {
        private final int id;
        boolean broken;

        Fragile(int id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            if (broken) {
                throw new UnsupportedOperationException();
            }
            return other instanceof Fragile that && id == that.id;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }
}
