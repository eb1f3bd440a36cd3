package dev.winnow.spring;

import static dev.winnow.spring.Boot.cache;
import static dev.winnow.spring.Boot.nativeCache;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Set;
import java.util.stream.Stream;
import javax.cache.configuration.CompleteConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The properties, defaults and meters that Boot applications rely on. A release may add lines, and changes none. */
class ReleasedNamesTest {
    private static final Set<String> COMMON_TAGS = Set.of("cache", "cache.manager", "name");

    @RegisterExtension
    final Boot boot = new Boot();

    @Test
    void thePropertiesKeepTheirNames() {
        var context = boot.start(
                "spring.cache.type=winnow",
                "spring.cache.cache-names=books",
                "spring.cache.winnow.transaction-aware=true",
                "winnow.default.policy=lru",
                "winnow.caches.books.maximum-size=7");

        assertThat(context.getBean("cacheManager")).isInstanceOf(WinnowSpringCacheManager.class);
        assertThat(context.getBean(CacheManager.class).getCacheNames()).containsExactly("books");
        assertThat(nativeCache(context, "books").policy()).hasToString("LRU");
        assertThat(nativeCache(context, "books").capacity()).isEqualTo(7);
        assertThat(defersWritesInATransaction(cache(context, "books"))).isTrue();
    }

    @Test
    @SuppressWarnings("unchecked") // a class literal has no type arguments
    void theAdapterKeepsItsDefaults() {
        var context = boot.start();
        CompleteConfiguration<?, ?> books = nativeCache(context, "books").getConfiguration(CompleteConfiguration.class);

        assertThat(books.isStoreByValue()).isFalse();
        assertThat(books.isStatisticsEnabled()).isTrue();
        assertThat(books.isManagementEnabled()).isTrue();
        assertThat(defersWritesInATransaction(cache(context, "books"))).isFalse();
    }

    @Test
    void theMetersKeepTheirNamesTypesAndTags() {
        var registry = boot.start("spring.cache.cache-names=books").getBean(MeterRegistry.class);

        assertThat(registry.getMeters())
                .map(Meter::getId)
                .filteredOn(id -> "books".equals(id.getTag("cache"))
                        && "books".equals(id.getTag("name"))
                        && "cacheManager".equals(id.getTag("cache.manager")))
                .map(ReleasedNamesTest::describe)
                .contains(
                        "GAUGE cache.size",
                        "COUNTER cache.gets result=hit",
                        "COUNTER cache.gets result=miss",
                        "COUNTER cache.puts",
                        "COUNTER cache.evictions",
                        "COUNTER cache.load result=success",
                        "COUNTER cache.load result=failure",
                        "GAUGE cache.load.duration",
                        "GAUGE cache.region.hit.ratio region=main",
                        "GAUGE cache.region.hit.ratio region=MRU",
                        "GAUGE cache.region.hit.ratio region=MFU",
                        "GAUGE cache.region.hit.ratio region=RING",
                        "GAUGE cache.region.hit.ratio region=BYPASS",
                        "COUNTER cache.victims frequency=1",
                        "COUNTER cache.victims frequency=2-3",
                        "COUNTER cache.victims frequency=4-15",
                        "COUNTER cache.victims frequency=16-255",
                        "COUNTER cache.victims frequency=256+",
                        "TIMER cache.decay",
                        "GAUGE cache.reads.dropped.ratio");
    }

    @Test
    void theAnnotationsRequireNoNewElement() {
        assertThat(Stream.of(CacheScan.class, EnableCacheScans.class)
                        .flatMap(annotation -> Stream.of(annotation.getDeclaredMethods()))
                        .filter(element -> element.getDefaultValue() == null)
                        .map(element -> element.getDeclaringClass().getSimpleName() + "." + element.getName()))
                .isSubsetOf("CacheScan.cacheNames", "CacheScan.policy", "CacheScan.size");
    }

    private static String describe(Meter.Id id) {
        return id.getType() + " " + id.getName()
                + id.getTags().stream()
                        .filter(tag -> !COMMON_TAGS.contains(tag.getKey()))
                        .map(tag -> " " + tag.getKey() + "=" + tag.getValue())
                        .collect(joining());
    }

    private static boolean defersWritesInATransaction(Cache cache) {
        TransactionSynchronizationManager.initSynchronization();
        try {
            cache.put(1, "Emma");
            return cache.get(1) == null;
        } finally {
            TransactionSynchronizationManager.clearSynchronization();
        }
    }
}
