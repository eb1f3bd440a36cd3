package dev.winnow.examples.cluster;

import static java.util.stream.Collectors.toMap;

import com.hazelcast.cache.ICache;
import dev.winnow.WinnowCache;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.redisson.jcache.JCache;

/**
 * Measures a clustered cache on each server: its hits, round trips and clear, and the delay of an invalidation. The argument
 * {@code short} makes fewer rounds, for seeing that it runs.
 */
public final class Measurements {
    private static final List<String> KEYS =
            IntStream.range(0, 1000).mapToObj(i -> "product-" + i).toList();
    private static final String VALUE = "x".repeat(100);
    private static final Duration PHASE = Duration.ofMillis(150);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int CLEARED = 20_000;

    private final Server server;
    private final Class<?> remoteType;
    private final int rounds;
    private final int calls;

    private Measurements(Server server, Class<?> remoteType, boolean shortened) {
        this.server = server;
        this.remoteType = remoteType;
        this.rounds = shortened ? 3 : 5;
        this.calls = shortened ? 200 : KEYS.size();
    }

    public static void main(String[] args) throws IOException {
        boolean shortened = List.of(args).contains("short");
        try (Server hazelcast = new HazelcastServer()) {
            System.out.println("Hazelcast");
            new Measurements(hazelcast, ICache.class, shortened).run();
        }
        if (!RedisServer.isInstalled()) {
            System.out.println("Redis: skipped, as " + RedisServer.MISSING);
            return;
        }
        try (Server redis = new RedisServer()) {
            System.out.println("Redis");
            new Measurements(redis, JCache.class, shortened).run();
        }
    }

    private void run() throws IOException {
        try (Shop one = open(0, server.port());
                Shop two = open(1, server.port())) {
            hits(one);
            clears(one.cache("many"));
            long[] delays = invalidationDelays(one.cache("prices"), two.cache("prices"));
            System.out.printf(
                    "  invalidation: median %.2f ms, 99th percentile %.2f ms%n",
                    delays[delays.length / 2] / 1e6, delays[delays.length * 99 / 100] / 1e6);
        }
        try (Relay relay = new Relay(server.port());
                Shop shop = open(2, relay.port())) {
            roundTrips(shop, relay);
        }
    }

    private Shop open(int instance, int port) {
        Map<String, Object> settings = new HashMap<>(Format.CLUSTER.settings(
                server.provider(), server.uri(instance, port).toString()));
        settings.put("winnow.caches.plain.cluster-provider", "none");
        settings.put("winnow.caches.expiring.cluster-provider", "none");
        settings.put("winnow.caches.expiring.expire-after-write", "1m");
        settings.put("winnow.caches.many.maximum-size", CLEARED);
        return new Shop(settings, product -> 1);
    }

    /** The caches take turns, and each is judged by its fastest phase. */
    private void hits(Shop shop) {
        List<WinnowCache<Object, Object>> caches =
                List.of(shop.cache("prices"), shop.cache("plain"), shop.cache("expiring"));
        Map<String, String> entries = KEYS.stream().collect(toMap(key -> key, key -> VALUE));
        caches.forEach(cache -> cache.putAll(entries));
        caches.forEach(cache -> cache.getAll(entries.keySet()));
        double[] best = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
        for (int phase = 0; phase < 2 * rounds * best.length; phase++) {
            int i = phase % best.length;
            best[i] = Math.min(best[i], nanosPerRead(caches.get(i)));
        }
        System.out.printf(
                "  local hit: %.0f ns; %.2f x a plain cache (%.0f ns), %.2f x one with expire-after-write (%.0f ns)%n",
                best[0], best[0] / best[1], best[1], best[0] / best[2], best[2]);
    }

    private void clears(WinnowCache<Object, Object> near) {
        Cache<?, ?> remote = (Cache<?, ?>) near.unwrap(remoteType);
        fill(near);
        if (near.getAll(entriesToClear().keySet()).size() != CLEARED) {
            throw new IllegalStateException("The server does not keep all entries");
        }
        near.clear();
        long[] ours = new long[rounds];
        long[] theirs = new long[rounds];
        for (int round = 0; round < rounds; round++) {
            theirs[round] = nanosToClear(near, remote);
            ours[round] = nanosToClear(near, near);
        }
        System.out.printf(
                "  clear of %,d entries: %.1f ms; %.2f x the provider's own (%.1f ms)%n",
                CLEARED, median(ours) / 1e6, (double) median(ours) / median(theirs), median(theirs) / 1e6);
    }

    private void roundTrips(Shop shop, Relay relay) {
        Prices prices = shop.prices();
        WinnowCache<Object, Object> cache = shop.cache("prices");
        long hits = cache.stats().sharedHits();
        long remoteHit = medianRoundTrips(relay, cache::get);
        if (cache.stats().sharedHits() - hits != calls) {
            throw new IllegalStateException("Not every read was a remote hit");
        }
        long load = medianRoundTrips(relay, key -> prices.of("new " + key));
        long syncLoad = medianRoundTrips(relay, key -> prices.loadedOnce("new sync " + key));
        long evict = medianRoundTrips(relay, prices::changed);
        WinnowCache<Object, Object> many = shop.cache("many");
        fill(many);
        System.out.printf(
                "  round trips: remote hit %d, load %d, load with sync %d, evict %d, clear of %,d entries %d%n",
                remoteHit, load, syncLoad, evict, CLEARED, relay.roundTripsOf(many::clear));
    }

    /** The median leaves out the few calls that coincide with the poll of the control cache. */
    private long medianRoundTrips(Relay relay, Consumer<String> call) {
        return median(KEYS.stream()
                .limit(calls)
                .mapToLong(key -> relay.roundTripsOf(() -> call.accept(key)))
                .toArray());
    }

    private static double nanosPerRead(Cache<Object, Object> cache) {
        long start = System.nanoTime();
        long reads = 0;
        for (; System.nanoTime() - start < PHASE.toNanos(); reads += KEYS.size()) {
            readAll(cache);
        }
        return (double) (System.nanoTime() - start) / reads;
    }

    private static void readAll(Cache<Object, Object> cache) {
        for (String key : KEYS) {
            if (cache.get(key) == null) {
                throw new IllegalStateException(key + " is missing");
            }
        }
    }

    private static long nanosToClear(Cache<Object, Object> near, Cache<?, ?> cleared) {
        fill(near);
        long start = System.nanoTime();
        cleared.clear();
        long nanos = System.nanoTime() - start;
        if (near.containsKey(0)) {
            throw new IllegalStateException("An entry has survived the clear");
        }
        return nanos;
    }

    private static void fill(Cache<Object, Object> cache) {
        cache.putAll(entriesToClear());
    }

    private static Map<Integer, String> entriesToClear() {
        return IntStream.range(0, CLEARED).boxed().collect(toMap(key -> key, key -> VALUE));
    }

    private static long median(long[] samples) {
        return Arrays.stream(samples).sorted().toArray()[samples.length / 2];
    }

    /** Sorted times from the start of a put until the other instance has dropped its copy. */
    @SuppressWarnings("ThreadPriorityCheck") // a sleep would be longer than the delay
    private long[] invalidationDelays(WinnowCache<Object, Object> writer, WinnowCache<Object, Object> reader) {
        long[] delays = new long[calls];
        for (int i = -calls; i < calls; i++) { // the first half warms up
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
            delays[Math.floorMod(i, calls)] = System.nanoTime() - start;
        }
        Arrays.sort(delays);
        return delays;
    }
}
