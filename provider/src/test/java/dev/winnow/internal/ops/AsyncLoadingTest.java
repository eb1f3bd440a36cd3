package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.testing.Box;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.Timeout;

/** A call that blocks here waits for a future that only the test completes, and so meets the timeout. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AsyncLoadingTest {
    private final CompletableFuture<Box> source = new CompletableFuture<>();

    @MatrixTest
    void callersShareOneLoadWhichReachesNoWriter(Scenario s) {
        var first = s.cache.getAsync("a", key -> source);
        var second = s.cache.getAsync("a", key -> completedFuture(box(2)));

        source.complete(box(1));

        assertThat(List.of(first.join(), second.join(), s.cache.peek("a"))).containsOnly(box(1));
        assertThat(s.counts()).isEqualTo("misses=1");
        assertThat(s.database.calls).isEmpty();
    }

    @MatrixTest
    void everyKindOfWriteBeatsALoadUnderWay(Scenario s) {
        List<Runnable> writes = List.of(
                () -> s.cache.remove("a"),
                () -> s.cache.removeAll(Set.of("a")),
                () -> s.cache.removeAll(),
                () -> s.cache.clear(),
                () -> s.cache.put("a", box(2), Duration.ZERO),
                () -> s.process("a", MutableEntry::remove),
                () -> {
                    s.cache.put("a", box(2));
                    s.cache.evictVictim();
                });
        for (Runnable write : writes) {
            CompletableFuture<Box> stale = new CompletableFuture<>();
            var result = s.cache.getAsync("a", key -> stale);

            write.run();
            stale.complete(box(1));

            assertThat(result.join()).isEqualTo(box(1));
            assertThat(s.cache.peek("a")).isNull();
        }
    }

    @MatrixTest(backing = Backing.NONE)
    void aLoadThatYieldsNullStoresNothing(Scenario s) {
        assertThat(s.cache.getAsync("a", key -> completedFuture(null))).isCompletedWithValue(null);
        assertThat(s.cache.size()).isZero();
    }

    @MatrixTest(backing = Backing.NONE)
    void theThreadThatDeliversAValueDoesNotWaitForAListener(Scenario s) {
        Gate gate = new Gate();
        s.listen(true, event -> gate.pass());
        var result = s.cache.getAsync("a", key -> source);

        source.complete(box(1));
        gate.awaitArrival();
        gate.open();

        assertThat(result.join()).isEqualTo(box(1));
    }

    @MatrixTest(backing = Backing.NONE)
    void aBlockingLoadMayWaitForAFutureOfItsOwnKey(Scenario s) {
        Box loaded = s.cache.get(
                "a",
                key -> s.cache.getAsync(key, same -> completedFuture(box(1))).join());

        assertThat(loaded).isEqualTo(box(1)).isEqualTo(s.cache.peek("a"));
    }

    @MatrixTest(backing = Backing.NONE)
    void aLoadWhoseKeyWasMutatedStoresNothing(Scenario s) {
        WinnowCache<Box, Box> cache = s.manager.createCache("boxes", s.<Box, Box>unbacked());
        Box key = box(1);
        var result = cache.getAsync(key, same -> source);

        key.number++;
        source.complete(box(1));

        assertThat(result).isCompletedWithValue(box(1));
        assertThat(cache.size()).isZero();
    }

    @MatrixTest(backing = Backing.LOADER)
    void aReadThroughMissLoadsOnAnotherThread(Scenario s) {
        Gate gate = new Gate();
        s.database.fill("a");
        s.database.onLoad = gate.holding("a");

        var result = s.cache.getAsync("a");
        gate.awaitArrival();
        gate.open();

        assertThat(result.join()).isNotNull();
        assertThat(s.cache.getAsync("a")).isCompletedWithValue(result.join());
    }
}
