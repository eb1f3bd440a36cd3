package dev.winnow.internal.budget;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A manager with a memory budget, whose background balancing keeps pace with the test. */
final class Budgeted implements AutoCloseable {
    private static final int REQUESTS_BETWEEN_PAUSES = 16;

    final TestProvider provider = new TestProvider();
    final WinnowCacheManager manager;

    private final Object balancing;
    private long requests;

    Budgeted(long bytes, String... more) {
        Stream<String> settings =
                Stream.of("winnow.memory-budget=" + bytes + "B", "winnow.default.store-by-value=false");
        manager = provider.manager(Stream.concat(settings, Stream.of(more)).toArray(String[]::new));
        balancing = Internals.field(manager, "context", "budget", "balancing");
    }

    WinnowCache<Long, byte[]> open(String name) {
        return manager.createCache(name, new WinnowConfiguration<>());
    }

    /** Loads a key unless it is cached, and returns whether it was. */
    boolean request(WinnowCache<Long, byte[]> cache, long key, byte[] value, Duration loadTime) {
        boolean[] hit = {true};
        cache.get(key, missing -> {
            hit[0] = false;
            if (!loadTime.isZero()) {
                provider.advance(loadTime);
            }
            return value;
        });
        if (++requests % REQUESTS_BETWEEN_PAUSES == 0) {
            while ((Boolean) Internals.field(balancing, "underWay")) {
                LockSupport.parkNanos(10_000);
            }
        }
        return hit[0];
    }

    @Override
    public void close() {
        provider.close();
    }
}
