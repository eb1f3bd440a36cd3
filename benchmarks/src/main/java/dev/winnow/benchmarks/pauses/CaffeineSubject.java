package dev.winnow.benchmarks.pauses;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Caffeine through its own API, since its JCache cannot be resized. */
final class CaffeineSubject implements Subject {
    static final Set<Row> ROWS =
            EnumSet.of(Row.GROWTH, Row.ITERATION, Row.STATS, Row.RESIZE, Row.REMOVE_ALL, Row.CLEAR, Row.EXPIRY);

    private final AtomicLong skippedNanos = new AtomicLong();
    private final Cache<Integer, Boolean> cache;

    CaffeineSubject(Row.Kind kind, int capacity) {
        Caffeine<Object, Object> builder = Caffeine.newBuilder().maximumSize(capacity);
        if (kind == Row.Kind.EXPIRING) {
            builder = builder.expireAfterWrite(PERIOD).ticker(() -> System.nanoTime() + skippedNanos.get());
        }
        cache = builder.build();
    }

    @Override
    public void put(Integer key) {
        cache.put(key, true);
    }

    @Override
    public void remove(Integer key) {
        cache.invalidate(key);
    }

    @Override
    public Runnable prepare(Row row) {
        cache.cleanUp();
        return switch (row) {
            case ITERATION -> () -> cache.asMap().entrySet().forEach(entry -> {});
            case STATS -> () -> Objects.requireNonNull(cache.stats());
            case RESIZE ->
                () -> {
                    cache.policy().eviction().orElseThrow().setMaximum(SMALL);
                    cleanUpUntil(SMALL + 1);
                };
            case REMOVE_ALL -> () -> cache.invalidateAll(cache.asMap().keySet());
            case CLEAR -> cache::invalidateAll;
            case EXPIRY ->
                () -> {
                    skippedNanos.addAndGet(PERIOD.multipliedBy(2).toNanos());
                    cleanUpUntil(1); // the writer's entry may stay
                };
            default -> throw new IllegalArgumentException("Caffeine has no " + row.label);
        };
    }

    @Override
    public void close() {
        cache.cleanUp(); // so that no maintenance runs on into the next row
    }

    private void cleanUpUntil(long size) {
        while (cache.estimatedSize() > size) {
            cache.cleanUp();
        }
    }
}
