package dev.winnow.faults;

import static dev.winnow.faults.Setup.CAPACITY;
import static dev.winnow.testing.Box.box;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.EvictionPolicy;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.testing.Box;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import javax.cache.processor.EntryProcessor;

/**
 * What a cache is doing when an error strikes. Work that comes only now and then, such as growing an array, draining the
 * read buffer, aging and decay, is reached by an operation of many steps, any of which may be struck.
 */
enum Operation {
    PUT_FROM_EMPTY(0, CAPACITY + 4),
    PUT_THAT_EVICTS(CAPACITY, 4),
    OVERWRITE(CAPACITY, 1),
    OVERWRITE_UNTIL_AGING(14, 130),
    PUT_WITH_LIFETIME(CAPACITY, 2),
    PUT_IN_SCAN(CAPACITY, 4),
    PUT_AFTER_HITS(CAPACITY, 1),
    GET_UNTIL_DRAINED(CAPACITY, 70),
    GET_EXPIRED(8, 1),
    GET_ABSENT(CAPACITY, 1),
    GET_WITH_FUNCTION(CAPACITY, 1),
    GET_ASYNC(CAPACITY, 1),
    INVOKE(CAPACITY, 2),
    PUT_ALL(CAPACITY, 1),
    GET_ALL(CAPACITY, 1),
    REMOVE(CAPACITY, 1),
    REMOVE_ALL(8, 1),
    CLEAR(8, 1),
    RESIZE(CAPACITY, 1),
    SET_POLICY(8, EvictionPolicy.values().length),
    EVICT_VICTIM(8, 1),
    ITERATE(8, 1),
    STATS(8, 1);

    /** The number in every value that an operation writes. */
    static final int WRITTEN = 1001;

    /**
     * One call of the cache, with its arguments made beforehand.
     *
     * @param touched the keys whose values or frequencies it may change, eviction aside
     */
    record Step(List<String> touched, Runnable call) {}

    final int entries;
    final int steps;

    Operation(int entries, int steps) {
        this.entries = entries;
        this.steps = steps;
    }

    /** Brings a fresh cache to the point just before a step. */
    Step advanceTo(Subject subject, int step) {
        subject.fill(entries);
        for (int earlier = 0; earlier < step; earlier++) {
            prepare(subject, earlier).call().run();
        }
        return prepare(subject, step);
    }

    Step prepare(Subject subject, int step) {
        WinnowCache<String, Box> cache = subject.cache;
        List<String> keys = subject.keys;
        Box value = box(WRITTEN);
        String present = keys.get(3);
        String absent = keys.get(CAPACITY + step % 4);
        String either = step == 0 ? present : absent;
        List<String> few = keys.subList(2, 5);
        List<String> mixed = keys.subList(CAPACITY - 2, CAPACITY + 2);
        Function<String, Box> load = subject.database.rows::get;
        return switch (this) {
            case PUT_FROM_EMPTY -> put(cache, keys.get(step), value);
            case PUT_THAT_EVICTS -> put(cache, absent, value);
            case OVERWRITE -> put(cache, present, value);
            case OVERWRITE_UNTIL_AGING -> put(cache, few.get(step % 3), value);
            case PUT_WITH_LIFETIME -> new Step(List.of(either), () -> cache.put(either, value, Setup.LIFETIME));
            case PUT_IN_SCAN -> {
                if (step == 0) {
                    subject.scan = subject.setup == Setup.FBR_WITH_WINDOW
                            ? cache.scan(ScanPolicy.MFU, 2, "1x", "tinylfu")
                            : cache.scan(ScanPolicy.MRU, 2);
                }
                yield put(cache, absent, value);
            }
            case PUT_AFTER_HITS -> {
                few.forEach(cache::get);
                yield new Step(List.of(few.get(0), few.get(1), few.get(2), absent), () -> cache.put(absent, value));
            }
            case GET_UNTIL_DRAINED -> new Step(few, () -> cache.get(few.get(step % 3)));
            case GET_EXPIRED -> {
                cache.put(present, box(3), Duration.ofSeconds(1));
                subject.provider.advance(Duration.ofSeconds(2));
                yield new Step(List.of(present), () -> cache.get(present));
            }
            case GET_ABSENT -> new Step(List.of(absent), () -> cache.get(absent));
            case GET_WITH_FUNCTION -> new Step(List.of(absent), () -> cache.get(absent, load));
            case GET_ASYNC -> {
                var loading = load.andThen(row -> completedFuture(row));
                yield new Step(
                        List.of(absent), () -> cache.getAsync(absent, loading).join());
            }
            case INVOKE -> {
                EntryProcessor<String, Box, Box> swap = (entry, arguments) -> {
                    Box old = entry.getValue();
                    entry.setValue(value);
                    return old;
                };
                yield new Step(List.of(either), () -> cache.invoke(either, swap));
            }
            case PUT_ALL -> {
                Map<String, Box> values = new LinkedHashMap<>();
                mixed.forEach(key -> values.put(key, value));
                yield new Step(mixed, () -> cache.putAll(values));
            }
            case GET_ALL -> {
                Set<String> wanted = new TreeSet<>(mixed);
                yield new Step(mixed, () -> cache.getAll(wanted));
            }
            case REMOVE -> new Step(List.of(present), () -> cache.remove(present));
            case REMOVE_ALL -> new Step(keys, cache::removeAll);
            case CLEAR -> new Step(keys, cache::clear);
            case RESIZE -> new Step(List.of(), () -> cache.resize(CAPACITY - 6));
            case SET_POLICY -> {
                EvictionPolicy[] policies = EvictionPolicy.values();
                EvictionPolicy next = policies[(step + 1) % policies.length];
                yield new Step(List.of(), () -> cache.setPolicy(next));
            }
            case EVICT_VICTIM -> new Step(List.of(), cache::evictVictim);
            case ITERATE -> new Step(keys, () -> cache.forEach(entry -> {}));
            case STATS ->
                new Step(List.of(), () -> {
                    cache.stats().frequencyDistribution();
                    cache.hotKeys();
                });
        };
    }

    private static Step put(WinnowCache<String, Box> cache, String key, Box value) {
        return new Step(List.of(key), () -> cache.put(key, value));
    }
}
