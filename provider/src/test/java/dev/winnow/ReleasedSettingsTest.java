package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongBiFunction;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' files hold these names and values, and rely on these defaults. A release may add cases, and changes none. */
class ReleasedSettingsTest {
    @AutoClose
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            policy          | ADAPTIVE
            maximum-size    | 10000
            store-by-value  | true
            statistics      | false
            management      | false
            decay           | off
            admission       | off
            counting        | exact
            shards          | 1
            hot-keys        | 0
            shadow          | []
            trial-percent   | 100.0
            trial-tolerance | 2.0
            """)
    void aSettingKeepsItsDefault(String setting, String expected) {
        assertThat(settingsOf(open()).get(setting)).hasToString(expected);
    }

    @Test
    void theOtherSettingsAreUnsetByDefault() {
        assertThat(settingsOf(open()))
                .doesNotContainKeys(
                        "maximum-weight",
                        "weigher",
                        "expire-after-write",
                        "expire-after-access",
                        "refresh-after-write",
                        "snapshot",
                        "trial-policy",
                        "trial-instance",
                        "shared-provider",
                        "shared-uri");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            policy          | adaptive  | ADAPTIVE
            policy          | fbr       | FBR
            policy          | mru       | MRU
            policy          | mfu       | MFU
            policy          | lru       | LRU
            policy          | MRU       | MRU
            maximum-size    | 0         | 0
            maximum-size    | 20_000    | 20000
            maximum-size    | unbounded | 9223372036854775807
            store-by-value  | true      | true
            store-by-value  | false     | false
            statistics      | true      | true
            statistics      | false     | false
            management      | true      | true
            management      | false     | false
            decay           | off       | off
            decay           | 500       | 500
            decay           | 10x       | 10x
            decay           | 5m        | PT5M
            admission       | off       | off
            admission       | tinylfu   | tinylfu
            counting        | exact     | exact
            counting        | estimated | estimated
            shards          | 1         | 1
            shards          | 1024      | 1024
            hot-keys        | 0         | 0
            hot-keys        | 10000     | 10000
            shadow          | none      | []
            shadow          | adaptive,fbr,mru,mfu,lru | [ADAPTIVE, FBR, MRU, MFU, LRU]
            trial-policy    | adaptive  | ADAPTIVE
            trial-policy    | fbr       | FBR
            trial-policy    | mru       | MRU
            trial-policy    | mfu       | MFU
            trial-policy    | lru       | LRU
            trial-percent   | 0         | 0.0
            trial-percent   | 12.5      | 12.5
            trial-percent   | 100       | 100.0
            trial-tolerance | 0         | 0.0
            trial-tolerance | 0.5       | 0.5
            trial-tolerance | 100       | 100.0
            trial-instance  | web-1     | web-1
            shared-provider | none      | none
            """)
    void aSettingAcceptsItsValues(String setting, String value, String expected) {
        assertThat(settingsOf(open("winnow.default." + setting + "=" + value)).get(setting))
                .hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "500ms, PT0.5S",
        "30s, PT30S",
        "10m, PT10M",
        "2h, PT2H",
        "1d, PT24H",
        "PT10M, PT10M",
        "never, PT2562047788015215H30M7.999999999S"
    })
    void theLifetimesAcceptEveryFormOfDuration(String value, String expected) {
        assertThat(settingsOf(open(
                        "winnow.default.expire-after-write=" + value,
                        "winnow.default.expire-after-access=" + value,
                        "winnow.default.refresh-after-write=" + value)))
                .extractingByKeys("expire-after-write", "expire-after-access", "refresh-after-write")
                .allSatisfy(lifetime -> assertThat(lifetime).hasToString(expected));
    }

    @ParameterizedTest
    @CsvSource({"100, 100, LongWeigher", "unbounded, 9223372036854775807, IntWeigher"})
    void aWeightBoundTakesEitherKindOfWeigher(String bound, long capacity, String weigher) {
        WinnowCache<String, String> cache = open(
                "winnow.default.maximum-weight=" + bound,
                "winnow.default.weigher=" + getClass().getName() + "$" + weigher);

        cache.put("key", "seven..");

        assertThat(cache.capacity()).isEqualTo(capacity);
        assertThat(cache.stats().weight()).isEqualTo(7);
    }

    @Test
    void aSnapshotIsThePathOfAFile(@TempDir Path folder) {
        Path file = folder.resolve("pages.snapshot");
        try (WinnowCache<String, String> cache = open("winnow.caches.pages.snapshot=" + file)) {
            cache.put("key", "value");
        }

        assertThat(file).isNotEmptyFile();
    }

    @Test
    void aSharedProviderIsAClassNameWithAUri() {
        WinnowCacheManager manager =
                manager("winnow.default.shared-provider=com.acme.Missing", "winnow.default.shared-uri=acme:cluster");

        assertThatThrownBy(() -> manager.createCache("pages", new MutableConfiguration<>()))
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll("com.acme.Missing", "is not on the class path");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "winnow.default.maximum-size",
                "winnow.default.maximumSize",
                "winnow.default.maximum_size",
                "winnow.caches.pages.maximum-size",
                "winnow.caches.pa*.maximum-size"
            })
    void aKeyKeepsItsForms(String key) {
        assertThat(open(key + "=7").capacity()).isEqualTo(7);
    }

    private WinnowCache<String, String> open(String... lines) {
        return manager(lines).createCache("pages", new MutableConfiguration<String, String>());
    }

    private WinnowCacheManager manager(String... lines) {
        Properties properties = new Properties();
        for (String line : lines) {
            String[] parts = line.split("=", 2);
            properties.setProperty(parts[0], parts[1]);
        }
        return provider.getCacheManager(null, null, properties);
    }

    @SuppressWarnings("unchecked") // a class literal has no type arguments
    private static Map<String, Object> settingsOf(WinnowCache<String, String> cache) {
        WinnowConfiguration<String, String> configuration = cache.getConfiguration(WinnowConfiguration.class);
        return configuration.getSettings();
    }

    public static final class LongWeigher implements ToLongBiFunction<String, String> {
        @Override
        public long applyAsLong(String key, String value) {
            return value.length();
        }
    }

    public static final class IntWeigher implements ToIntBiFunction<String, String> {
        @Override
        public int applyAsInt(String key, String value) {
            return value.length();
        }
    }
}
