package dev.winnow.examples.cluster;

import com.hazelcast.cache.ICache;
import dev.winnow.WinnowCache;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.redisson.jcache.JCache;

/** Times a local hit against a direct read of each engine, and the delay of an invalidation. */
public final class Measurements {
    private static final List<String> KEYS =
            IntStream.range(0, 1000).mapToObj(i -> "product-" + i).toList();
    private static final Duration PHASE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int INVALIDATIONS = 1000;

    private Measurements() {}

    public static void main(String[] args) throws IOException {
        try (Engine hazelcast = new HazelcastMembers()) {
            measure("Hazelcast", hazelcast, ICache.class);
        }
        if (!RedisServer.isInstalled()) {
            System.out.println("Redis: skipped, as " + RedisServer.MISSING);
            return;
        }
        try (Engine redis = new RedisServer()) {
            measure("Redis", redis, JCache.class);
        }
    }

    private static void measure(String name, Engine engine, Class<?> engineCacheType) {
        try (Shop one = new Shop(engine, Format.CLUSTER, 0, product -> null);
                Shop two = new Shop(engine, Format.CLUSTER, 1, product -> null)) {
            WinnowCache<Object, Object> near = one.cache("prices");
            WinnowCache<Object, Object> other = two.cache("prices");
            @SuppressWarnings("unchecked") // a class literal has no type arguments
            Cache<Object, Object> direct = (Cache<Object, Object>) near.unwrap(engineCacheType);
            KEYS.forEach(key -> near.put(key, "x".repeat(100)));

            double directNanos = nanosPerRead(direct);
            double localNanos = nanosPerRead(near);
            long[] delays = invalidationDelays(near, other);
            System.out.printf(
                    "%s: local hit %.0f ns, direct read %.0f ns (%.0f x); invalidation median %d us, 99th percentile %d us%n",
                    name,
                    localNanos,
                    directNanos,
                    directNanos / localNanos,
                    delays[delays.length / 2] / 1000,
                    delays[delays.length * 99 / 100] / 1000);
        }
    }

    /** The mean of the best of three phases, so that the first ones warm up. */
    private static double nanosPerRead(Cache<Object, Object> cache) {
        double best = Double.MAX_VALUE;
        for (int phase = 0; phase < 3; phase++) {
            long start = System.nanoTime();
            long reads = 0;
            for (; System.nanoTime() - start < PHASE.toNanos(); reads += KEYS.size()) {
                for (String key : KEYS) {
                    if (cache.get(key) == null) {
                        throw new IllegalStateException(key + " is missing");
                    }
                }
            }
            best = Math.min(best, (double) (System.nanoTime() - start) / reads);
        }
        return best;
    }

    /** Sorted times from the start of a put until the other instance has dropped its copy. */
    @SuppressWarnings("ThreadPriorityCheck") // a sleep would be longer than the delay
    private static long[] invalidationDelays(WinnowCache<Object, Object> writer, WinnowCache<Object, Object> reader) {
        long[] delays = new long[INVALIDATIONS];
        for (int i = -INVALIDATIONS; i < INVALIDATIONS; i++) { // the first half warms up
            String key = KEYS.get(Math.floorMod(i, KEYS.size()));
            while (reader.peek(key) == null) {
                reader.get(key);
            }
            long start = System.nanoTime();
            writer.put(key, "y" + i);
            while (reader.peek(key) != null) {
                if (System.nanoTime() - start > PATIENCE.toNanos()) {
                    throw new IllegalStateException("The invalidation of " + key + " was lost");
                }
                Thread.yield();
            }
            delays[Math.floorMod(i, INVALIDATIONS)] = System.nanoTime() - start;
        }
        Arrays.sort(delays);
        return delays;
    }
}
