package dev.winnow.benchmarks.pauses;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.manager.ManagerRegistry;
import dev.winnow.internal.time.Ticker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;

/** Winnow under its default policy. Its background work starts at the timer's next tick, up to 100 ms after it is due. */
final class WinnowSubject implements Subject {
    private final AtomicLong skippedNanos = new AtomicLong();
    private final Integer[] keys;
    private final Path folder;
    private final Path snapshot;
    private final WinnowCache<Integer, Boolean> cache;

    WinnowSubject(Row.Kind kind, Integer[] keys, int capacity) {
        this.keys = keys;
        try {
            folder = Files.createTempDirectory("winnow-pauses");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        snapshot = folder.resolve("sketch");
        var base = new WinnowConfiguration<Integer, Boolean>()
                .setMaximumSize(capacity)
                .setStoreByValue(false);
        var configuration = switch (kind) {
            case PLAIN -> base.setPolicy(EvictionPolicy.FBR).setDecay(PERIOD.toSeconds() + "s");
            case EXPIRING -> base.setExpireAfterWrite(PERIOD);
            case SAVED -> base.setSnapshot(snapshot);
        };
        Ticker ticker = new Ticker(
                () -> System.nanoTime() + skippedNanos.get(), System::currentTimeMillis, WinnowSubject::startTimer);
        cache = new ManagerRegistry(new WinnowCachingProvider(), ticker)
                .getOrOpen(URI.create("benchmark:pauses"), WinnowSubject.class.getClassLoader(), new Properties())
                .createCache("pauses", configuration);
        usePolicy(EvictionPolicy.ADAPTIVE); // a cache that is created with this policy and decay logs a warning
    }

    @Override
    public void put(Integer key) {
        try {
            cache.put(key, true);
        } catch (IllegalStateException e) {
            rethrowIfOpen(e);
        }
    }

    @Override
    public void remove(Integer key) {
        try {
            cache.remove(key);
        } catch (IllegalStateException e) {
            rethrowIfOpen(e);
        }
    }

    @Override
    public Runnable prepare(Row row) {
        usePolicy(
                switch (row) {
                    case DECAY, TO_LRU -> EvictionPolicy.FBR;
                    case TO_ADAPTIVE -> EvictionPolicy.LRU;
                    default -> EvictionPolicy.ADAPTIVE;
                });
        return switch (row) {
            case GROWTH -> throw new IllegalArgumentException("Growth is a matter of puts");
            case ITERATION -> () -> cache.forEach(entry -> {});
            case STATS -> () -> cache.stats().frequencyDistribution();
            case TO_FBR -> () -> cache.setPolicy(EvictionPolicy.FBR);
            case TO_LRU -> () -> cache.setPolicy(EvictionPolicy.LRU);
            case TO_ADAPTIVE -> () -> cache.setPolicy(EvictionPolicy.ADAPTIVE);
            case DECAY -> prepareDecay();
            case RESIZE -> () -> cache.resize(SMALL);
            case REMOVE_ALL -> cache::removeAll;
            case CLEAR -> cache::clear;
            case EXPIRY ->
                () -> {
                    skipPeriod();
                    Subject.await("expiry", () -> cache.size() <= 1); // the writer's entry may stay
                };
            case SNAPSHOT -> {
                delete(snapshot);
                yield () -> {
                    skipPeriod();
                    Subject.await("the snapshot", () -> Files.exists(snapshot));
                };
            }
            case CLOSE -> cache::close;
        };
    }

    @Override
    public void close() {
        cache.getCacheManager().close();
        delete(snapshot);
        delete(folder);
    }

    /** Gives half of the entries a higher count, so that halving has two large groups to merge. */
    private Runnable prepareDecay() {
        for (int i = 0; i < keys.length; i += 2) {
            cache.get(keys[i]);
        }
        long sweeps = cache.stats().decaySweeps();
        return () -> {
            skipPeriod();
            Subject.await("decay", () -> cache.stats().decaySweeps() > sweeps);
        };
    }

    private void usePolicy(EvictionPolicy policy) {
        if (cache.policy() != policy) {
            cache.setPolicy(policy);
        }
    }

    private void skipPeriod() {
        skippedNanos.addAndGet(PERIOD.multipliedBy(2).toNanos());
    }

    private void rethrowIfOpen(IllegalStateException e) {
        if (!cache.isClosed()) {
            throw e;
        }
    }

    private static void startTimer(Runnable task) {
        Thread timer = new Thread(task, "timer");
        timer.setDaemon(true);
        timer.start();
    }

    private static void delete(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
