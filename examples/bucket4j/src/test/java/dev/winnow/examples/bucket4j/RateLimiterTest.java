package dev.winnow.examples.bucket4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowConfiguration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicIntegerArray;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RateLimiterTest {
    private static final int BOUND = 10;
    private static final int QUOTA = 5;
    private static final int ROUNDS = 100;

    @AutoClose
    private final CacheManager manager = Caching.getCachingProvider().getCacheManager();

    @Test
    void sixteenThreadsGetExactlyEachClientsQuota() throws Exception {
        int threads = 16;
        var limiter = new RateLimiter(manager.getCache("buckets"), 5_000);
        var allowed = new AtomicIntegerArray(4);
        var start = new CyclicBarrier(threads);
        Callable<Void> requests = () -> {
            start.await();
            for (int i = 0; i < 2_000; i++) {
                int client = i % allowed.length();
                if (limiter.allows("client " + client)) {
                    allowed.incrementAndGet(client);
                }
            }
            return null;
        };

        var pool = Executors.newFixedThreadPool(threads);
        try {
            for (var result : pool.invokeAll(Collections.nCopies(threads, requests))) {
                result.get();
            }
        } finally {
            pool.shutdown();
        }
        assertThat(allowed).containsExactly(new int[] {5_000, 5_000, 5_000, 5_000});
    }

    @ParameterizedTest
    @EnumSource(names = {"MRU", "MFU"})
    void mruAndMfuNeverLimitTheBusiestClient(EvictionPolicy policy) {
        RateLimiter limiter = boundedLimiter(policy);
        visit(limiter, 1);
        assertThat(allowedAmongStrangers(limiter, 3, 1)).isEqualTo(3 * ROUNDS);
    }

    @ParameterizedTest
    @EnumSource(names = {"FBR", "LRU"})
    void fbrAndLruHoldTheBusiestClientToItsQuota(EvictionPolicy policy) {
        RateLimiter limiter = boundedLimiter(policy);
        visit(limiter, 1);
        assertThat(allowedAmongStrangers(limiter, 3, 1)).isEqualTo(QUOTA);
    }

    @ParameterizedTest
    @CsvSource({"FBR, " + ROUNDS, "LRU, " + QUOTA})
    void fbrNeverLimitsANewcomerAmongRegulars(EvictionPolicy policy, int allowed) {
        RateLimiter limiter = boundedLimiter(policy);
        visit(limiter, 20);
        assertThat(allowedAmongStrangers(limiter, 1, 1)).isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource({BOUND - 1 + ", " + QUOTA, BOUND + ", " + ROUNDS})
    void lruForgetsAClientAfterAsManyOthersAsFit(int strangers, int allowed) {
        assertThat(allowedAmongStrangers(boundedLimiter(EvictionPolicy.LRU), 1, strangers))
                .isEqualTo(allowed);
    }

    private RateLimiter boundedLimiter(EvictionPolicy policy) {
        var configuration =
                new WinnowConfiguration<String, byte[]>().setPolicy(policy).setMaximumSize(BOUND);
        return new RateLimiter(manager.createCache("bounded", configuration), QUOTA);
    }

    /** Fills the cache with clients that have each made the given number of requests. */
    private static void visit(RateLimiter limiter, int requestsEach) {
        for (int i = 0; i < BOUND * requestsEach; i++) {
            limiter.allows("regular " + i % BOUND);
        }
    }

    /** Counts what one client gets when each of its bursts is followed by clients that come only once. */
    private static int allowedAmongStrangers(RateLimiter limiter, int burst, int strangers) {
        int allowed = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < burst; i++) {
                allowed += limiter.allows("crawler") ? 1 : 0;
            }
            for (int i = 0; i < strangers; i++) {
                limiter.allows("stranger " + round + "/" + i);
            }
        }
        return allowed;
    }
}
