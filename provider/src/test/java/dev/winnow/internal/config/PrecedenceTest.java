package dev.winnow.internal.config;

import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.internal.config.Fixtures.code;
import static dev.winnow.internal.config.Fixtures.settings;
import static dev.winnow.internal.config.Fixtures.spec;
import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.MANAGEMENT;
import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.POLICY;
import static dev.winnow.internal.config.Setting.STATISTICS;
import static dev.winnow.internal.config.Setting.STORE_BY_VALUE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.EternalExpiryPolicy;
import org.junit.jupiter.api.Test;

class PrecedenceTest {
    private static final String TIMESTAMPS = "app.default-update-timestamps-region";

    @Test
    void builtInDefaultsApplyWhenNothingIsStated() {
        CacheSpec spec = spec(settings(), "a");

        assertThat(spec.name()).isEqualTo("a");
        assertThat(spec.capacity()).isEqualTo(10_000);
        assertThat(spec.hasBuiltInBound()).isTrue();
        assertThat(spec.usesExpiryPolicy()).isFalse();
        assertThat(spec.get(STORE_BY_VALUE)).isTrue();
        assertThat(spec.get(STATISTICS)).isFalse();
        assertThat(spec.get(MANAGEMENT)).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> spec.get(EXPIRE_AFTER_WRITE));
    }

    @Test
    void eachLayerOverridesTheWeakerOnes() {
        var fallback = code().setFallback(code().setMaximumSize(1));
        var stated = new WinnowConfiguration<>(fallback).setMaximumSize(3);
        Settings settings = settings(
                "default.maximum-size=2",
                "caches.a*.maximum-size=4",
                "caches.a.b*.maximum-size=5",
                "caches.a.b.maximum-size=6");

        assertThat(settings().specFor("x", fallback).capacity()).isEqualTo(1);
        assertThat(settings().specFor("x", fallback).hasBuiltInBound()).isFalse();
        assertThat(settings.specFor("x", fallback).capacity()).isEqualTo(2);
        assertThat(settings.specFor("x", stated).capacity()).isEqualTo(3);
        assertThat(settings.specFor("a", stated).capacity()).isEqualTo(4);
        assertThat(settings.specFor("a.bc", stated).capacity()).isEqualTo(5);
        assertThat(settings.specFor("a.b", stated).capacity()).isEqualTo(6);
        assertThat(settings.specFor("A.b", stated).capacity()).isEqualTo(3);
    }

    @Test
    void wildcardsCombineSettingBySetting() {
        CacheSpec spec = spec(
                settings("caches.*.policy=mru", "caches.*.statistics=true", "caches.com.*.policy=mfu"), "com.Book");

        assertThat(spec.get(POLICY)).isEqualTo(MFU);
        assertThat(spec.get(STATISTICS)).isTrue();
    }

    @Test
    void standardConfigurationStatesOnlyWhatDiffersFromJCacheDefaults() {
        Settings settings = settings("default.store-by-value=false", "default.management=false");
        var standard = new MutableConfiguration<String, String>().setManagementEnabled(true);

        CacheSpec spec = settings.specFor("a", new WinnowConfiguration<>(standard));

        assertThat(spec.get(STORE_BY_VALUE)).isFalse();
        assertThat(spec.get(MANAGEMENT)).isTrue();
    }

    @Test
    void onlyExactNamesAreDeclared() {
        Settings settings = settings(
                "caches.z.policy=lru", "caches.com.Book.policy=lru", "caches.b*.policy=lru", "default.policy=lru");

        assertThat(settings.declaredCaches()).containsExactly("com.Book", "z");
    }

    @Test
    void neverOverridesAWeakerLifetime() {
        Settings settings = settings("default.expire-after-write=1m", "caches.a.expire-after-write=never");
        var forever = code().setExpireAfterWrite(ChronoUnit.FOREVER.getDuration());

        assertThat(spec(settings, "a").find(EXPIRE_AFTER_WRITE)).isEmpty();
        assertThat(settings.specFor("b", forever).find(EXPIRE_AFTER_WRITE)).isEmpty();
        assertThat(spec(settings, "b").find(EXPIRE_AFTER_WRITE)).contains(Duration.ofMinutes(1));
    }

    @Test
    void expiryPolicyBeatsDefaultsAndYieldsToOwnSettings() {
        Settings settings = settings("default.expire-after-access=1m", "caches.own*.expire-after-write=2m");
        var code = withExpiryPolicy().setFallback(code().setExpireAfterWrite(Duration.ofHours(1)));

        CacheSpec other = settings.specFor("other", code);
        assertThat(other.usesExpiryPolicy()).isTrue();
        assertThat(other.find(EXPIRE_AFTER_WRITE)).isEmpty();
        assertThat(other.find(EXPIRE_AFTER_ACCESS)).isEmpty();

        CacheSpec own = settings.specFor("own", code);
        assertThat(own.usesExpiryPolicy()).isFalse();
        assertThat(own.find(EXPIRE_AFTER_WRITE)).contains(Duration.ofMinutes(2));
        assertThat(own.find(EXPIRE_AFTER_ACCESS)).isEmpty();
    }

    @Test
    void eternalPolicyStatesNothing() {
        var code = code().setExpiryPolicyFactory(FactoryBuilder.factoryOf(EternalExpiryPolicy.class));

        CacheSpec spec = settings("default.expire-after-write=1m").specFor("a", code);

        assertThat(spec.usesExpiryPolicy()).isFalse();
        assertThat(spec.find(EXPIRE_AFTER_WRITE)).isPresent();
    }

    @Test
    void expiryPolicyBesideALifetimeIsRefused() {
        var code = withExpiryPolicy().setExpireAfterAccess(Duration.ofMinutes(1));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> settings().specFor("a", code))
                .withMessageContainingAll("expire-after-access", "ExpiryPolicy");
    }

    @Test
    void badValuesFromCodeNameTheSetting() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> settings("caches.a.maximum-size=1").specFor("a", code().setMaximumSize(-1)))
                .withMessageContainingAll("maximum-size", "-1", "cache \"a\"");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        settings().specFor("a", code().setFallback(code().setExpireAfterWrite(Duration.ofDays(-1)))))
                .withMessageContainingAll("expire-after-write", "fallback");
    }

    @Test
    void appliedConfigurationStatesWhatIsInForceAndIsAcceptedAgain() {
        Settings settings = settings(
                "default.expire-after-access=1m",
                "default.statistics=true",
                "caches.own.policy=lru",
                "caches.own.expire-after-write=2m");
        var original = withExpiryPolicy();

        for (String name : new String[] {"own", "other"}) {
            CacheSpec first = settings.specFor(name, original);
            var applied = first.applyTo(original);
            CacheSpec second = settings().specFor(name, applied);

            assertThat(applied.isStatisticsEnabled()).isTrue();
            assertThat(second.usesExpiryPolicy()).isEqualTo(first.usesExpiryPolicy());
            assertThat(Setting.all()).allSatisfy(s -> assertThat(second.find(s)).isEqualTo(first.find(s)));
            assertThat(second.applyTo(applied)).isEqualTo(applied);
        }
        assertThat(original).isEqualTo(withExpiryPolicy());
    }

    @Test
    void hibernateTimestampsTakeNoLimitFromDefaultsOrWildcards() {
        Settings settings = settings(
                "default.maximum-size=10",
                "default.expire-after-write=1m",
                "default.statistics=true",
                "caches.app.*.maximum-weight=10",
                "caches.*.expire-after-access=1m");

        CacheSpec spec = settings.specFor(TIMESTAMPS, code().setFallback(code().setMaximumSize(5)));

        assertThat(spec.get(MAXIMUM_SIZE)).isEqualTo(Long.MAX_VALUE);
        assertThat(spec.hasBuiltInBound()).isFalse();
        assertThat(spec.find(EXPIRE_AFTER_WRITE)).isEmpty();
        assertThat(spec.find(EXPIRE_AFTER_ACCESS)).isEmpty();
        assertThat(spec.get(STATISTICS)).isTrue();
    }

    @Test
    void hibernatesOldNamesForItsTimestampsAreProtectedToo() {
        Settings settings = settings("default.maximum-size=10");

        assertThat(settings.specFor("org.hibernate.cache.spi.TimestampsRegion", code())
                        .capacity())
                .isEqualTo(Long.MAX_VALUE);
        assertThat(settings.specFor("org.hibernate.cache.spi.UpdateTimestampsCache", code())
                        .capacity())
                .isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void hibernateTimestampsTakeLimitsAimedAtThem() {
        CacheSpec spec = settings("caches." + TIMESTAMPS + ".expire-after-write=1d")
                .specFor(TIMESTAMPS, code().setMaximumSize(7));

        assertThat(spec.capacity()).isEqualTo(7);
        assertThat(spec.find(EXPIRE_AFTER_WRITE)).contains(Duration.ofDays(1));
    }

    private static WinnowConfiguration<String, String> withExpiryPolicy() {
        return code().setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR));
    }
}
