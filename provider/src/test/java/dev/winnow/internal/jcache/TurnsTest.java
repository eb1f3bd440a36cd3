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
}
