package dev.winnow.internal.config;

import static dev.winnow.EvictionPolicy.FBR;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.EvictionPolicy.MRU;
import static dev.winnow.internal.config.Fixtures.code;
import static dev.winnow.internal.config.Fixtures.settings;
import static javax.cache.configuration.FactoryBuilder.factoryOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowConfiguration;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;
import org.junit.jupiter.api.Test;

/**
 * {@code configuration-0.1.0.ser} is {@link #everySetting} as release 0.1.0 serialized it. It stands for the configurations
 * that users have stored, so never write it again: make the code read it.
 */
class GoldenConfigurationTest {
    public static class Length implements ToLongBiFunction<String, String> {
        @Override
        public long applyAsLong(String key, String value) {
            return value.length();
        }
    }

    @Test
    void aReleasedConfigurationIsReadWithTheSameMeaning() throws IOException, ClassNotFoundException {
        try (var in = new ObjectInputStream(getClass().getResourceAsStream("configuration-0.1.0.ser"))) {
            var stored = (WinnowConfiguration<?, ?>) in.readObject();
            CacheSpec spec = settings().specFor("a", stored);

            assertThat(stored).isEqualTo(everySetting());
            assertThat(spec.capacity()).isEqualTo(500);
            assertThat(spec.get(Setting.WEIGHER).create()).isInstanceOf(Length.class);
            assertThat(spec.get(Setting.SHADOW).members()).containsExactlyInAnyOrder(MRU, LRU);
        }
    }

    /** The weigher is one that a file named, as in the configuration of an open cache. */
    @SuppressWarnings("unchecked")
    static WinnowConfiguration<String, String> everySetting() {
        Factory<?> weigher = Setting.WEIGHER.convert(Length.class.getName(), Fixtures.LOADER);
        return code().setTypes(String.class, String.class)
                .setPolicy(FBR)
                .setMaximumWeight(500, (Factory<ToLongBiFunction<String, String>>) weigher)
                .setExpireAfterWrite(Duration.ofMinutes(10))
                .setExpireAfterAccess(Duration.ofMinutes(5))
                .setRefreshAfterWrite(Duration.ofMinutes(1))
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
                .setManagementEnabled(true)
                .setDecay("10x")
                .setAdmission("tinylfu")
                .setCounting("estimated")
                .setShards(4)
                .setHotKeys(20)
                .setSnapshot(Path.of("a.sketch"))
                .setShadow(MRU, LRU)
                .setTrialPolicy(MFU)
                .setTrialPercent(12.5)
                .setTrialTolerance(3)
                .setTrialInstance("web-1")
                .setSharedProvider("none")
                .setSharedUri(URI.create("urn:acme:shared"))
                .setEvictionListenerFactory(factoryOf("com.acme.Listener"))
                .setLifetimeFactory(factoryOf("com.acme.Lifetime"))
                .setTrialGuardFactory(factoryOf("com.acme.Guard"))
                .setFallback(code().setMaximumSize(7));
    }
}
