package dev.winnow.internal.store;

import static dev.winnow.testing.Box.box;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A value leaves once and for one reason, also if the policy picks it while a callback is working on it. */
@SuppressWarnings("serial") // the factories are never serialized
class LockedVictimTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final List<String> evicted = new CopyOnWriteArrayList<>();
    private final Recorder recorder = new Recorder(event -> {});
    private final Gate gate = new Gate();
    private final WinnowCache<String, Box> cache = provider.manager()
            .createCache(
                    "one entry",
                    new WinnowConfiguration<String, Box>()
                            .setMaximumSize(1)
                            .setExpireAfterWrite(Duration.ofMinutes(1))
                            .addCacheEntryListenerConfiguration(recorder.configuration(true))
                            .setEvictionListenerFactory(
                                    () -> (key, value, frequency, cause) -> evicted.add(key + "=" + value)));

    @Test
    void aValueThatIsOnlyReadIsEvictedAfterwards() {
        Actor<Object> processor = holdAndDisplace(MutableEntry::getValue);
        assertThat(evicted).isEmpty();
        assertThat(cache.size()).isEqualTo(1);

        finish(processor);

        assertThat(evicted).containsExactly("a=1");
        assertThat(cache.containsKey("a")).isFalse();
    }

    @Test
    void aValueThatIsOverwrittenIsNotEvictedAsWell() {
        finish(holdAndDisplace(entry -> entry.setValue(box(3))));

        assertThat(evicted).containsExactly("b=2");
        assertThat(cache.stats().victimFrequencies().values()).containsExactly(1L);
        assertThat(recorder.events()).containsExactly("CREATED a=1", "CREATED b=2", "UPDATED a=1>3");
    }

    @Test
    void aValueThatIsRemovedIsNotEvictedAsWell() {
        finish(holdAndDisplace(MutableEntry::remove));

        assertThat(evicted).isEmpty();
        assertThat(recorder.events()).endsWith("REMOVED a=1");
    }

    @Test
    void aValueThatIsClearedIsNotEvictedAsWell() {
        Actor<Object> processor = holdAndDisplace(MutableEntry::getValue);
        cache.clear();

        finish(processor);

        assertThat(evicted).isEmpty();
    }

    @Test
    void aValueThatExpiresMeanwhileIsReportedAsExpired() {
        Actor<Object> processor = holdAndDisplace(MutableEntry::exists);
        provider.advance(Duration.ofMinutes(1));

        finish(processor);

        assertThat(evicted).isEmpty();
        assertThat(recorder.events()).endsWith("EXPIRED a=1");
    }

    @Test
    void evictVictimNamesAClaimedVictimWithoutWaitingForIt() {
        Actor<Object> processor = hold(MutableEntry::getValue);

        assertThat(cache.evictVictim().orElseThrow().getKey()).isEqualTo("a");
        finish(processor);

        assertThat(evicted).containsExactly("a=1");
    }

    @Test
    void aProcessorThatDisplacesItsOwnEntryStillOverwritesIt() {
        cache.put("a", box(1));

        cache.invoke("a", (entry, arguments) -> {
            cache.put("b", box(2));
            entry.setValue(box(3));
            return null;
        });

        assertThat(evicted).containsExactly("b=2");
    }

    @Test
    void aListenerThatDisplacesTheEventsEntryStillFindsIt() {
        List<Boolean> found = new CopyOnWriteArrayList<>();
        Recorder displacer = new Recorder(event -> {
            if (event.getKey().equals("a")) {
                cache.put("b", box(2));
                found.add(cache.containsKey("a"));
            }
        });
        cache.registerCacheEntryListener(displacer.configuration(true));

        cache.put("a", box(1));

        assertThat(found).containsExactly(true);
        assertThat(evicted).containsExactly("a=1");
    }

    @ParameterizedTest
    @EnumSource
    void everyIncrementIsEitherInTheCacheOrInOneEviction(EvictionPolicy policy) {
        LongAdder total = new LongAdder();
        WinnowCache<Integer, Integer> counts = provider.manager()
                .createCache(
                        "counts",
                        new WinnowConfiguration<Integer, Integer>()
                                .setPolicy(policy)
                                .setMaximumSize(3)
                                .setEvictionListenerFactory(() -> (key, count, frequency, cause) -> total.add(count)));

        Threads.race(
                4,
                thread -> new SplittableRandom(thread)
                        .ints(10_000, 0, 6)
                        .forEach(key -> counts.invoke(key, (entry, arguments) -> {
                            entry.setValue(entry.exists() ? entry.getValue() + 1 : 1);
                            return null;
                        })));

        counts.forEach(entry -> total.add(entry.getValue()));
        assertThat(total.sum()).isEqualTo(40_000);
    }

    private Actor<Object> holdAndDisplace(Consumer<MutableEntry<String, Box>> then) {
        Actor<Object> processor = hold(then);
        cache.put("b", box(2));
        return processor;
    }

    private Actor<Object> hold(Consumer<MutableEntry<String, Box>> then) {
        cache.put("a", box(1));
        Actor<Object> processor = Threads.start(() -> cache.invoke("a", (entry, arguments) -> {
            gate.pass();
            then.accept(entry);
            return null;
        }));
        gate.awaitArrival();
        return processor;
    }

    private void finish(Actor<Object> processor) {
        gate.open();
        processor.join();
    }
}
