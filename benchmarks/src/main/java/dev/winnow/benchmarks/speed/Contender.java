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
import javax.cache.configuration.Configuration;
import javax.cache.configuration.Factory;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.spi.CachingProvider;
import org.cache2k.Cache2kBuilder;
import org.cache2k.jcache.ExtendedMutableConfiguration;
import org.cache2k.jcache.JCacheConfig;
import org.cache2k.jcache.provider.JCacheProvider;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ExpiryPolicyBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.impl.serialization.CompactJavaSerializer;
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

    static final Duration LIFETIME = Duration.ofHours(1);

    private static final Factory<ExpiryPolicy> EXPIRY_POLICY =
            CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR);

    boolean isPeer() {
        return this == CAFFEINE || this == CACHE2K || this == EHCACHE;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    <K> Cache<K, Object> create(Class<K> keyType, long capacity, Variant variant) {
        return switch (this) {
            case ADAPTIVE, FBR, MFU, MRU, LRU ->
                open(new WinnowCachingProvider(), winnow(keyType, capacity, variant), variant);
            case CAFFEINE -> open(new CaffeineCachingProvider(), caffeine(keyType, capacity, variant), variant);
            case CACHE2K -> open(new JCacheProvider(), cache2k(keyType, capacity, variant), variant);
            case EHCACHE -> open(new EhcacheCachingProvider(), ehcache(keyType, capacity, variant), variant);
            case MAP -> throw new IllegalArgumentException("A map is not a JCache");
        };
    }

    private static <K> Cache<K, Object> open(
            CachingProvider provider, Configuration<K, Object> configuration, Variant variant) {
        Cache<K, Object> cache = provider.getCacheManager()
                .createCache(configuration.getKeyType().getSimpleName(), configuration);
        cache.getCacheManager().enableStatistics(cache.getName(), variant.hasStatistics());
        return cache;
    }

    private <K> Configuration<K, Object> winnow(Class<K> keyType, long capacity, Variant variant) {
        WinnowConfiguration<K, Object> configuration = new WinnowConfiguration<K, Object>()
                .setTypes(keyType, Object.class)
                .setPolicy(EvictionPolicy.valueOf(name()))
                .setMaximumSize(capacity)
                .setStoreByValue(variant.isByValue());
        return switch (variant) {
            case TTL_AND_STATISTICS -> configuration.setExpireAfterWrite(LIFETIME);
            case TTI_AND_STATISTICS -> configuration.setExpireAfterAccess(LIFETIME);
            case EXPIRY_POLICY -> configuration.setExpiryPolicyFactory(EXPIRY_POLICY);
            default -> configuration;
        };
    }

    private static <K> Configuration<K, Object> caffeine(Class<K> keyType, long capacity, Variant variant) {
        CaffeineConfiguration<K, Object> configuration = new CaffeineConfiguration<>();
        configuration.setTypes(keyType, Object.class);
        configuration.setMaximumSize(OptionalLong.of(capacity));
        configuration.setStoreByValue(variant.isByValue());
        if (variant == Variant.TTL_AND_STATISTICS) {
            configuration.setExpireAfterWrite(OptionalLong.of(LIFETIME.toNanos()));
        } else if (variant == Variant.EXPIRY_POLICY) {
            configuration.setExpiryPolicyFactory(EXPIRY_POLICY);
        }
        return configuration;
    }

    /** cache2k uses its faster engine only with its own kind of configuration. */
    private static <K> Configuration<K, Object> cache2k(Class<K> keyType, long capacity, Variant variant) {
        Cache2kBuilder<K, Object> builder =
                Cache2kBuilder.of(keyType, Object.class).entryCapacity(capacity);
        if (variant == Variant.TTL_AND_STATISTICS) {
            builder.expireAfterWrite(LIFETIME);
        } else if (variant.isByValue()) {
            builder.with(JCacheConfig.class, jcache -> jcache.copyAlwaysIfRequested(true)); // else it never copies
        }
        ExtendedMutableConfiguration<K, Object> configuration = ExtendedMutableConfiguration.of(builder);
        configuration.setStoreByValue(variant.isByValue());
        return variant == Variant.EXPIRY_POLICY ? configuration.setExpiryPolicyFactory(EXPIRY_POLICY) : configuration;
    }

    /** Ehcache cannot take a bound in code together with a JCache expiry policy, so it has its own TTL there. */
    private static <K> Configuration<K, Object> ehcache(Class<K> keyType, long capacity, Variant variant) {
        CacheConfigurationBuilder<K, Object> builder = CacheConfigurationBuilder.newCacheConfigurationBuilder(
                keyType, Object.class, ResourcePoolsBuilder.heap(capacity));
        if (variant.hasStatistics()) {
            builder = builder.withExpiry(ExpiryPolicyBuilder.timeToLiveExpiration(LIFETIME));
        } else if (variant.isByValue()) {
            builder = builder.withValueSerializingCopier()
                    .withValueSerializer(new CompactJavaSerializer<>(Contender.class.getClassLoader()));
        }
        return Eh107Configuration.fromEhcacheCacheConfiguration(builder);
    }
}
