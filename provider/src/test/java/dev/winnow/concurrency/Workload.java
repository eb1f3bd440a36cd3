package dev.winnow.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.faults.Ballast;
import dev.winnow.model.EventTap;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import javax.cache.Cache;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.processor.EntryProcessor;

/**
 * Random calls of two caches, each of which checks its own result. One holds counters over a {@link Database}, and all
 * its callbacks throw now and then. The other has no callbacks, so that puts take their short cut, and holds blocks
 * large enough for a leak to show. Some calls are made inside a scan.
 */
final class Workload {
    static final int CAPACITY = 10_000;
    static final int KEYS = 10 * CAPACITY;
    private static final int HOT_KEYS = 32;
    private static final int BLOCK_INTS = 256;

    private static final EntryProcessor<Integer, Integer, Boolean> INCREMENT = (entry, arguments) -> {
        entry.setValue(entry.getValue() + 1);
        failSometimes();
        return true;
    };

    private final Database database = new FlakyDatabase();
    private final AtomicIntegerArray acknowledged = new AtomicIntegerArray(KEYS);

    /** Increments that are under way or met a full heap, which may or may not have been written. */
    private final AtomicIntegerArray inDoubt = new AtomicIntegerArray(KEYS);

    private final LongAdder failures = new LongAdder();
    private final LongAdder heardAtOnce = new LongAdder();
    private final LongAdder heardLater = new LongAdder();
    private final WinnowCache<Integer, Integer> counters;
    private final WinnowCache<Integer, int[]> blocks;

    /** @param tuned whether the caches have every tuning setting between them, or none */
    Workload(WinnowCacheManager manager, boolean tuned) {
        WinnowConfiguration<Integer, Integer> forCounters = bounded();
        WinnowConfiguration<Integer, int[]> forBlocks = bounded();
        if (tuned) {
            forCounters
                    .setPolicy(EvictionPolicy.FBR)
                    .setDecay("1s")
                    .setAging("window")
                    .setShards(4)
                    .setHotKeys(HOT_KEYS);
            forBlocks
                    .setPolicy(EvictionPolicy.FBR)
                    .setDecay("2x")
                    .setAdmission("tinylfu")
                    .setCounting("estimated");
        }
        counters = manager.createCache(
                "counters",
                database.behind(forCounters)
                        .setExpireAfterWrite(Duration.ofMillis(400))
                        .setExpireAfterAccess(Duration.ofMillis(150))
                        .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> failSometimes())
                        .addCacheEntryListenerConfiguration(
                                flakyListener(heardAtOnce).synchronous())
                        .addCacheEntryListenerConfiguration(
                                flakyListener(heardLater).asynchronous()));
        blocks = manager.createCache("blocks", forBlocks.setStoreByValue(false));
    }

    List<WinnowCache<Integer, ?>> caches() {
        return List.of(counters, blocks);
    }

    void call() {
        if (random(8) > 0) {
            callBoth();
            return;
        }
        ScanPolicy[] policies = ScanPolicy.values();
        ScanPolicy policy = policies[random(policies.length)];
        Scan scan = caches().get(random(2))
                .scan(
                        policy,
                        CAPACITY >> (2 + 4 * random(2)),
                        random(2) == 0 ? "off" : "pass",
                        random(2) == 0 ? "off" : "tinylfu");
        try (scan) {
            callBoth();
        }
    }

    /** Needs the calls to have ended. */
    void checkNothingIsLost() {
        for (int key = 0; key < KEYS; key++) {
            assertThat(database.row(key))
                    .as("row %d", key)
                    .isBetween(acknowledged.get(key), acknowledged.get(key) + inDoubt.get(key));
            assertThat(counters.peek(key)).as("cached row %d", key).isIn(null, database.row(key));
        }
    }

    long eventsInFlight() {
        return heardAtOnce.sum() - heardLater.sum();
    }

    @Override
    public String toString() {
        long increments = 0;
        for (int key = 0; key < KEYS; key++) {
            increments += acknowledged.get(key);
        }
        return "%,d increments, %,d events, %,d injected failures reached callers"
                .formatted(increments, heardAtOnce.sum(), failures.sum());
    }

    private void callBoth() {
        try {
            callCounters(randomKey());
        } catch (RuntimeException e) {
            tolerate(e);
        }
        callBlocks(randomKey());
    }

    private void callCounters(int key) {
        int least = acknowledged.get(key);
        switch (random(8)) {
            case 0, 1 -> increment(key, () -> counters.invoke(key, INCREMENT));
            case 2 -> {
                int seen = counters.get(key);
                increment(key, () -> counters.replace(key, seen, seen + 1));
            }
            case 3 -> requireFresh(key, least, counters.getAll(keysWith(key)).get(key));
            default -> requireFresh(key, least, counters.get(key));
        }
    }

    private void increment(int key, BooleanSupplier attempt) {
        inDoubt.incrementAndGet(key);
        try {
            settle(key, attempt.getAsBoolean());
        } catch (RuntimeException e) {
            if (!Ballast.caused(e)) {
                settle(key, e instanceof CacheEntryListenerException); // a listener's failure undoes nothing
            }
            throw e;
        }
    }

    private void settle(int key, boolean written) {
        if (written) {
            acknowledged.incrementAndGet(key);
        }
        inDoubt.decrementAndGet(key);
    }

    private void callBlocks(int key) {
        int[] block = switch (random(8)) {
            case 0, 1 -> {
                blocks.put(key, block(key));
                yield null;
            }
            case 2 -> {
                blocks.put(key, block(key), Duration.ofMillis(random(200)));
                yield null;
            }
            case 3 -> blocks.getAndRemove(key);
            case 4 -> blocks.get(key, Workload::block);
            default -> blocks.get(key);
        };
        if (block != null && block[0] != key) {
            throw new AssertionError("Key " + key + " has the value of key " + block[0]);
        }
    }

    private void tolerate(RuntimeException thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof InjectedFailure) {
                failures.increment();
                return;
            }
        }
        throw thrown;
    }

    private static void requireFresh(int key, int least, int seen) {
        if (seen < least) {
            throw new AssertionError(
                    "Read " + seen + " at key " + key + " after " + least + " increments had returned");
        }
    }

    private static <V> WinnowConfiguration<Integer, V> bounded() {
        return new WinnowConfiguration<Integer, V>().setMaximumSize(CAPACITY).setStatisticsEnabled(true);
    }

    private static EventTap flakyListener(LongAdder heard) {
        return new EventTap(event -> {
            heard.increment();
            failSometimes();
        });
    }

    private static int[] block(int key) {
        int[] block = new int[BLOCK_INTS];
        block[0] = key;
        return block;
    }

    private static Set<Integer> keysWith(int key) {
        return new HashSet<>(List.of(key, randomKey(), randomKey(), randomKey()));
    }

    private static int randomKey() {
        return random(random(2) == 0 ? HOT_KEYS : KEYS);
    }

    private static int random(int bound) {
        return ThreadLocalRandom.current().nextInt(bound);
    }

    private static void failSometimes() {
        if (random(200) == 0) {
            throw new InjectedFailure();
        }
    }

    private static final class InjectedFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final class FlakyDatabase extends Database {
        FlakyDatabase() {
            super(KEYS);
        }

        @Override
        public Integer load(Integer key) {
            failSometimes();
            return super.load(key);
        }

        @Override
        public void write(Cache.Entry<? extends Integer, ? extends Integer> entry) {
            failSometimes();
            super.write(entry);
        }
    }
}
