package dev.winnow.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.testing.Internals;
import dev.winnow.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded histories of three instances in front of a versioned database. The provider loses, delays, reorders and repeats
 * events, fails before or after applying a write, and has outages.
 *
 * <p>Each read of the database gets the next serial number, which is the value that is cached. So a value shows which version
 * it is, and whether its load began before a given invalidation. One thread takes all steps and runs the periodic tasks, and
 * no check depends on real time.
 */
class ClusterHistoryTest extends ClusterFixture {
    private static final List<String> KEYS = List.of("a", "b", "c");
    private static final Set<String> WRITES =
            Set.of("put", "putIfAbsent", "replace", "remove", "getAndRemove", "removeAll", "clear");
    private static final int LIFETIME_MILLIS = 20_000;
    private static final int HEADER_BYTES = 26;
    private static final int ROUNDS = 24;
    private static final int STEPS_PER_ROUND = 15;

    /** One to send what is waiting, one to notice a gap, and one to give up on it. */
    private static final int POLLS_TO_AGREE = 3;

    private final List<Instance> instances = IntStream.range(0, 3)
            .mapToObj(number ->
                    new Instance(number, near(DIGITS, "winnow.default.expire-after-write=" + LIFETIME_MILLIS + "ms")))
            .toList();

    private final Map<String, Integer> database = new HashMap<>();
    private final List<Row> rows = new ArrayList<>();
    private final List<Runnable> unfinishedLoads = new ArrayList<>();
    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
    private final List<String> history = new ArrayList<>();

    /** The keys that have been updated since their last invalidation that returned. */
    private final Set<String> dirty = new HashSet<>();

    /** For each key, the lowest serial number that was read after its last invalidation that returned. */
    private final Map<String, Integer> oldestAllowed = new HashMap<>();

    private Random random;
    private long now;
    private long copiesAtStake;

    private static final class Row {
        final int version;
        long storedAt;

        Row(int version, long storedAt) {
            this.version = version;
            this.storedAt = storedAt;
        }
    }

    private static final class Instance {
        final int number;
        final WinnowCache<String, Integer> cache;

        /** By this instance's own invalidations. */
        final Map<String, Integer> oldestAllowed = new HashMap<>();

        final Set<String> loadingAsync = new HashSet<>();

        Instance(int number, WinnowCache<String, Integer> cache) {
            this.number = number;
            this.cache = cache;
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("deep") ? 200 : 6);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void invalidationsWinAndInstancesAgree(int seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        remote.delivery = events::add;
        try {
            for (int round = 0; round < ROUNDS; round++) {
                for (int i = 0; i < STEPS_PER_ROUND; i++) {
                    stepWithFaults();
                    checkCopiesAndRemote();
                }
                checkAgreement();
                copyEverywhere(any(KEYS));
            }
            unfinishedLoads.forEach(Runnable::run);
            checkCopiesAndRemote();
        } catch (AssertionError e) {
            List<String> last = history.subList(Math.max(0, history.size() - 60), history.size());
            throw new AssertionError("Seed " + seed + ": " + e.getMessage() + "\nafter " + last, e);
        }
        assertThat(copiesAtStake).as("local copies before the polls").isPositive();
    }

    /** Gives the next round copies that can go stale. */
    private void copyEverywhere(String key) {
        history.add("all get or load " + key);
        instances.get(0).cache.get(key, this::select);
        instances.forEach(instance -> get(instance, key));
    }

    private void stepWithFaults() {
        remote.calls.clear();
        if (random.nextInt(remote.down ? 3 : 150) == 0) {
            remote.down = !remote.down;
            history.add(remote.down ? "down" : "up");
        }
        switch (random.nextInt(12)) {
            case 0 -> remote.beforeCall = failingWrite(1 + random.nextInt(2));
            case 1 -> remote.beforeReply = failingWrite(1 + random.nextInt(2));
            default -> {}
        }
        attempt(() -> step(any(instances), any(KEYS)));
        remote.beforeCall = method -> {};
        remote.beforeReply = method -> {};
    }

