package dev.winnow.internal.manager;

import static dev.winnow.testing.Threads.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManagerSettingsTest {
    private static final MutableConfiguration<Integer, Integer> BARE = new MutableConfiguration<>();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @AutoClose
    private final LogCapture log = new LogCapture();

    @Test
    void aCacheNamedExactlyIsListedAndOpensOnTheFirstGetCache() {
        WinnowCacheManager manager =
                provider.manager("winnow.caches.com.acme.Book.policy=mru", "winnow.caches.com.acme.*.maximum-size=5");
        assertThat(manager.getCacheNames()).containsExactly("com.acme.Book");
        assertThat(manager.<Integer, Integer>getCache("com.acme.Author")).isNull();

        WinnowCache<Integer, Integer> cache = manager.getCache("com.acme.Book", Integer.class, Integer.class);
        assertThat(cache.policy()).isEqualTo(EvictionPolicy.MRU);
        assertThat(cache.capacity()).isEqualTo(5);
        assertThat(manager.<Integer, Integer>getCache("com.acme.Book")).isSameAs(cache);
        assertThat(manager.getCacheNames()).containsExactly("com.acme.Book");
        assertThatThrownBy(() -> manager.createCache("com.acme.Book", BARE)).isInstanceOf(CacheException.class);
    }

    @Test
    void aDeclaredCacheCanBeCreatedUntilItIsOpen() {
        WinnowCacheManager manager = provider.manager("winnow.caches.books.maximum-size=5");
        assertThat(manager.createCache("books", BARE).capacity()).isEqualTo(5);
        assertThat(manager.getCacheNames()).containsExactly("books");
        assertThatThrownBy(() -> manager.createCache("books", BARE)).isInstanceOf(CacheException.class);
    }

    @Test
    void threadsThatOpenADeclaredCacheGetTheSameOne() {
        WinnowCacheManager manager = provider.manager("winnow.caches.books.maximum-size=5");
        List<Object> opened = Collections.synchronizedList(new ArrayList<>());
        race(4, thread -> opened.add(manager.getCache("books")));
        assertThat(opened).containsOnly(manager.getCache("books")).doesNotContainNull();
    }

    @Test
    void aDestroyedCacheIsNoLongerDeclaredButKeepsItsSettings() {
        WinnowCacheManager manager = provider.manager("winnow.caches.books.maximum-size=5");
        manager.destroyCache("books");
        assertThat(manager.getCacheNames()).isEmpty();
        assertThat(manager.<Integer, Integer>getCache("books")).isNull();
        assertThat(manager.createCache("books", BARE).capacity()).isEqualTo(5);
    }

    @Test
    void ownSettingsBeatCodeWhichBeatsDefaultsWhichBeatTheBuiltIn() {
        WinnowCacheManager manager =
                provider.manager("winnow.caches.own.maximum-size=1", "winnow.default.maximum-size=3");
        WinnowConfiguration<Integer, Integer> code = new WinnowConfiguration<Integer, Integer>().setMaximumSize(2);
        assertThat(sizeAfterPuts(manager.createCache("own", code), 10)).isEqualTo(1);
        assertThat(sizeAfterPuts(manager.createCache("code", code), 10)).isEqualTo(2);
        assertThat(sizeAfterPuts(manager.createCache("bare", BARE), 10)).isEqualTo(3);
        assertThat(provider.manager().createCache("bare", BARE).capacity()).isEqualTo(10_000);
    }

    @Test
    void aStandardExpiryPolicyRanksAsCode() {
        WinnowCacheManager manager =
                provider.manager("winnow.caches.own.expire-after-write=1s", "winnow.default.expire-after-write=1h");
        MutableConfiguration<Integer, Integer> code = new MutableConfiguration<Integer, Integer>()
                .setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_MINUTE));
        List<Cache<Integer, Integer>> caches = List.of(
                manager.createCache("own", code), manager.createCache("code", code), manager.createCache("bare", BARE));
        caches.forEach(cache -> cache.put(1, 1));
        provider.advance(Duration.ofSeconds(1));
        assertThat(caches).extracting(cache -> cache.containsKey(1)).containsExactly(false, true, true);
        provider.advance(Duration.ofMinutes(1));
        assertThat(caches).extracting(cache -> cache.containsKey(1)).containsExactly(false, false, true);
        provider.advance(Duration.ofHours(1));
        assertThat(caches).noneMatch(cache -> cache.containsKey(1));
    }

    @Test
    void aBareConfigurationGetsTheUsersSwitches() {
        WinnowCache<Integer, Object> cache = provider.manager(
                        "winnow.default.store-by-value=false", "winnow.default.statistics=true")
                .createCache("bare", new MutableConfiguration<Integer, Object>());
        Object value = new Object();
        cache.put(1, value);
        assertThat(cache.get(1)).isSameAs(value);
        assertThat(cache.stats().hits()).isOne();
    }

    @Test
    void systemPropertiesBeatTheManagersWhichBeatTheFile(@TempDir Path folder) throws IOException {
        List<String> names = List.of("from-file", "from-manager", "from-system");
        List<String> keys = names.stream()
                .map(name -> "winnow.caches." + name + ".maximum-size")
                .toList();
        Path file = Files.write(
                folder.resolve("caches.properties"),
                keys.stream().map(key -> key + "=1").toList());
        Properties properties = new Properties();
        keys.subList(1, 3).forEach(key -> properties.setProperty(key, "2"));
        System.setProperty(keys.get(2), "3");
        try (WinnowCachingProvider real = new WinnowCachingProvider()) {
            WinnowCacheManager manager = real.getCacheManager(file.toUri(), null, properties);
            assertThat(names)
                    .extracting(name -> manager.getCache(name).capacity())
                    .containsExactly(1L, 2L, 3L);
        } finally {
            System.clearProperty(keys.get(2));
        }
    }

    @Test
    void aMistakeFailsWhenTheManagerOpens() {
        assertThatThrownBy(() -> provider.manager("winnow.default.maximum-sise=5"))
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll("winnow.default.maximum-sise", "maximum-size");
    }

    @Test
    void theFirstEvictionUnderTheBuiltInBoundLogsOneLineThatNamesTheSetting() {
        WinnowCache<Integer, Integer> cache = provider.manager().createCache("books", BARE);
        sizeAfterPuts(cache, 10_000);
        assertThat(log.lines).isEmpty();
        assertThat(sizeAfterPuts(cache, 10_100)).isEqualTo(10_000);
        assertThat(log.lines)
                .singleElement()
                .asString()
                .contains("winnow.caches.books.maximum-size")
                .hasLineCount(1);
    }

    @Test
    void aChosenBoundLogsNothingEvenIfItEqualsTheBuiltInOne() {
        WinnowCache<Integer, Integer> stated =
                provider.manager("winnow.default.maximum-size=10000").createCache("books", BARE);
        WinnowCache<Integer, Integer> resized = provider.manager().createCache("books", BARE);
        resized.resize(5);
        assertThat(sizeAfterPuts(stated, 10_001)).isEqualTo(10_000);
        assertThat(sizeAfterPuts(resized, 10)).isEqualTo(5);
        assertThat(log.lines).isEmpty();
    }

    @Test
    void switchingBeansOnLeavesADeclaredCachesTypesAndConfigurationOpen() {
        WinnowCacheManager manager =
                provider.manager("winnow.caches.a.maximum-size=5", "winnow.caches.b.maximum-size=5");
        for (String name : List.of("a", "b")) {
            manager.enableStatistics(name, true);
            manager.enableManagement(name, true);
        }
        for (WinnowCache<String, Long> cache : List.of(
                manager.getCache("a", String.class, Long.class),
                manager.createCache("b", new WinnowConfiguration<String, Long>().setTypes(String.class, Long.class)))) {
            cache.put("key", 1L);
            assertThat(cache.stats().puts()).isOne();
            assertThat(cache.capacity()).isEqualTo(5);
            assertThat(Internals.field(cache, "admin", "managed")).isEqualTo(true);
            assertThatThrownBy(() -> manager.getCache(cache.getName(), Long.class, Long.class))
                    .isInstanceOf(ClassCastException.class);
        }
    }

    @Test
    void aDeclaredCacheThatWasOpenedWithoutTypesSuitsAny() {
        WinnowCacheManager manager = provider.manager("winnow.caches.a.maximum-size=5");
        manager.enableStatistics("a", true);
        WinnowCache<String, Long> untyped = manager.getCache("a");
        untyped.put("key", 1L);
        assertThat(manager.getCache("a", String.class, Long.class)).isSameAs(untyped);
        assertThat(untyped.stats().puts()).isOne();
    }

    private static long sizeAfterPuts(WinnowCache<Integer, Integer> cache, int keys) {
        IntStream.range(0, keys).forEach(key -> cache.put(key, key));
        return cache.size();
    }
}
