package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a near cache without making the caller wait for its engine.
 *
 * <p>Only {@code peek} is sure to stay local: a copy that it finds may be gone when {@code get} looks. So the caller is
 * answered from a peek, and a worker repeats the read for the policy and the statistics.
 *
 * <p>The threads that wait for the engine are few, so that an outage cannot use up the machine's. No stage of a caller runs
 * on them, since it might wait for another read.
 */
final class NearReads {
    private static final int MAX_ENGINE_READS = 64;
    private static final int MAX_UNCOUNTED_HITS = 16_384;

    private final Executor engineReads = Workers.bounded(MAX_ENGINE_READS);
    private final Executor hits = Workers.lossy(MAX_UNCOUNTED_HITS);
    private final WinnowCache<Object, Object> cache;

    NearReads(WinnowCache<Object, Object> cache) {
        this.cache = cache;
    }

    static boolean isNear(WinnowConfiguration<?, ?> configuration) {
        return configuration.getSettings().get("shared-provider") instanceof String provider
                && !provider.equalsIgnoreCase("none");
    }

    /** Looks a key up in both tiers. The future is complete on return if there is a local copy. */
    CompletableFuture<@Nullable Object> find(Object key) {
        Object copy = findCopy(key);
        return copy == null ? askEngine(() -> cache.get(key)) : completedFuture(copy);
    }

    /** Looks a key up in the local tier, and counts only a hit. */
    @Nullable
    Object findCopy(Object key) {
        Object copy = cache.peek(key);
        if (copy != null) {
            hits.execute(() -> countHit(key));
        }
        return copy;
    }

    /** Looks a key up in both tiers, and counts nothing if neither has it. */
    CompletableFuture<@Nullable Object> findIfPresent(Object key) {
        return askEngine(() -> cache.containsKey(key) ? cache.get(key) : null);
    }

    private CompletableFuture<@Nullable Object> askEngine(Supplier<@Nullable Object> read) {
        return CompletableFuture.<@Nullable Object>supplyAsync(read, engineReads)
                .whenCompleteAsync((found, failure) -> {}, Workers.UNBOUNDED);
    }

    private void countHit(Object key) {
        try {
            if (cache.peek(key) != null) {
                cache.get(key);
            }
        } catch (RuntimeException closedOrDown) {
            // The caller has its value, and only the count is lost.
        }
    }
}