    private void step(Instance instance, String key) {
        switch (random.nextInt(16)) {
            case 0, 1, 2 -> get(instance, key);
            case 3 -> getWithLateReply(instance, key);
            case 4 -> loadWithFunction(instance, key);
            case 5 -> beginLoad(instance, key);
            case 6 -> beginAsyncLoad(instance, key);
            case 7, 8 -> {
                if (!unfinishedLoads.isEmpty()) {
                    unfinishedLoads
                            .remove(random.nextInt(unfinishedLoads.size()))
                            .run();
                }
            }
            case 9 -> update(key);
            case 10, 11 -> {
                update(key);
                invalidate(instance, key);
            }
            case 12, 13 -> deliverSomeEvents();
            case 14 -> {
                note(instance, "polls", "");
                keepUp(instance.cache);
                poll(instance.cache);
            }
            default -> {
                int millis = 1 + random.nextInt(6000);
                history.add("+" + millis + " ms");
                now += millis;
                provider.advance(Duration.ofMillis(millis));
            }
        }
    }

    private void update(String key) {
        database.merge(key, 1, Integer::sum);
        dirty.add(key);
    }

    private int select(String key) {
        rows.add(new Row(database.getOrDefault(key, 0), now));
        return rows.size() - 1;
    }

    private void invalidate(Instance instance, String key) {
        int next = rows.size();
        int kind = random.nextInt(8);
        if (kind == 0) {
            note(instance, "clears", "");
            instance.cache.clear();
        } else if (kind < 5) {
            note(instance, "puts " + next + " in", key);
            instance.cache.put(key, select(key));
        } else {
            note(instance, "evicts", key);
            instance.cache.remove(key);
        }
        for (String invalidated : kind == 0 ? KEYS : List.of(key)) {
            dirty.remove(invalidated);
            oldestAllowed.put(invalidated, next);
            instance.oldestAllowed.put(invalidated, next);
        }
    }

    private void get(Instance instance, String key) {
        note(instance, "gets", key);
        int oldest = instance.oldestAllowed.getOrDefault(key, 0);
        checkServed(instance.cache.get(key), oldest);
    }

    /** An invalidation falls between the server's answer and its arrival. */
    private void getWithLateReply(Instance instance, String key) {
        AtomicBoolean done = new AtomicBoolean();
        remote.beforeReply = method -> {
            if (method.equals("get") && !done.getAndSet(true)) {
                update(key);
                attempt(() -> invalidate(any(instances), key));
                deliverSomeEvents();
            }
        };
        get(instance, key);
    }

    private void loadWithFunction(Instance instance, String key) {
        note(instance, "gets or loads", key);
        Integer value = instance.cache.get(key, same -> {
            int serial = select(key);
            if (random.nextBoolean()) {
                update(key);
                attempt(() -> invalidate(instances.get((instance.number + 1) % instances.size()), key));
            }
            return serial;
        });
        checkServed(value, instance.oldestAllowed.getOrDefault(key, 0));
    }

    private void beginLoad(Instance instance, String key) {
        PendingLoad<Integer> load = instance.cache.beginLoad(key);
        finishLater(instance, key, serial -> {
            try (load) {
                load.store(serial);
            }
        });
    }

    private void beginAsyncLoad(Instance instance, String key) {
        if (instance.loadingAsync.contains(key)) {
            return; // it would only join that load
        }
        CompletableFuture<Integer> loaded = new CompletableFuture<>();
        CompletableFuture<Boolean> called = new CompletableFuture<>();
        CompletableFuture<Integer> result = instance.cache.getAsync(key, same -> {
            called.complete(true);
            return loaded;
        });
        await(CompletableFuture.anyOf(called, result));
        if (!called.isDone()) {
            checkServed(await(result), instance.oldestAllowed.getOrDefault(key, 0));
            return;
        }
        instance.loadingAsync.add(key);
        finishLater(instance, key, serial -> {
            instance.loadingAsync.remove(key);
            loaded.complete(serial);
            try {
                await(result);
            } finally {
                awaitRelease(instance);
            }
        });
    }

