package dev.winnow.examples.bucket4j;

import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.grid.jcache.Bucket4jJCache;
import java.time.Duration;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;

/** Gives each client a daily quota. Bucket4j changes a bucket in an entry processor, which Winnow runs alone on its key. */
public final class RateLimiter {
    private final ProxyManager<String> buckets;
    private final BucketConfiguration quota;

    RateLimiter(Cache<String, byte[]> cache, int requestsPerDay) {
        buckets = Bucket4jJCache.entryProcessorBasedBuilder(cache).build();
        quota = BucketConfiguration.builder()
                .addLimit(limit -> limit.capacity(requestsPerDay).refillIntervally(requestsPerDay, Duration.ofDays(1)))
                .build();
    }

    public static void main(String[] args) {
        try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
            var limiter = new RateLimiter(manager.getCache("buckets"), 1_000); // declared in winnow.properties
            long allowed = IntStream.range(0, 20_000)
                    .parallel()
                    .filter(request -> limiter.allows("crawler"))
                    .count();
            System.out.println("Allowed " + allowed + " of 20000 parallel requests, with a quota of 1000");
        }
    }

    boolean allows(String client) {
        return buckets.getProxy(client, () -> quota).tryConsume(1);
    }
}
