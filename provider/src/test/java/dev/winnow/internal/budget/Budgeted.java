package dev.winnow.internal.budget;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A manager with a memory budget, whose background balancing keeps pace with the test. */
final class Budgeted implements AutoCloseable {
    private static final int REQUESTS_BETWEEN_PAUSES = 16;

    final TestProvider provider = new TestProvider();
    final WinnowCacheManager manager;

    /** Off for a test whose listener hangs. */
    boolean awaitsEvictions = true;

    private final Object budget;
    private long requests;

    Budgeted(long bytes, String... more) {
        Stream<String> settings =
                Stream.of("winnow.memory-budget=" + bytes + "B", "winnow.default.store-by-value=false");
        manager = provider.manager(Stream.concat(settings, Stream.of(more)).toArray(String[]::new));
        budget = Internals.field(manager, "context", "budget");
    }

    WinnowCache<Long, Object> open(String name) {
        return manager.createCache(name, new WinnowConfiguration<>());
    }

    /** Loads a key unless it is cached, and returns whether it was. */
    boolean request(WinnowCache<Long, Object> cache, long key, Object value, Duration loadTime) {
        boolean[] hit = {true};
        cache.get(key, missing -> {
            hit[0] = false;
            if (!loadTime.isZero()) {
                provider.advance(loadTime);
            }
            return value;
        });
        if (++requests % REQUESTS_BETWEEN_PAUSES == 0) {
            while (isBusy()) {
                LockSupport.parkNanos(10_000);
            }
        }
        return hit[0];
    }

    private boolean isBusy() {
        if ((Boolean) Internals.field(budget, "balancing", "underWay")) {
            return true;
        }
        return awaitsEvictions
                && ((List<?>) Internals.field(budget, "accounts"))
                        .stream().anyMatch(account -> (Integer) Internals.field(account, "evictions", "backlog") > 0);
    }

    @Override
    public void close() {
        provider.close();
    }
}
