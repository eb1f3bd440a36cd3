package dev.winnow.examples.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.spi.CachingProvider;
import org.ehcache.config.ResourceType;
import org.ehcache.config.units.MemoryUnit;
import org.ehcache.jsr107.EhcacheCachingProvider;
import org.junit.jupiter.api.Test;

/** Gives one file to Ehcache and to Winnow, and compares every cache that each makes of it. */
@SuppressWarnings("unchecked") // a class literal has no type arguments
class EhcacheMeaningTest {
    private static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

    /** The bound, and how long an entry lives after a write and after a read. */
    private record Limits(String bound, Duration afterWrite, Duration afterRead) {}

    @Test
    void version3() throws URISyntaxException {
        var theirs = describe(new EhcacheCachingProvider(), EhcacheMeaningTest::limitsOf3);
        var ours = describe(
                new WinnowCachingProvider(), cache -> limitsOf(cache.getConfiguration(WinnowConfiguration.class)));

        assertThat(ours).hasSize(19).containsExactlyInAnyOrderEntriesOf(theirs);
    }

    @Test
    void version2() throws Exception {
        var theirs = new net.sf.ehcache.CacheManager(file("2.xml").toURL());
        try (var winnow = new WinnowCachingProvider()) {
            CacheManager ours = winnow.getCacheManager(file("2.xml"), null);
            assertThat(ours.getCacheNames()).hasSize(10).containsExactlyInAnyOrder(theirs.getCacheNames());
            theirs.addCache("created");
            ours.createCache("created", new MutableConfiguration<>());

            assertThat(theirs.getCacheNames()).allSatisfy(name -> {
                assertThat(limitsOf(configuration(ours, name))).as(name).isEqualTo(limitsOf2(theirs.getCache(name)));
                assertThat(configuration(ours, name).isStoreByValue())
                        .as(name)
                        .isEqualTo(theirs.getCache(name).getCacheConfiguration().isCopyOnRead());
            });
            assertThat(configuration(ours, "idle").getSettings()).containsEntry("policy", EvictionPolicy.FBR);
            assertThat(configuration(ours, "live").getSettings()).containsEntry("policy", EvictionPolicy.LRU);
        } finally {
            theirs.shutdown();
        }
    }

    /** Opens the file, creates caches as code would, and notes the limits, types, copying and beans of each. */
    private static Map<String, List<Object>> describe(CachingProvider provider, Function<Cache<?, ?>, Limits> limits)
            throws URISyntaxException {
        try (provider) {
            CacheManager manager = provider.getCacheManager(file("3.xml"), EhcacheMeaningTest.class.getClassLoader());
            var policy = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_MINUTE);
            manager.createCache("created", new MutableConfiguration<>());
            for (String name : List.of("policy", "idle", "size", "none")) {
                manager.createCache(
                        "created-with-" + name, new MutableConfiguration<>().setExpiryPolicyFactory(policy));
            }
            Map<String, List<Object>> caches = new TreeMap<>();
            for (String name : manager.getCacheNames()) {
                Cache<?, ?> cache = manager.getCache(name);
                Configuration<?, ?> stated = cache.getConfiguration(Configuration.class);
                caches.put(
                        name,
                        List.of(
                                limits.apply(cache),
                                stated.getKeyType(),
                                stated.getValueType(),
                                stated.isStoreByValue(),
                                beansOf(name)));
            }
            return caches;
        }
    }

    private static List<String> beansOf(String cache) {
        return ManagementFactory.getPlatformMBeanServer().queryNames(null, null).stream()
                .filter(bean -> bean.getDomain().equals("javax.cache") && cache.equals(bean.getKeyProperty("Cache")))
                .map(bean -> bean.getKeyProperty("type"))
                .sorted()
                .toList();
    }

    private static Limits limitsOf(WinnowConfiguration<?, ?> winnow) {
        var settings = winnow.getSettings();
        ExpiryPolicy policy = winnow.getExpiryPolicyFactory().create();
        var created = policy.getExpiryForCreation();
        return new Limits(
                settings.containsKey("maximum-memory")
                        ? settings.get("maximum-memory") + " bytes"
                        : settings.get("maximum-size") + " entries",
                created.isEternal()
                        ? (Duration) settings.getOrDefault("expire-after-write", NEVER)
                        : Duration.ofMillis(created.getAdjustedTime(0)),
                (Duration) settings.getOrDefault("expire-after-access", NEVER));
    }

    private static Limits limitsOf3(Cache<?, ?> cache) {
        org.ehcache.Cache<Object, Object> ehcache = cache.unwrap(org.ehcache.Cache.class);
        var running = ehcache.getRuntimeConfiguration();
        assertThat(running.getResourcePools().getResourceTypeSet()).hasSize(1);
        var heap = running.getResourcePools().getPoolForResource(ResourceType.Core.HEAP);
        String bound = heap.getUnit() instanceof MemoryUnit unit
                ? unit.toBytes(heap.getSize()) + " bytes"
                : heap.getSize() + " entries";
        Duration created = running.getExpiryPolicy().getExpiryForCreation(1, 1);
        Duration read = running.getExpiryPolicy().getExpiryForAccess(1, () -> 1);
        return read == null
                ? new Limits(bound, created.equals(org.ehcache.expiry.ExpiryPolicy.INFINITE) ? NEVER : created, NEVER)
                : new Limits(bound, NEVER, read);
    }

    /** Asks an entry, since that is where Ehcache 2 settles {@code eternal} against the two lifetimes. */
    @SuppressWarnings("deprecation") // the only way to ask whether there is a disk tier
    private static Limits limitsOf2(net.sf.ehcache.Cache cache) {
        cache.put(new net.sf.ehcache.Element(1, 1));
        var entry = cache.get(1);
        long entries = cache.getCacheConfiguration().getMaxEntriesLocalHeap();
        long bytes = cache.getCacheConfiguration().getMaxBytesLocalHeap();
        assertThat(cache.getCacheConfiguration().isOverflowToDisk()).isFalse();
        return new Limits(
                bytes > 0 ? bytes + " bytes" : (entries == 0 ? Long.MAX_VALUE : entries) + " entries",
                seconds(entry.getTimeToLive()),
                seconds(entry.getTimeToIdle()));
    }

    private static Duration seconds(int seconds) {
        return seconds == 0 ? NEVER : Duration.ofSeconds(seconds);
    }

    private static WinnowConfiguration<?, ?> configuration(CacheManager manager, String name) {
        return manager.getCache(name).getConfiguration(WinnowConfiguration.class);
    }

    private static URI file(String name) throws URISyntaxException {
        return Objects.requireNonNull(EhcacheMeaningTest.class.getResource("/versions/" + name))
                .toURI();
    }
}
