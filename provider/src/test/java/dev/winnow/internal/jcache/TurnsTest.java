package dev.winnow.internal.jcache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.jcache.Threads.Actor;
import dev.winnow.internal.jcache.Threads.Gate;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private final Turns<String> turns = new Turns<>(key -> "deadlock on " + key);

    @Test
    void aTurnEndsEvenIfItsKeyHasBegunToThrow() {
        Turns<Fragile> fragile = new Turns<>(key -> "deadlock");
        Fragile breaking = new Fragile(2);

        fragile.take(new Fragile(1), () -> fragile.take(breaking, () -> breaking.broken = true));

        assertThat(fragile.take(new Fragile(2), () -> "free")).isEqualTo("free");
    }

    @Test
    void aForkJoinWorkerRunsNoOtherTaskWhileItHoldsOneTurnAndWaitsForAnother() throws Exception {
        Gate gate = new Gate();
        Actor<Boolean> holder = Threads.start(() -> turns.take("b", () -> {
            gate.pass();
            return true;
        }));
        gate.awaitArrival();
        ForkJoinPool pool = new ForkJoinPool(1);
        CompletableFuture<Thread> worker = new CompletableFuture<>();

        AtomicReference<Future<String>> queued = new AtomicReference<>();
        pool.execute(() -> turns.take("a", () -> {
            queued.set(CompletableFuture.supplyAsync(() -> turns.take("a", () -> "done"), pool));
            worker.complete(Thread.currentThread());
            return turns.take("b", () -> true);
        }));
        Threads.eventually(() -> assertThat(worker.join().getState()).isEqualTo(Thread.State.WAITING));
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