    /** A lease is given up in the background, where it would meet the faults of a later step. */
    private static void awaitRelease(Instance instance) {
        var reads = (LimitedExecutor) Internals.field(instance.cache, "async", "reads", "arg$1");
        Threads.eventually(() -> assertThat(reads.backlog()).isZero());
    }

    private void finishLater(Instance instance, String key, Consumer<Integer> finish) {
        int serial = select(key);
        note(instance, "begins load " + serial + " of", key);
        unfinishedLoads.add(() -> {
            note(instance, "ends load " + serial + " of", key);
            rows.get(serial).storedAt = now;
            finish.accept(serial);
        });
    }

    private void deliverSomeEvents() {
        List<Runnable> waiting = new ArrayList<>();
        for (Runnable event = events.poll(); event != null; event = events.poll()) {
            waiting.add(event);
        }
        Collections.shuffle(waiting, random);
        for (Runnable event : waiting) {
            switch (random.nextInt(8)) {
                case 0 -> history.add("an event is lost");
                case 1, 2 -> events.add(event);
                case 3 -> {
                    event.run();
                    events.add(event);
                }
                default -> event.run();
            }
        }
    }

    private void checkCopiesAndRemote() {
        for (String key : KEYS) {
            Integer serial = remoteValue(key);
            if (serial != null) {
                assertThat(serial)
                        .as("the remote value of " + key)
                        .isGreaterThanOrEqualTo(oldestAllowed.getOrDefault(key, 0));
            }
            instances.forEach(
                    instance -> checkServed(instance.cache.peek(key), instance.oldestAllowed.getOrDefault(key, 0)));
        }
    }

    private void checkServed(Integer serial, int oldest) {
        if (serial != null) {
            assertThat(serial).as("a value after its instance's invalidation").isGreaterThanOrEqualTo(oldest);
            assertThat(now - rows.get(serial).storedAt)
                    .as("the age of " + serial)
                    .isLessThanOrEqualTo(LIFETIME_MILLIS);
        }
    }

    /** No event arrives and no time passes here, so only polling can bring the instances together. */
    private void checkAgreement() {
        remote.down = false;
        history.add("agreement");
        for (Instance instance : instances) {
            Threads.eventually(() -> {
                reconnect(instance.cache);
                assertThat(connectionOf(instance.cache).isDown()).isFalse();
            });
            copiesAtStake += instance.cache.size();
            keepUp(instance.cache);
        }
        for (int i = 0; i < POLLS_TO_AGREE; i++) {
            instances.forEach(instance -> poll(instance.cache));
        }
        for (String key : KEYS) {
            Integer serial = remoteValue(key);
            for (Instance instance : instances) {
                Integer served = instance.cache.get(key);
                if (served != null || serial == null || now - rows.get(serial).storedAt < LIFETIME_MILLIS - 1) {
                    assertThat(served)
                            .as("%s on instance %d", key, instance.number)
                            .isEqualTo(serial);
                }
            }
            if (serial != null && !dirty.contains(key)) {
                assertThat(rows.get(serial).version)
                        .as("the version of " + key)
                        .isEqualTo(database.getOrDefault(key, 0));
            }
        }
    }

    private Integer remoteValue(String key) {
        return Bytes.unwrap(stored(key)) instanceof byte[] envelope
                ? Integer.valueOf(new String(envelope, HEADER_BYTES, envelope.length - HEADER_BYTES, UTF_8))
                : null;
    }

    private static Consumer<String> failingWrite(int ordinal) {
        AtomicInteger writes = new AtomicInteger();
        return method -> {
            if (WRITES.contains(method) && writes.incrementAndGet() == ordinal) {
                throw new IllegalStateException("timed out");
            }
        };
    }

    private void attempt(Runnable action) {
        try {
            action.run();
        } catch (CacheException e) {
            history.add("which fails");
        }
    }

    private static <T> T await(CompletableFuture<T> future) {
        try {
            return future.copy().orTimeout(1, TimeUnit.MINUTES).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof CacheException failure ? failure : e;
        }
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void note(Instance instance, String action, String key) {
        history.add(instance.number + " " + action + " " + key);
    }
}
