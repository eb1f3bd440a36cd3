package dev.winnow.benchmarks.speed;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalLong;
import javax.cache.Cache;
import org.cache2k.Cache2kBuilder;
import org.cache2k.jcache.ExtendedMutableConfiguration;
import org.cache2k.jcache.JCacheConfig;
import org.cache2k.jcache.provider.JCacheProvider;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ExpiryPolicyBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.jsr107.Eh107Configuration;
import org.ehcache.jsr107.EhcacheCachingProvider;

/** The caches that are compared, each set up in the way that is fastest for it. */
public enum Contender {
    ADAPTIVE,
    FBR,
    MFU,
    MRU,
    LRU,
    CAFFEINE,
    CACHE2K,
    EHCACHE,

    /** An unbounded {@code ConcurrentHashMap}: the limit for a cache, not a peer. */
    MAP;

    private static final String NAME = "benchmark";
    private static final Duration TTL = Duration.ofHours(1);

    boolean isPeer() {
        return this == CAFFEINE || this == CACHE2K || this == EHCACHE;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    <V> Cache<Integer, V> create(Class<V> valueType, long capacity, Variant variant) {
        Cache<Integer, V> cache = switch (this) {
            case ADAPTIVE, FBR, MFU, MRU, LRU -> winnow(valueType, capacity, variant);
            case CAFFEINE -> caffeine(valueType, capacity, variant);
            case CACHE2K -> cache2k(valueType, capacity, variant);
            case EHCACHE -> ehcache(valueType, capacity, variant);
            case MAP -> throw new IllegalArgumentException("A map is not a JCache");
        };
        cache.getCacheManager().enableStatistics(NAME, variant == Variant.TTL_AND_STATISTICS);
        return cache;
    }

    private <V> Cache<Integer, V> winnow(Class<V> valueType, long capacity, Variant variant) {
        WinnowConfiguration<Integer, V> configuration = new WinnowConfiguration<Integer, V>()
                .setTypes(Integer.class, valueType)
                .setPolicy(EvictionPolicy.valueOf(name()))
                .setMaximumSize(capacity)
                .setStoreByValue(variant == Variant.BY_VALUE);
        if (variant == Variant.TTL_AND_STATISTICS) {
            configuration.setExpireAfterWrite(TTL);
        }
        return new WinnowCachingProvider().getCacheManager().createCache(NAME, configuration);
    }

    private static <V> Cache<Integer, V> caffeine(Class<V> valueType, long capacity, Variant variant) {
        CaffeineConfiguration<Integer, V> configuration = new CaffeineConfiguration<>();
        configuration.setTypes(Integer.class, valueType);
        configuration.setMaximumSize(OptionalLong.of(capacity));
        configuration.setStoreByValue(variant == Variant.BY_VALUE);
        if (variant == Variant.TTL_AND_STATISTICS) {
            configuration.setExpireAfterWrite(OptionalLong.of(TTL.toNanos()));
        }
        return new CaffeineCachingProvider().getCacheManager().createCache(NAME, configuration);
    }

    /** cache2k uses its faster engine only with its own kind of configuration. */
    private static <V> Cache<Integer, V> cache2k(Class<V> valueType, long capacity, Variant variant) {
        Cache2kBuilder<Integer, V> builder =
                Cache2kBuilder.of(Integer.class, valueType).entryCapacity(capacity);
        if (variant == Variant.TTL_AND_STATISTICS) {
            builder.expireAfterWrite(TTL);
        } else if (variant == Variant.BY_VALUE) {
            builder.with(JCacheConfig.class, jcache -> jcache.copyAlwaysIfRequested(true)); // else it never copies
        }
        ExtendedMutableConfiguration<Integer, V> configuration = ExtendedMutableConfiguration.of(builder);
        configuration.setStoreByValue(variant == Variant.BY_VALUE);
        return new JCacheProvider().getCacheManager().createCache(NAME, configuration);
    }

    private static <V> Cache<Integer, V> ehcache(Class<V> valueType, long capacity, Variant variant) {
        CacheConfigurationBuilder<Integer, V> builder = CacheConfigurationBuilder.newCacheConfigurationBuilder(
                Integer.class, valueType, ResourcePoolsBuilder.heap(capacity));
        if (variant == Variant.TTL_AND_STATISTICS) {
            builder = builder.withExpiry(ExpiryPolicyBuilder.timeToLiveExpiration(TTL));
        } else if (variant == Variant.BY_VALUE) {
            builder = builder.withValueSerializingCopier();
        }
        return new EhcacheCachingProvider()
                .getCacheManager()
                .createCache(NAME, Eh107Configuration.fromEhcacheCacheConfiguration(builder));
    }
}
