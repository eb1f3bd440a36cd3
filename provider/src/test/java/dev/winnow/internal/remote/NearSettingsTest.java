package dev.winnow.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.CacheUnavailableException;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Threads;
import java.time.Duration;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a near cache opens and closes, and what it refuses. */
class NearSettingsTest extends NearFixture {
    @ParameterizedTest
    @CsvSource({
        "shared-provider=com.acme.Missing, is not on the class path",
        "shared-provider=java.lang.String, must be a CachingProvider",
        "shared-provider=dev.winnow.WinnowCachingProvider, other than Winnow's own",
        "shared-provider=redis://127.0.0.1, not the name of a class",
        "shared-uri=two words, not a URI",
        "shared-uri=classpath:missing.yaml, not on the class path",
        "shared-uri=file:/missing/redisson.yaml, a file that does not exist",
        "cluster-timeout=0s, out of range",
        "cluster-uri=fake:1, needs a cluster-provider",
        "expire-after-write=never, must expire",
        "refresh-after-write=1s, cannot refresh"
    })
    void aBadSettingIsRefusedWithItsCause(String setting, String cause) {
        assertThatThrownBy(() -> near("winnow.caches.pri*." + setting))
                .isInstanceOf(CacheException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aUriNeedsAProvider() {
        assertThatThrownBy(() -> provider.manager().createCache("prices", code().setSharedUri(remote.uri)))
                .hasMessageContaining("needs a shared-provider");
    }

    @Test
    void whatOnlyALocalCacheCanDoIsRefused() {
        var listener = new MutableCacheEntryListenerConfiguration<String, Integer>(() -> null, null, false, false);
        WinnowConfiguration<String, Integer> code = code().setCacheLoaderFactory(() -> null)
                .setCacheWriterFactory(() -> null)
                .setWriteThrough(true)
                .addCacheEntryListenerConfiguration(listener)
                .setLifetimeFactory(() -> (key, value) -> Duration.ZERO);
        WinnowCache<String, Integer> cache = near();

        assertThatThrownBy(() -> instance().createCache("prices", code))
                .hasMessageContainingAll("CacheLoader", "CacheWriter", "entry listener", "lifetime function");
        assertThatThrownBy(() -> cache.registerCacheEntryListener(listener))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> cache.put("a", 1, Duration.ofDays(1)))
                .isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void badArgumentsNeverReachTheRemote() {
        WinnowCache<String, Integer> cache = near();
        Cache<Object, Object> untyped = cache.getCacheManager().getCache("prices");
        remote.calls.clear();

        assertThatThrownBy(() -> cache.put("a", null)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> cache.remove(null)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> untyped.put("a", "text")).isInstanceOf(ClassCastException.class);

        assertThat(remote.calls).isEmpty();
    }

    @Test
    void noneKeepsOneCacheLocal() {
        near("winnow.caches.prices.shared-provider=none").put("a", 1);

        assertThat(remote.backing.getCacheNames()).isEmpty();
    }

    @Test
    void codeCanStateTheSettings() {
        var code = code().setSharedProvider(FakeRemote.Provider.class.getName()).setSharedUri(remote.uri);

        provider.manager().createCache("prices", code).put("a", 1);

        assertThat(near().get("a")).isEqualTo(1);
    }

    @Test
    @SuppressWarnings("unchecked")
    void anExpiryPolicyGovernsTheSharedCacheAndTheSettingsTheCopies() {
        Factory<ExpiryPolicy> policy = TouchedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_DAY);
        WinnowCache<String, Integer> cache = instance("winnow.default.expire-after-write=5s")
                .createCache("prices", code().setExpiryPolicyFactory(policy));
        cache.put("a", 1);
        cache.get("a");

        provider.advance(Duration.ofSeconds(5));

        assertThat(cache.peek("a")).isNull();
        assertThat(remote.backing
                        .getCache("prices")
                        .getConfiguration(WinnowConfiguration.class)
                        .getExpiryPolicyFactory())
                .isEqualTo(policy)
                .isNotEqualTo(EternalExpiryPolicy.factoryOf());
    }

    @Test
    void aCacheOpensInAnOutageAndWorksOnceTheRemoteIsUp() {
        remote.down = true;
        WinnowCache<String, Integer> cache = near();
        assertThatThrownBy(() -> cache.get("a"))
                .isInstanceOf(CacheUnavailableException.class)
                .hasMessageContainingAll("prices", "connection refused");

        remote.down = false;

        Threads.eventually(
                () -> assertThat(catchThrowable(() -> cache.put("a", 1))).isNull());
        assertThat(near().get("a")).isEqualTo(1);
    }

    @Test
    void theLastManagerToLeaveClosesTheRemotes() {
        WinnowCache<String, Integer> first = near();
        WinnowCache<String, Integer> last = near();

        first.getCacheManager().close();
        assertThat(remote.closedManagers).hasValue(0);
        last.getCacheManager().close();
        assertThat(remote.closedManagers).hasValue(1);
    }

    @Test
    void closingStopsListeningAndLeavesTheSharedEntries() {
        WinnowCacheManager manager = instance();
        WinnowCache<String, Integer> prices = manager.createCache("prices", code());
        manager.createCache("stock", code());
        prices.put("a", 1);

        manager.destroyCache("prices");
        assertThat(remote.closedManagers).hasValue(0);
        manager.close();

        assertThat(remote.closedManagers).hasValue(1);
        assertThat(remote.listeners("prices")).isEmpty();
        assertThat(remote.listeners("stock")).isEmpty();
        assertThatThrownBy(() -> prices.put("a", 2)).isInstanceOf(IllegalStateException.class);
        assertThat(near().get("a")).isEqualTo(1);
    }
}
